/* Exploring within a budget: the most promising state is expanded next, for all orders at once. */
#include "learning/sample/guided/visits.h"

#define PREFETCH 8

static bool reach(rf_explorer *e, const rf_beam *beam) {
    rf_candidate candidate;
    if (beam->order >= e->low && rf_visit_path(e, beam, &candidate)) RF_PUSH(e->found, candidate);
    return false;
}

static void begin(rf_explorer *e) {
    rf_visits_restart(e, e->strategy->rules.min_order, e->strategy->rules.max_order);
    e->rng = rf_visits_rng(e, 0);
    reach(e, &e->tree->root);
    if (e->high) rf_enqueue(&e->queue, (rf_ranked){1, 0});
    else e->visit.at[0].flow = 0;
}

static void trace_ahead(void *context, size_t rank) {
    const rf_explorer *e = context;
    rf_children_release(rf_tree_children(e->tree, e->visit.at[e->queue.at[rank].state].beam));
}

static uint32_t next(rf_explorer *e) {
    if (!e->queue.n || e->expansions >= e->strategy->budget) {
        rf_visits_restart(e, e->low, e->high);
        return RF_NO_VISIT;
    }
    /* Idle threads trace the states that are next in line. The tree keeps them; the order stays. */
    const rf_beam *best = e->visit.at[e->queue.at->state].beam;
    if (!best->children && best->kept && e->tree->surfaces->polygon.n > RF_LARGE_SCENE && rf_threads_idle())
        rf_parallel(RF_MIN(RF_MIN(e->queue.n, (size_t)PREFETCH), e->strategy->budget - e->expansions),
                    trace_ahead, e);
    return rf_dequeue(&e->queue);
}

static void scored(rf_explorer *e, uint32_t visit) {
    float priority = e->strategy->policy == RF_POLICY_UNIFORM ? (float)rf_uniform(&e->rng, 0, 1)
                                                              : e->visit.at[visit].priority;
    rf_enqueue(&e->queue, (rf_ranked){priority, visit});
}

const rf_way rf_best_first = {begin, next, reach, scored};
