#include "learning/sample/guided/visits.h"

/* A path further down costs more expansions to reach, so it counts for less in a state's priority. */
#define DISCOUNT 0.7f

static const rf_way *way_of(const rf_explorer *e) {
    return e->strategy->samples ? &rf_drawing : &rf_best_first;
}

/* Meets the children of a state. Those that can go on wait for their flows. */
static void expand(rf_explorer *e, uint32_t number, rf_floats *input) {
    const rf_feature_kernels *kernels = RF_ISA_PICK(rf_features);
    rf_children *children = rf_tree_children(e->tree, e->visit.at[number].beam);
    RF_PUSH(e->held, children);
    e->expansions++;
    e->first_new = e->visit.n;
    e->first_row = input ? input->n / RF_GUIDED_INPUTS : 0;
    for (size_t i = 0; i < children->count; i++) {
        rf_beam *child = &children->child[i];
        bool covered = rf_beam_covers(e->tree->surfaces, child, e->rx), last = child->order == e->high;
        bool ends_draw = covered && way_of(e)->reach(e, child);
        if (last && !ends_draw) continue;
        float width =
            e->strategy->policy == RF_POLICY_WIDEST && !last ? children->outline[i].solid_angle + 1e-30f : 1;
        RF_PUSH(e->visit, (rf_visit){.beam = child, .parent = number, .flow = width, .priority = width});
        if (input && !last) {
            RF_RESIZE(*input, input->n + RF_GUIDED_INPUTS);
            kernels->describe(e->tree, child, &children->outline[i], &e->target, covered,
                              input->at + input->n - RF_GUIDED_INPUTS);
        }
    }
    rf_visit *visit = &e->visit.at[number];
    visit->expanded = true;
    visit->first_child = (uint32_t)e->first_new;
    visit->children = (uint32_t)(e->visit.n - e->first_new);
}

/* Gives the newest states their flows. */
static void score(rf_explorer *e, const float *flows) {
    const rf_strategy *s = e->strategy;
    int low = e->low, high = e->high;
    for (size_t i = e->first_new, row = e->first_row; i < e->visit.n; i++, row++) {
        rf_visit *visit = &e->visit.at[i];
        int order = visit->beam->order;
        if (flows && order < high) {
            float weight = 1;
            visit->flow = visit->priority = 0;
            for (int left = 1; left <= high - order; left++) {
                float flow =
                    order + left >= low ? flows[row * RF_GUIDED_HEADS + (size_t)rf_head(s->model, left)] : 0;
                visit->flow += flow;
                visit->priority += weight * flow;
                weight *= DISCOUNT;
            }
        }
        if (way_of(e)->scored) way_of(e)->scored(e, (uint32_t)i);
    }
    e->first_new = e->visit.n;
}

static void begin(rf_explorer *e) {
    if (e->strategy->policy == RF_POLICY_LEARNED) e->target = rf_target_of(e->tree, e->rx);
    way_of(e)->begin(e);
}

static void score_all(rf_explorer **explorers, size_t count, rf_guided_pass *net) {
    if (net) {
        rf_guided_flows(net);
        RF_ISA_PICK(rf_features)->exponentiate(net->log_flow.at, net->log_flow.n);
        net->input.n = 0;
    }
    for (size_t i = 0; i < count; i++) score(explorers[i], net ? net->log_flow.at : NULL);
}

void rf_explore(rf_explorer *explorers, size_t count, rf_guided_pass *net) {
    rf_explorer **active = (rf_explorer **)rf_alloc(count, sizeof(void *));
    rf_floats *input = count && explorers->strategy->policy == RF_POLICY_LEARNED ? &net->input : NULL;
    if (input) input->n = 0;
    for (size_t i = 0; i < count; i++) begin(active[i] = &explorers[i]);
    while (count) {
        size_t going = 0, scored = 0;
        for (size_t i = 0; i < count; i++) {
            rf_explorer *e = active[i];
            uint32_t next = way_of(e)->next(e);
            if (next == RF_NO_VISIT) {
                free(e->visit.at);
                free(e->queue.at);
                free((void *)e->held.at);
                free(e->weights.at);
                continue;
            }
            expand(active[going++] = e, next, input);
            /* The roots of a city have thousands of children each: score them while they are in the cache. */
            if (!input || input->n < net->pass.network->ops->rows * RF_GUIDED_INPUTS) continue;
            score_all(active + scored, going - scored, net);
            scored = going;
        }
        score_all(active + scored, going - scored, input ? net : NULL);
        count = going;
    }
    free((void *)active);
}
