/* What a transmitter lights and a receiver sees over its horizon: distant patches, and wedges. */
#ifndef RF_PATHS_MODELLED_IN_SIGHT_H
#define RF_PATHS_MODELLED_IN_SIGHT_H

#include "paths/modelled/scatter.h"
#include "paths/wedge/wedge_pairs.h"

/* Weighs the patches in sight. Where they are many, a sample stands for those that are far. */
void rf_weigh_in_sight(rf_gather *gather, const rf_finder *finder, const rf_sight *sight,
                       const rf_patch_tree tree[RF_DETAILS], rf_patch_filter filter, rf_leaves *scratch);

/* Adds the paths over one wedge, but for one over the point `known`, which may be NULL. */
void rf_find_wedges_in_sight(rf_finder *finder, const rf_sight *sight, const rf_segment_index *wedges,
                             const rf_v3 *known, rf_leaves *scratch, rf_occluders *occluders);

#endif
