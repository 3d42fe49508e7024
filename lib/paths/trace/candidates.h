/* Sequences of reflections as samplers propose them, in any order and from any thread, and their way into a
 * batch. */
#ifndef RF_PATHS_TRACE_CANDIDATES_H
#define RF_PATHS_TRACE_CANDIDATES_H

#include "files/stream/batch.h"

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
} rf_collector;

/* Turns a batch of links into one of candidates, with none yet and none tried. */
void rf_collector_open(rf_collector *collector, rf_batch *batch, const rf_rules *rules);
void rf_collector_add(rf_collector *collector, const rf_candidate *candidates, size_t count);
/* Adds the line of sight to every link, if order 0 is wanted. */
void rf_collector_add_direct(rf_collector *collector);
/* Stores the candidates in lexical order, and adds up the draws of equal ones. With `count_tried`, each
 * is instead one draw and one try. */
void rf_collector_close(rf_collector *collector, bool count_tried);

#endif
