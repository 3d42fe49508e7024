/* The flow-matching loss of the paper's network, over a set of trajectories. */
#ifndef RF_LEARNING_TRAIN_MATCHING_H
#define RF_LEARNING_TRAIN_MATCHING_H

#include "learning/sample/paper/policy.h"

typedef struct {
    uint32_t link; /* in the policy */
    uint32_t object[RF_MAX_ORDER];
    double reward, weight;
} rf_trajectory;

/* The weighted sum of the trajectories' losses. If the policy's pass has a gradient, the loss's own is
 * added to it. The policy's links must have been added. */
double rf_match_flows(rf_paper_policy *policy, const rf_trajectory *trajectories, size_t count);

#endif
