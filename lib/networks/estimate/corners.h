/* The paths that come round street corners: those in which a wedge meets other interactions. Searching for
 * one cell's takes the learned sampler thousands of times as long as the rest of its paths do. But neighbours
 * have most of their sequences in common, so there are three kinds of cell:
 *
 * - A *sample* is searched.
 * - A *surveyed* cell, one every few metres, crosses the sequences of the samples that it sees, and keeps the
 *   strongest that reach it. If they bring too little, it becomes a sample.
 * - Every cell follows the sequences of the nearest surveyed cells that it sees.
 *
 * The first two are chosen in rounds, from coarse to fine. */
#ifndef RF_NETWORKS_ESTIMATE_CORNERS_H
#define RF_NETWORKS_ESTIMATE_CORNERS_H

#include "networks/estimate/mast.h"

/* The cells that are asked for, if a strip of a grid is to have these. */
rf_receiver_range rf_cells_around(const rf_grid *grid, rf_receiver_range strip);

/* For a mast that is open on those cells. NULL on failure. */
rf_corners *rf_corners_of(const rf_mast *mast, rf_receiver_range strip, rf_error *err);
void rf_corners_free(rf_corners *corners); /* NULL is allowed */

/* A worker of the mast's own search, which leaves out the modelled paths that these stand for. */
rf_link_worker rf_corner_worker(const rf_mast *mast);

/* Adds them to the finder of a cell. */
void rf_find_round_corners(const rf_corners *corners, size_t cell, rf_finder *finder, rf_indices *scratch);

#endif
