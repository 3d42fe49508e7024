/* What the two ways of exploring share: the states that an explorer has met. */
#ifndef RF_LEARNING_SAMPLE_GUIDED_VISITS_H
#define RF_LEARNING_SAMPLE_GUIDED_VISITS_H

#include "learning/sample/guided/explorer.h"

#define RF_NO_VISIT UINT32_MAX

/* A way through the tree. */
typedef struct {
    void (*begin)(rf_explorer *e);
    /* The state to expand, or RF_NO_VISIT at the end. */
    uint32_t (*next)(rf_explorer *e);
    /* Meets a child that covers the receiver. Returns whether it is to be kept as the end of a draw. */
    bool (*reach)(rf_explorer *e, const rf_beam *child);
    /* Learns that a new state has its flow; may be NULL. */
    void (*scored)(rf_explorer *e, uint32_t visit);
} rf_way;

extern const rf_way rf_best_first, rf_drawing;

/* Whether a beam leads to the receiver by a valid path. */
static inline bool rf_visit_path(const rf_explorer *e, const rf_beam *beam, rf_candidate *candidate) {
    rf_route route;
    if (!rf_beam_path(e->tree->surfaces, e->tree->mesh, beam, RF_ABSENT, e->rx, &route)) return false;
    *candidate = (rf_candidate){.order = beam->order, .draws = 1};
    memcpy(candidate->facet, route.facet, beam->order * sizeof *route.facet);
    return true;
}

/* Counts the flow that is left, and goes back to the root alone, to seek orders from `low` to `high`. */
static inline void rf_visits_restart(rf_explorer *e, int low, int high) {
    for (size_t i = 0; i < e->visit.n; i++)
        if (!e->visit.at[i].expanded) e->unexplored += e->visit.at[i].flow;
    for (size_t i = 0; i < e->held.n; i++) rf_children_release(e->held.at[i]);
    e->visit.n = e->held.n = e->at = 0;
    RF_PUSH(e->visit, (rf_visit){.beam = &e->tree->root, .parent = RF_NO_VISIT, .flow = 1});
    e->first_new = 1;
    e->low = low;
    e->high = high;
}

static inline rf_rng rf_visits_rng(const rf_explorer *e, int order) {
    return rf_rng_for(e->strategy->seed, RF_RNG_SAMPLE, e->number * (RF_MAX_ORDER + 1) + (uint64_t)order);
}

#endif
