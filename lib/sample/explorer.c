#include "sample/explorer.h"

/* A path further down costs more expansions to reach, so it counts for less in a state's priority. */
#define DISCOUNT 0.7f
#define PREFETCH 8
#define NO_VISIT UINT32_MAX

static void enqueue(rf_explorer *e, rf_ranked entry) {
    size_t at = e->queue.n;
    rf_ranked *heap = RF_RESIZE(e->queue, at + 1);
    for (; at && heap[(at - 1) / 2].priority < entry.priority; at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = entry;
}

static uint32_t dequeue(rf_explorer *e) {
    rf_ranked *heap = e->queue.at, last = heap[--e->queue.n];
    uint32_t best = heap[0].visit;
    size_t at = 0;
    for (size_t child = 1; child < e->queue.n; at = child, child = 2 * child + 1) {
        child += child + 1 < e->queue.n && heap[child + 1].priority > heap[child].priority;
        if (heap[child].priority <= last.priority) break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return best;
}

static bool sampling(const rf_explorer *e) {
    return e->strategy->samples > 0;
}

static bool trace(const rf_explorer *e, const rf_beam *beam, rf_candidate *candidate) {
    rf_route route;
    if (!rf_beam_path(e->tree->surfaces, e->tree->mesh, beam, RF_ABSENT, e->rx, &route)) return false;
    *candidate = (rf_candidate){.order = beam->order, .draws = 1};
    memcpy(candidate->facet, route.facet, beam->order * sizeof *route.facet);
    return true;
}

/* Meets the children of a state. Those that can go on wait for their flows. The beams mask the last
 * choice exactly: of the children at the end, only those that reach the receiver count. */
static void expand(rf_explorer *e, uint32_t number, rf_floats *input) {
    const rf_feature_kernels *kernels = RF_ISA_PICK(rf_features);
    rf_children *children = rf_tree_children(e->tree, e->visit.at[number].beam);
    RF_PUSH(e->held, children);
    e->expansions++;
    e->first_new = e->visit.n;
    e->first_row = input ? input->n / RF_GUIDED_INPUTS : 0;
    for (size_t i = 0; i < children->count; i++) {
        rf_beam *child = &children->child[i];
        bool covered = rf_beam_covers(e->tree->surfaces, child, e->rx),
             last = child->order == (sampling(e) ? e->order : e->strategy->rules.max_order);
        rf_candidate candidate;
        bool valid = covered && (sampling(e) ? last : child->order >= e->strategy->rules.min_order) &&
                     trace(e, child, &candidate);
        if (valid && !sampling(e)) RF_PUSH(e->found, candidate);
        if (last && !(valid && sampling(e))) continue;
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
    int low = sampling(e) ? e->order : s->rules.min_order, high = sampling(e) ? e->order : s->rules.max_order;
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
        if (sampling(e)) continue;
        enqueue(e, (rf_ranked){s->policy == RF_POLICY_UNIFORM ? (float)rf_uniform(&e->rng, 0, 1)
                                                              : visit->priority,
                               (uint32_t)i});
    }
    e->first_new = e->visit.n;
}

static void restart(rf_explorer *e) {
    for (size_t i = 0; i < e->visit.n; i++)
        if (!e->visit.at[i].expanded) e->unexplored += e->visit.at[i].flow;
    for (size_t i = 0; i < e->held.n; i++) rf_children_release(e->held.at[i]);
    e->visit.n = e->held.n = e->at = 0;
    RF_PUSH(e->visit, (rf_visit){.beam = &e->tree->root, .parent = NO_VISIT, .flow = 1});
    e->first_new = 1;
    e->rng =
        rf_rng_for(e->strategy->seed, RF_RNG_SAMPLE, e->number * (RF_MAX_ORDER + 1) + (uint64_t)e->order);
}

/* Ends a draw. Flows along it become the sums of their children's, so no draw can end here again. */
static void end_draw(rf_explorer *e) {
    rf_visit *all = e->visit.at;
    all[e->at].flow = 0;
    for (uint32_t up = all[e->at].parent; up != NO_VISIT; up = all[up].parent) {
        all[up].flow = 0;
        for (uint32_t k = 0; k < all[up].children; k++) all[up].flow += all[all[up].first_child + k].flow;
    }
    e->tried[e->order]++;
    e->at = 0;
}

/* Draws on until a state needs expanding, and returns it. */
static uint32_t next_by_drawing(rf_explorer *e) {
    while (e->order <= e->strategy->rules.max_order) {
        const rf_visit *visit = &e->visit.at[e->at];
        if (e->tried[e->order] == e->strategy->samples || visit->flow == 0) {
            e->order++;
            restart(e);
        } else if (visit->beam->order == e->order) {
            rf_candidate candidate;
            if (trace(e, visit->beam, &candidate)) RF_PUSH(e->found, candidate);
            end_draw(e);
        } else if (!visit->expanded) {
            return e->at;
        } else {
            RF_RESIZE(e->weights, visit->children);
            for (uint32_t k = 0; k < visit->children; k++)
                e->weights.at[k] = e->visit.at[visit->first_child + k].flow;
            size_t choice = rf_draw(&e->rng, e->weights.at, visit->children);
            if (choice < visit->children) e->at = visit->first_child + (uint32_t)choice;
            else end_draw(e);
        }
    }
    return NO_VISIT;
}

static void trace_ahead(void *context, size_t rank) {
    const rf_explorer *e = context;
    rf_children_release(rf_tree_children(e->tree, e->visit.at[e->queue.at[rank].visit].beam));
}

static uint32_t next_best(rf_explorer *e) {
    if (e->queue.n && e->expansions < e->strategy->budget) {
        /* Idle threads trace the states that are next in line. The tree keeps them; the order stays. */
        const rf_beam *best = e->visit.at[e->queue.at->visit].beam;
        if (!best->children && best->kept && e->tree->surfaces->polygon.n > RF_LARGE_SCENE &&
            rf_threads_idle())
            rf_parallel(RF_MIN(RF_MIN(e->queue.n, (size_t)PREFETCH), e->strategy->budget - e->expansions),
                        trace_ahead, e);
        return dequeue(e);
    }
    restart(e);
    return NO_VISIT;
}

static void begin(rf_explorer *e) {
    rf_candidate direct;
    if (e->strategy->policy == RF_POLICY_LEARNED) e->target = rf_target_of(e->tree, e->rx);
    e->order = sampling(e) ? e->strategy->rules.min_order : 0;
    restart(e);
    if (sampling(e)) return;
    if (!e->strategy->rules.min_order && trace(e, &e->tree->root, &direct)) RF_PUSH(e->found, direct);
    if (e->strategy->rules.max_order) enqueue(e, (rf_ranked){1, 0});
    else e->visit.at[0].flow = 0;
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
            uint32_t next = sampling(e) ? next_by_drawing(e) : next_best(e);
            if (next == NO_VISIT) {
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
