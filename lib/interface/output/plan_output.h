/* A plan's report, its table of sites, and its maps. */
#ifndef RF_INTERFACE_OUTPUT_PLAN_OUTPUT_H
#define RF_INTERFACE_OUTPUT_PLAN_OUTPUT_H

#include "interface/output/map_result.h"
#include "networks/plan/plan.h"

/* Brings the rows of its sites up to date. */
void rf_record_plan(const rf_plan_problem *problem, rf_plan *plan);
/* As CSV, without the candidates that were not picked. */
void rf_put_planned_sites(const rf_plan_problem *problem, const rf_plan *plan, rf_bytes *out);
void rf_put_plan_report(const rf_plan_problem *problem, const rf_plan *plan, rf_bytes *out);

#endif
