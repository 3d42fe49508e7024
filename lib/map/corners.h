/* The power that comes round street corners: that of the paths which a wedge shares with other interactions.
 * One cell's takes the learned sampler thousands of times as long as the rest of its paths do. But it is a
 * sum over many paths, and changes slowly along a street. So it is searched at a few cells, and every other
 * cell takes it from the nearest of those that it sees. They are chosen from coarse to fine, wherever the
 * earlier ones leave too much doubt. */
#ifndef RF_MAP_CORNERS_H
#define RF_MAP_CORNERS_H

#include "map/mast.h"

/* The rules that a map's cells keep, when the rest are left to this. */
rf_rules rf_rules_without_corners(rf_rules rules);

/* The rows whose cells are asked for, if a map is to have these. */
rf_rows rf_rows_around(const rf_grid *grid, rf_rows rows);

/* For a mast that is open on those rows. The searcher has the full rules. NULL on failure. */
rf_corner_power *rf_corner_power_of(const rf_mast *mast, rf_searcher *searcher, rf_rows rows, rf_error *err);
void rf_corner_power_free(rf_corner_power *corners); /* NULL is allowed */

/* Gives each sector's sums. */
void rf_corner_power_at(const rf_corner_power *corners, size_t cell, rf_reception *sums);

#endif
