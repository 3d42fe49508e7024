/* Candidates as searches find them, in any order and from any thread, and their way into a batch. */
#ifndef RF_SEARCH_CANDIDATES_H
#define RF_SEARCH_CANDIDATES_H

#include "stream/batch.h"

#include <pthread.h>

typedef struct {
    uint32_t link; /* counted within the batch */
    uint32_t order;
    uint32_t facet[RF_MAX_ORDER];
    uint32_t draws;
} rf_candidate;

typedef RF_VEC(rf_candidate) rf_candidates;

/* What has been found for a batch so far. */
typedef struct {
    rf_batch *batch;
    rf_candidates list;
    pthread_mutex_t lock;
} rf_harvest;

/* Turns a batch of links into one of candidates, with none yet and none tried. */
void rf_harvest_open(rf_harvest *harvest, rf_batch *batch, int min_order, int max_order);
void rf_harvest_add(rf_harvest *harvest, const rf_candidate *candidates, size_t count);
/* Adds the line of sight to every link, if order 0 is wanted. */
void rf_harvest_add_direct(rf_harvest *harvest);
/* Stores the candidates in lexical order, and adds up the draws of equal ones. With `count_tried`, each
 * is instead one draw and one try. */
void rf_harvest_close(rf_harvest *harvest, bool count_tried);

static inline uint64_t *rf_tried(const rf_batch *batch, size_t link, int order) {
    return &batch->tried.at[link * rf_batch_orders(batch) + (size_t)(order - batch->min_order)];
}

/* The links of a batch, transmitter by transmitter: group g is link[end[g - 1]] up to link[end[g]]. */
typedef struct {
    uint32_t *link, *end;
    size_t count;
} rf_groups;

/* Free `link` when done. */
rf_groups rf_group_by_transmitter(const rf_v3 *tx, size_t links);

static inline size_t rf_group_first(const rf_groups *groups, size_t group) {
    return group ? groups->end[group - 1] : 0;
}

#endif
