/* Picks masts from candidates: greedily, and then by swaps from several starts. */
#ifndef RF_NETWORKS_PLAN_CHOOSE_H
#define RF_NETWORKS_PLAN_CHOOSE_H

#include "networks/plan/air.h"

/* A candidate is a place, with those of its sectors that are on and not fixed. */
size_t rf_count_candidates(const rf_site_table *table);

/* Switches off the sectors of the candidates that are not picked. To cover a share that no choice reaches,
 * it picks them all. */
void rf_choose_masts(rf_sketch *sketch);

#endif
