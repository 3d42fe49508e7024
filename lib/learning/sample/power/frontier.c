#include "learning/sample/power/frontier.h"

#define STALE 1.5f         /* times the level at which the queue was scored */
#define FADED 1e-5f        /* of a notable path */
#define NOTABLE_SHARE 0.02 /* of a known reward, that the last of the strongest paths is taken to have */
#define FIRST_CHILD 2
/* The work of tracing a beam and scoring its children grows with the root of its solid angle. Fitted to
 * timings in a city, where the widest take a hundred times as long as the narrowest. */
#define NARROW_BEAM_COST 0.125f
#define COST_A_RADIAN 20.0f

float rf_action_cost(rf_action action) {
    static const float cost[RF_ACTIONS] = {
        [RF_RADIATE] = 1, [RF_REFLECT] = 1, [RF_CROSS] = 1, [RF_DIFFRACT] = 0.5f, [RF_SEEK_MIRRORS] = 8};
    return cost[action];
}

float rf_frontier_cost(const rf_frontier *f, uint32_t state) {
    const rf_action action = f->describer.tree->state.at[state].action;
    if (!f->stops_by_itself || action >= RF_DIFFRACT) return rf_action_cost(action);
    return NARROW_BEAM_COST + COST_A_RADIAN * sqrtf(f->describer.prospect.at[state].breadth);
}

static void count(rf_frontier *f, uint32_t state, int sign) {
    for (int k = 0; k < RF_POWER_OUTPUTS; k++) f->left[k] += sign * (double)f->flow.at[state].over[k];
}

/* Takes the states that still matter out of the queue, to be scored again. */
static void recall(rf_frontier *f) {
    rf_queue old = f->queue;
    f->queue = (rf_queue){0};
    RF_EACH(const rf_ranked, entry, old)
        if (f->flow.at[entry->state].row == RF_ABSENT) rf_enqueue(&f->queue, *entry);
        else {
            count(f, entry->state, -1);
            RF_PUSH(f->unscored, entry->state);
        }
    free(old.at);
}

/* False if the state's inputs were not kept. */
static bool copy_inputs(const rf_frontier *f, uint32_t state, float *input) {
    const uint32_t row = f->flow.at[state].row;
    if (row != RF_ABSENT)
        memcpy(input, f->input.at + (size_t)row * f->describer.inputs, f->describer.inputs * sizeof *input);
    return row != RF_ABSENT;
}

static void describe(rf_frontier *f, uint32_t number, float *input) {
    const rf_link_state *state = &f->describer.tree->state.at[number];
    if (copy_inputs(f, number, input)) return;
    if (state->action == RF_SEEK_MIRRORS && copy_inputs(f, state->parent, input))
        rf_describe_mirror_search(&f->describer, number, input);
    else if (f->receiver_group && state->end == RF_TX)
        rf_receiver_group_describe(f->receiver_group, &f->describer, number, input);
    else rf_describe_state(&f->describer, number, input);
}

static float log_heard(rf_frontier *f, uint32_t number) {
    const rf_link_state *state = &f->describer.tree->state.at[number];
    float *known = &f->flow.at[number].log_heard;
    if (isnan(*known))
        *known =
            logf(rf_state_gain(f->hearing, f->describer.tree, state) * f->hearing->ear[!state->end].mean);
    return *known;
}

/* Works out the flows of some states. Their inputs are left in the network's pass. */
static void run_network(rf_frontier *f, const rf_indices *states) {
    const rf_link_tree *t = f->describer.tree;
    double link = rf_distance(rf_link_antenna(t, RF_TX), rf_link_antenna(t, RF_RX)) + RF_EPSILON;
    rf_log_levels levels = rf_log_levels_of(f->levels, rf_free_space(t->space->environment, link));
    float *input = RF_RESIZE(f->net->input, states->n * f->describer.inputs);
    for (size_t i = 0; i < states->n; i++, input += f->describer.inputs) {
        describe(f, states->at[i], input);
        const float unheard = rf_hears_directions(f->hearing) ? -log_heard(f, states->at[i]) : 0;
        rf_set_levels(input, f->describer.prospect.at[states->at[i]].log_estimate,
                      (rf_log_levels){levels.found + unheard, levels.notable + unheard, levels.free_space});
    }
    rf_guided_flows(f->net);
    for (size_t i = 0; i < states->n; i++)
        for (size_t k = 0; k < RF_POWER_OUTPUTS; k++)
            f->flow.at[states->at[i]].over[k] =
                1 / (1 + expf(-f->net->log_flow.at[i * RF_POWER_OUTPUTS + k]));
}

static void score(rf_frontier *f) {
    run_network(f, &f->unscored);
    for (size_t i = 0; i < f->unscored.n; i++) {
        uint32_t state = f->unscored.at[i];
        rf_state_flow *flow = &f->flow.at[state];
        if (!(flow->over[RF_OVER_NOTABLE] > FADED)) flow->row = RF_ABSENT;
        else if (flow->row == RF_ABSENT) {
            flow->row = (uint32_t)(f->input.n / f->describer.inputs);
            RF_APPEND(f->input, f->net->input.at + i * f->describer.inputs, f->describer.inputs);
        }
        count(f, state, 1);
        float worth = (float)rf_worth(flow->over[RF_OVER_NOTABLE], flow->over[RF_OVER_FOUND]);
        rf_enqueue(&f->queue, (rf_ranked){worth / rf_frontier_cost(f, state), state});
    }
    f->unscored.n = 0;
}

void rf_frontier_score_mirror_searches(rf_frontier *f) {
    run_network(f, &f->mirror_searches);
}

void rf_frontier_update(rf_frontier *f, const rf_power_tally *found) {
    const rf_link_tree *t = f->describer.tree;
    uint32_t state = (uint32_t)RF_MAX(f->met, FIRST_CHILD);
    f->met = t->state.n;
    if (!f->net) {
        for (; state < f->met; state++)
            rf_enqueue(&f->queue, (rf_ranked){(float)rf_link_bound(t, &t->state.at[state]) /
                                                  rf_action_cost(t->state.at[state].action),
                                              state});
        return;
    }
    rf_levels now = {fmax(found->sum, f->known),
                     fmax(rf_power_tally_notable(found), NOTABLE_SHARE * f->known)};
    if (now.found > STALE * f->levels.found || now.notable > STALE * f->levels.notable) {
        f->levels = now;
        recall(f);
    }
    for (RF_RESIZE(f->flow, f->met); state < f->met; state++) {
        f->flow.at[state] = (rf_state_flow){.row = RF_ABSENT, .log_heard = NAN};
        if (f->stops_by_itself && t->state.at[state].action == RF_SEEK_MIRRORS)
            RF_PUSH(f->mirror_searches, state);
        else RF_PUSH(f->unscored, state);
    }
    score(f);
}

void rf_frontier_hear_anew(rf_frontier *f) {
    RF_EACH(rf_state_flow, flow, f->flow) flow->log_heard = NAN;
    f->levels = (rf_levels){0, 0};
}

uint32_t rf_frontier_take(rf_frontier *f) {
    uint32_t state = rf_dequeue(&f->queue);
    if (f->net) count(f, state, -1);
    return state;
}

void rf_frontier_free(rf_frontier *f) {
    rf_input_builder_free(&f->describer);
    free(f->queue.at);
    free(f->flow.at);
    free(f->input.at);
    free(f->unscored.at);
    free(f->mirror_searches.at);
}
