#include "learning/train/matching.h"

/* The row of an object among a state's, which ascend; SIZE_MAX if it is masked. */
static size_t row_of(const rf_paper_policy *p, uint32_t state, uint32_t object) {
    object += (uint32_t)rf_paper_first_object(&p->net, p->net.state.at[state].link);
    for (size_t row = rf_paper_first_row(p, state); row < p->state_end.at[state]; row++)
        if (p->net.row_object.at[row] == object) return row;
    return SIZE_MAX;
}

/* Writes the states that each trajectory leaves. No flow enters the root, so only the flows out of it
 * that were taken count: there each choice gets a state with that one row. */
static void add_states(rf_paper_policy *p, const rf_trajectory *trajectories, size_t count, size_t order,
                       uint32_t *states) {
    rf_table prefixes = {.key_size = 3 * sizeof(uint32_t)};
    rf_paper_policy_clear_states(p);
    for (const rf_trajectory *t = trajectories; t < trajectories + count; t++) {
        rf_paper_state prefix = {.link = t->link};
        for (uint32_t depth = 0; depth < order;
             prefix.object[depth] = t->object[depth], prefix.depth = ++depth, states++) {
            uint32_t key[3] = {depth, depth ? states[-1] : t->link, t->object[depth ? depth - 1 : 0]};
            if ((*states = rf_table_add(&prefixes, key)) == p->net.state.n)
                rf_paper_policy_add_state(p, &prefix, depth ? RF_ABSENT : t->object[0]);
        }
    }
    rf_table_free(&prefixes);
}

double rf_match_flows(rf_paper_policy *p, const rf_trajectory *trajectories, size_t count) {
    size_t order = (size_t)p->net.pass.network->model->order;
    uint32_t *states = rf_alloc(count * order, sizeof *states);
    add_states(p, trajectories, count, order, states);
    rf_paper_encode(&p->net);
    rf_paper_policy_evaluate(p);
    /* The loss's derivative by each row's flow, and by all the flows out of each state. */
    double *by_row = rf_zalloc(p->flow.n + 2 * p->net.state.n, sizeof *by_row),
           *by_state = by_row + p->flow.n, *out = by_state + p->net.state.n, loss = 0;
    for (size_t row = 0; row < p->flow.n; row++) out[p->net.row_state.at[row]] += p->flow.at[row];
    for (size_t i = 0; i < count; i++)
        for (size_t depth = 0; depth < order; depth++) {
            const rf_trajectory *t = &trajectories[i];
            const uint32_t *state = &states[i * order + depth];
            size_t row = row_of(p, *state, t->object[depth]);
            double mismatch =
                (row == SIZE_MAX ? 0 : p->flow.at[row]) - (depth + 1 < order ? out[state[1]] : t->reward);
            loss += t->weight * mismatch * mismatch;
            if (row != SIZE_MAX) by_row[row] += 2 * t->weight * mismatch;
            if (depth + 1 < order) by_state[state[1]] -= 2 * t->weight * mismatch;
        }
    float *derivative = rf_alloc(p->flow.n, sizeof *derivative);
    for (size_t row = 0; row < p->flow.n; row++) {
        double value = (by_row[row] + by_state[p->net.row_state.at[row]]) * p->flow.at[row];
        /* Tiny values would become denormal floats, which are very slow; huge ones would overflow. */
        derivative[row] = fabs(value) < 1e-18 || p->flow.at[row] <= RF_FLOW_FLOOR * p->weight.at[row]
                              ? 0
                              : (float)fmax(-1e12, fmin(value, 1e12));
    }
    if (p->net.pass.gradient) rf_paper_backward(&p->net, derivative);
    free(derivative);
    free(by_row);
    free(states);
    return loss;
}
