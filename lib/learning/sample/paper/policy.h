/* The paper's policy: the network's flows after masks and distance weights, and draws from them. */
#ifndef RF_LEARNING_SAMPLE_PAPER_POLICY_H
#define RF_LEARNING_SAMPLE_PAPER_POLICY_H

#include "core/random.h"
#include "learning/nn/paper.h"
#include "paths/trace/candidates.h"

#define RF_FLOW_FLOOR 1e-20

typedef struct {
    rf_scene *scene; /* borrowed; has at least one facet */
    rf_v3 tx, rx;
} rf_paper_link;

/* A group of links that go through the network together. Set net.pass and the switches; zero the rest. */
typedef struct {
    rf_paper_pass net;
    bool action_mask, distance_weight;
    RF_VEC(rf_paper_link) link;
    rf_indices state_end;  /* where each state's rows end */
    RF_VEC(double) weight; /* for each row */
    RF_VEC(double) flow;
} rf_paper_policy;

void rf_paper_policy_reset(rf_paper_policy *policy);
void rf_paper_policy_add_link(rf_paper_policy *policy, rf_paper_link link);
/* Call once all links are added, with rf_paper_encode. Adds a row for each unmasked object, or for
 * `only` alone unless that is RF_ABSENT. Returns the state's number. */
uint32_t rf_paper_policy_add_state(rf_paper_policy *policy, const rf_paper_state *state, uint32_t only);
/* Fills `flow` for the rows of the states added since the last rf_paper_policy_clear_states. */
void rf_paper_policy_evaluate(rf_paper_policy *policy);
void rf_paper_policy_clear_states(rf_paper_policy *policy);
void rf_paper_policy_free(rf_paper_policy *policy);

static inline size_t rf_paper_first_row(const rf_paper_policy *policy, size_t state) {
    return state ? policy->state_end.at[state - 1] : 0;
}

/* Encodes the links and draws `samples` trajectories for each, from its own generator. A choice is
 * uniform with probability `epsilon`. Appends those that reach the model's order, with their `link`
 * counted within the group. */
void rf_paper_policy_draw(rf_paper_policy *policy, rf_rng *rng, size_t samples, double epsilon,
                          rf_candidates *out);

#endif
