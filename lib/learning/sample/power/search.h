/* The sampler that follows power, for one link. A state's flow is the power of the paths that go through it.
 * The best states are expanded first, or each is drawn with a chance in proportion to its flow. */
#ifndef RF_LEARNING_SAMPLE_POWER_SEARCH_H
#define RF_LEARNING_SAMPLE_POWER_SEARCH_H

#include "learning/nn/guided.h"
#include "learning/sample/power/receiver_group.h"
#include "learning/sample/strategy.h"
#include "paths/search/finder.h"

/* Without --within, a search by the best states still passes over paths this far under the strongest. */
#define RF_FAINT_DB 50.0

/* What a link may share with others. Everything is borrowed. */
typedef struct {
    rf_tree *tree[2];
    rf_tree
        *group_middle; /* from rf_tree_acquire; NULL if the transmitter's states aim at the receiver itself */
    rf_receiver_group *receiver_group; /* NULL if no other link has a use for it */
    const double *known_reward;        /* as in rf_link_span, for this link */
} rf_link_setting;

/* Adds paths to a finder that has been started. Its space has a margin. `net` is NULL for the control. */
rf_effort rf_follow_power(const rf_strategy *strategy, rf_guided_pass *net, const rf_link_setting *setting,
                          rf_finder *finder);

#endif
