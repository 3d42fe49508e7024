/* How good a network is, from the power and the SINR of its receivers. */
#ifndef RF_NETWORKS_PLAN_GOAL_H
#define RF_NETWORKS_PLAN_GOAL_H

#include "networks/plan/problem.h"

#define RF_MOST_EFFICIENCY 7.4f /* b/s/Hz: 256-QAM at the highest code rate, TS 38.214, table 5.2.2.1-3 */
#define RF_EDGE_SHARE 0.05      /* of the receivers, which are the cells' edges: ITU-R M.2410, 4.4 */

typedef struct {
    double efficiency, edge; /* b/s/Hz: the mean, and that of the edge */
    double coverage;         /* a share */
    double nearness;         /* from 0 to 1: like the coverage, with a soft threshold */
} rf_plan_figures;

/* Each has an item for each receiver. */
typedef struct {
    size_t count;
    const float *weight, *power, *sinr; /* mW, and a ratio */
} rf_served;

/* The edge takes longest, and is NaN unless it is asked for. All are NaN if the weights are all 0. */
rf_plan_figures rf_figures_of(const rf_served *served, const rf_plan_limits *limits, bool with_edge);
rf_plan_figures rf_figures_of_map(const rf_coverage *map, const float *weight, const rf_plan_limits *limits);

static inline double rf_goal_figure(rf_plan_goal goal, const rf_plan_figures *f) {
    return goal == RF_GOAL_EFFICIENCY ? f->efficiency : goal == RF_GOAL_EDGE ? f->edge : f->coverage;
}

/* What a search climbs. Whatever is under the least coverage is worse than all that is not. */
double rf_merit_of(const rf_plan_figures *figures, const rf_plan_limits *limits);

#endif
