/* What one cell sees, found once for all masts: its horizon, its nearest walls, and its way to each patch
 * that any mast's light is drawn from. */
#ifndef RF_NETWORKS_ESTIMATE_VIEW_H
#define RF_NETWORKS_ESTIMATE_VIEW_H

#include "networks/estimate/town.h"
#include "paths/modelled/scatter.h"

#define RF_WAY_SLOTS 1024 /* a power of two */

/* A wall's blocks of patches, among the view's weights. */
typedef struct {
    uint32_t first, end;
} rf_block_range;

typedef struct {
    uint32_t panel;
    bool may_glow, is_weighed;
    rf_block_range blocks;
    float facing[4]; /* its plane about the panels' origin, with the cell on the positive side */
} rf_near_wall;

/* What a patch's light meets on its way to the cell, and at its antenna. */
typedef struct {
    rf_v3 point;                 /* the patch's */
    bool is_hidden, is_heard;    /* the rest is filled once it is heard */
    rf_coherency heard;          /* for a unit wave of each polarisation that falls on the patch */
    float length, foliage_depth; /* metres */
} rf_way_onward;

/* One thread's. Set the first two, and zero the rest. */
typedef struct {
    const rf_town *town;
    rf_occluders *occluders; /* for rf_way_from */
    rf_sight sight;
    RF_VEC(rf_near_wall) near_wall;
    bool has_far_walls; /* past the rules' near walls */
    rf_gather patches;  /* of the near walls, each weighed as if it had a power of 1 */
    RF_VEC(rf_way_onward) way;
    uint16_t way_of[RF_WAY_SLOTS]; /* by a hash of the patch; it may be stale */
} rf_view;

void rf_view_look(rf_view *view, rf_v3 cell, bool indoors);
void rf_view_free(rf_view *view);

/* Weighs some patches of a near wall. `finder` has the cell as its receiver. */
rf_block_range rf_view_weigh(rf_view *view, const rf_finder *finder, const rf_patches *patches);

/* It holds until the next call. Only whether the patch is hidden may be known yet. */
rf_way_onward *rf_way_from(rf_view *view, const rf_patch *patch);

#endif
