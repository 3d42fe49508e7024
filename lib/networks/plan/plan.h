/* Plans a network. The search runs on a sketch, and real maps of all receivers have the last word. */
#ifndef RF_NETWORKS_PLAN_PLAN_H
#define RF_NETWORKS_PLAN_PLAN_H

#include "networks/plan/tune.h"

#define RF_TRIAL_TRUST 0.4 /* under which a plan is judged too */

typedef struct {
    rf_plan_figures before, after;
} rf_plan_gain;

/* Empty when zeroed. */
typedef struct {
    rf_sectors sectors; /* a row for each of the problem's. Those that were not picked are switched off */
    rf_coverage before, after;
    bool starts_from_fixed;                        /* whether `before` has only the fixed sectors */
    rf_plan_gain all, planned, unseen, distrusted; /* the unseen are NaN if every receiver was planned for */
    size_t planned_receivers, unseen_receivers;
    double least_coverage;
    rf_ranked_changes ranked;
} rf_plan;

/* The plan is to be freed even on failure. */
bool rf_plan_network(const rf_plan_problem *problem, rf_plan *plan, rf_error *err);
void rf_plan_free(rf_plan *plan);

#endif
