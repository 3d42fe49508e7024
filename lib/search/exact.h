/* The exact search: every valid path, by beam tracing with occlusion. */
#ifndef RF_SEARCH_EXACT_H
#define RF_SEARCH_EXACT_H

#include "search/tree.h"
#include "stream/batch.h"

/* Turns a batch of links into one of candidates. Any number of threads may share the forest. */
void rf_exact_search(rf_forest *forest, rf_batch *batch, int min_order, int max_order);

/* Receivers, arranged for beams to find. */
typedef struct {
    const rf_v3 *point; /* borrowed */
    size_t count;
    rf_bvh bvh; /* empty when they are few */
} rf_receivers;

rf_receivers rf_receivers_of(const rf_v3 *points, size_t count);
void rf_receivers_free(rf_receivers *receivers);
/* Replaces `found` by the receivers in the beam's cone, some perhaps twice. */
void rf_receivers_covered(const rf_receivers *receivers, const rf_surfaces *surfaces, const rf_beam *beam,
                          rf_indices *found);

#endif
