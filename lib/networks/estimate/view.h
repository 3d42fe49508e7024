/* What one cell sees, found once for all masts: its nearest walls, and the farther walls, the roofs and the
 * wedges that any of them lights. */
#ifndef RF_NETWORKS_ESTIMATE_VIEW_H
#define RF_NETWORKS_ESTIMATE_VIEW_H

#include "networks/estimate/town.h"
#include "paths/modelled/scatter.h"

/* A panel's blocks of patches, among the view's weights. */
typedef struct {
    uint32_t first, end;
} rf_block_range;

typedef struct {
    uint32_t panel;
    float stands_for;
} rf_far_panel;

typedef struct {
    uint32_t edge;
    float stands_for;
    rf_cylindrical place; /* of the cell, about the edge's line */
} rf_seen_wedge;

typedef struct {
    uint32_t panel;
    rf_wall_occluder plan;
    bool may_glow;
} rf_near_wall;

/* What a patch's light meets on its way to the cell, and at its antenna. */
typedef struct {
    rf_coherency heard;          /* for a unit wave of each polarisation that falls on the patch */
    float length, foliage_depth; /* metres */
} rf_way_onward;

typedef struct {
    unsigned known; /* a bit for each */
    rf_way_onward lane[RF_LANES];
} rf_ways_onward;

typedef struct {
    uint32_t turn; /* the view's, when the rest was filled */
    bool is_near, is_weighed;
    rf_block_range blocks;
} rf_panel_memory;

/* One thread's. Set `town`, and zero the rest. */
typedef struct {
    const rf_town *town;
    rf_sight sight;
    RF_VEC(rf_near_wall) near_wall;
    RF_VEC(rf_far_panel) far_panel[RF_MOST_OPEN_MASTS];
    RF_VEC(rf_seen_wedge) wedge[RF_MOST_OPEN_MASTS];
    rf_gather patches;             /* each weighed as if it had a power of 1 */
    RF_VEC(rf_ways_onward) onward; /* for each of those weights */

    uint32_t turn;           /* counts the cells */
    rf_panel_memory *memory; /* for each panel */
    rf_marked_leaves leaves;
    rf_seen_items items;
} rf_view;

/* `masts` has a bit for each that is to be served. */
void rf_view_look(rf_view *view, rf_v3 cell, bool indoors, uint32_t masts);
void rf_view_free(rf_view *view);

/* Weighs some patches. `finder` has the cell as its receiver. */
rf_block_range rf_view_weigh(rf_view *view, const rf_finder *finder, const rf_patches *patches);

static inline rf_panel_memory *rf_view_memory(rf_view *view, uint32_t panel) {
    rf_panel_memory *memory = &view->memory[panel];
    if (memory->turn != view->turn) *memory = (rf_panel_memory){.turn = view->turn};
    return memory;
}

#endif
