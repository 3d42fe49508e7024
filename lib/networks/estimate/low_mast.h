/* The modelled paths of a cell that is higher than its mast, or outdoors while the mast is in. They start at
 * the cell, and are reflected and scattered around the mast. All such cells share the mast's view, so one
 * sample of the patches in it serves them all, and none lights the town. */
#ifndef RF_NETWORKS_ESTIMATE_LOW_MAST_H
#define RF_NETWORKS_ESTIMATE_LOW_MAST_H

#include "networks/estimate/mast.h"
#include "paths/modelled/patch_light.h"

/* Draws that sample, for a mast that is open. */
void rf_sample_around(rf_mast *mast);

/* One thread's scratch space. Set the finder's `space`, and zero the rest. */
typedef struct {
    rf_finder finder;
    rf_surroundings around;
    rf_patch_lighter lighter;
} rf_low_mast_worker;

/* Both are about a link from the cell to the mast, and leave their paths in the finder. The first gives the
 * leg over the roofs, and the second the rest. */
void rf_find_from_high_cell(rf_low_mast_worker *worker, const rf_mast *mast, rf_v3 cell);
void rf_find_around_low_mast(rf_low_mast_worker *worker, const rf_mast *mast, rf_v3 cell);
void rf_low_mast_worker_free(rf_low_mast_worker *worker);

#endif
