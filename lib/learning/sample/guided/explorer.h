/* One link's way through a beam tree, steered by flows. Explorers advance in steps, so that the network
 * can score the new states of many links at once. */
#ifndef RF_LEARNING_SAMPLE_GUIDED_EXPLORER_H
#define RF_LEARNING_SAMPLE_GUIDED_EXPLORER_H

#include "core/random.h"
#include "learning/nn/guided.h"
#include "learning/sample/guided/features.h"
#include "learning/sample/queue.h"
#include "learning/sample/strategy.h"
#include "paths/trace/candidates.h"

/* A state that the explorer has met. */
typedef struct {
    rf_beam *beam;
    uint32_t parent, first_child, children;
    bool expanded;
    float flow; /* the paths expected below it that are not yet found */
    float priority;
} rf_visit;

typedef struct {
    const rf_strategy *strategy;
    rf_tree *tree;
    rf_v3 rx;
    uint64_t number; /* the link's, which keys its random numbers */
    rf_candidates found;
    size_t expansions;
    uint64_t tried[RF_MAX_ORDER + 1];
    double unexplored; /* the flow left, once it is done */

    rf_target target;
    int low, high; /* the orders being sought */
    uint32_t at;   /* how far a draw has come */
    rf_rng rng;
    size_t first_row, first_new;
    RF_VEC(rf_visit) visit;
    rf_queue queue;
    RF_VEC(rf_children *) held;
    RF_VEC(double) weights;
} rf_explorer;

/* Runs explorers to their end. Set the first four fields of each and zero the rest. `net` is used for
 * RF_POLICY_LEARNED only. The caller frees each `found`, whose `link` fields are 0. */
void rf_explore(rf_explorer *explorers, size_t count, rf_guided_pass *net);

#endif
