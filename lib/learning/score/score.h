/* The paper's metrics: how a link's valid paths measure up against the truth. */
#ifndef RF_LEARNING_SCORE_SCORE_H
#define RF_LEARNING_SCORE_SCORE_H

#include "files/stream/batch.h"

#define RF_ALL_ORDERS (RF_MAX_ORDER + 1)

/* Sums over links. */
typedef struct {
    uint64_t links;               /* that were searched at this order */
    uint64_t scored;              /* of those, the ones that have a true path */
    uint64_t paths, found, extra; /* true paths; those found; valid paths that the truth lacks */
    double tried;
    double hit_rate, accuracy; /* over the scored links */
    double valid_share;        /* the accuracy, over all links */
} rf_tally;

typedef struct {
    rf_tally order[RF_ALL_ORDERS + 1];
} rf_score;

/* Adds one link, for the orders that both searched. The batches hold valid paths only, and the cursors
 * move on to their next links. */
void rf_score_link(rf_score *score, const rf_batch *batch, rf_cursor *at, const rf_batch *truth,
                   rf_cursor *truth_at);

#endif
