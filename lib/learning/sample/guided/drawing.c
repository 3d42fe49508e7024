/* Exploring by draws: for one order after another, trajectories go down from the root in proportion to flow,
 * and none is drawn twice. */
#include "learning/sample/guided/visits.h"

static void begin_order(rf_explorer *e, int order) {
    rf_visits_restart(e, order, order);
    e->rng = rf_visits_rng(e, order);
}

static void begin(rf_explorer *e) {
    begin_order(e, e->strategy->rules.min_order);
}

/* The beams mask the last choice exactly: of the children at the end, only those that reach the receiver
 * count. */
static bool reach(rf_explorer *e, const rf_beam *child) {
    rf_candidate candidate;
    return child->order == e->high && rf_visit_path(e, child, &candidate);
}

/* Flows along the draw become the sums of their children's, so no draw can end here again. */
static void end_draw(rf_explorer *e) {
    rf_visit *all = e->visit.at;
    all[e->at].flow = 0;
    for (uint32_t up = all[e->at].parent; up != RF_NO_VISIT; up = all[up].parent) {
        all[up].flow = 0;
        for (uint32_t k = 0; k < all[up].children; k++) all[up].flow += all[all[up].first_child + k].flow;
    }
    e->tried[e->high]++;
    e->at = 0;
}

static void choose_child(rf_explorer *e, const rf_visit *visit) {
    RF_RESIZE(e->weights, visit->children);
    for (uint32_t k = 0; k < visit->children; k++)
        e->weights.at[k] = e->visit.at[visit->first_child + k].flow;
    size_t choice = rf_draw(&e->rng, e->weights.at, visit->children);
    if (choice < visit->children) e->at = visit->first_child + (uint32_t)choice;
    else end_draw(e);
}

static uint32_t next(rf_explorer *e) {
    while (e->high <= e->strategy->rules.max_order) {
        const rf_visit *visit = &e->visit.at[e->at];
        if (e->tried[e->high] == e->strategy->samples || visit->flow == 0) begin_order(e, e->high + 1);
        else if (visit->beam->order == e->high) {
            rf_candidate candidate;
            if (rf_visit_path(e, visit->beam, &candidate)) RF_PUSH(e->found, candidate);
            end_draw(e);
        } else if (visit->expanded) choose_child(e, visit);
        else return e->at;
    }
    return RF_NO_VISIT;
}

const rf_way rf_drawing = {begin, next, reach, NULL};
