/* What a sketch's receivers get from some of its sectors, so that one more is quickly tried. */
#ifndef RF_NETWORKS_PLAN_AIR_H
#define RF_NETWORKS_PLAN_AIR_H

#include "networks/plan/sketch.h"

/* For each band three runs of the receivers: the best power, that times its load, and the others' loaded sum.
 * Release it with free. */
typedef struct rf_air rf_air;

/* Of the sectors that are on. */
rf_air *rf_air_of(const rf_sketch *sketch);
rf_air *rf_air_copy(const rf_sketch *sketch, const rf_air *air);
void rf_air_add(const rf_sketch *sketch, rf_air *air, size_t sector, const float *power);
/* These use the air up, and free it. */
rf_plan_figures rf_air_figures(const rf_sketch *sketch, rf_air *air);
double rf_air_merit(const rf_sketch *sketch, rf_air *air);

#endif
