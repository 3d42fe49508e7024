/* The paths that come round street corners: those in which a wedge meets other interactions. Searching for
 * one cell's takes the learned sampler thousands of times as long as the rest of its paths do. But neighbours
 * have most of their sequences in common. So only a few cells are searched, and every cell follows the
 * sequences of the nearest of those that it sees. They are chosen from coarse to fine, wherever the earlier
 * ones leave too large a likely error. */
#ifndef RF_NETWORKS_MAP_CORNERS_H
#define RF_NETWORKS_MAP_CORNERS_H

#include "networks/map/mast.h"

/* The rules that a map's cells keep, when the rest are left to this. */
rf_rules rf_rules_without_corners(rf_rules rules);

/* The rows whose cells are asked for, if a map is to have these. */
rf_rows rf_rows_around(const rf_grid *grid, rf_rows rows);

/* For a mast that is open on those rows. The searcher has the full rules. NULL on failure. */
rf_corners *rf_corners_of(const rf_mast *mast, rf_searcher *searcher, rf_rows rows, rf_error *err);
void rf_corners_free(rf_corners *corners); /* NULL is allowed */

/* Adds them to the finder of a cell. */
void rf_find_round_corners(const rf_corners *corners, size_t cell, rf_finder *finder, rf_indices *scratch);

#endif
