/* The states of a link that wait to be expanded, in the order of their flows; or for the control, of their
 * bounds. */
#ifndef RF_LEARNING_SAMPLE_POWER_FRONTIER_H
#define RF_LEARNING_SAMPLE_POWER_FRONTIER_H

#include "learning/nn/guided.h"
#include "learning/sample/power/hearing.h"
#include "learning/sample/power/receiver_group.h"
#include "learning/sample/power/tally.h"
#include "learning/sample/queue.h"

/* The network's outputs for a state, each as flow / (flow + level). */
typedef struct {
    float over[RF_POWER_OUTPUTS];
    uint32_t row;    /* of its inputs; RF_ABSENT if its flow is too small to be worked out again */
    float log_heard; /* what the antennas leave of its paths, in the mean; NaN until that is needed */
} rf_state_flow;

/* Set those before `mirror_searches`, and zero the rest. The control has no `net`, and no targets. */
typedef struct {
    rf_input_builder describer;
    rf_guided_pass *net;
    rf_hearing *hearing;
    rf_receiver_group *receiver_group; /* may be NULL */
    double known; /* a reward that the link is sure to have, from other searches; may be 0 */
    /* In a search that stops by itself, time counts and not expansions. So a beam costs by its breadth, and
     * the mirror searches are held in `mirror_searches`, out of the queue. It needs a network. */
    bool stops_by_itself;
    rf_indices mirror_searches;
    rf_queue queue;
    double left[RF_POWER_OUTPUTS]; /* the sums over the queue */
    RF_VEC(rf_state_flow) flow;
    rf_floats input;
    rf_indices unscored;
    rf_levels levels; /* at which the queue was scored */
    size_t met;       /* states of the tree */
} rf_frontier;

/* Takes in the tree's new states. It scores the others again if much more power has been found since. */
void rf_frontier_update(rf_frontier *frontier, const rf_power_tally *found);
/* After its hearing has changed. */
void rf_frontier_hear_anew(rf_frontier *frontier);
/* Gives the mirror searches that it holds their flows. */
void rf_frontier_score_mirror_searches(rf_frontier *frontier);
/* The queue is not empty. */
uint32_t rf_frontier_take(rf_frontier *frontier);
void rf_frontier_free(rf_frontier *frontier);

/* What flow is worth, in paths among the strongest. All the power found so far is worth as much as all of
 * those. */
static inline double rf_worth(double over_notable, double over_found) {
    return over_notable + RF_STRONGEST * over_found;
}

/* The work of expanding a state, where a typical beam is 1. */
float rf_action_cost(rf_action action);
/* Likewise, for one state of its tree. */
float rf_frontier_cost(const rf_frontier *frontier, uint32_t state);

#endif
