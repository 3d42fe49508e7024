#include "networks/estimate/view.h"

#include "paths/modelled/patch_light.h"
#include "physics/path/solve.h"

/* Returns whether there are more in sight than the rules' near walls. */
static bool find_near_walls(rf_view *v, rf_v3 cell, bool indoors) {
    const rf_town *town = v->town;
    const rf_sight_kernels *code = RF_ISA_PICK(rf_sight_code);
    const size_t most = town->rules.near_walls ? (size_t)town->rules.near_walls : SIZE_MAX;
    code->start(&v->sight, town->panels, cell, indoors && town->rules.rooftop);
    for (v->near_wall.n = 0;;) {
        const uint32_t number = code->next(&v->sight);
        if (number == RF_ABSENT || v->near_wall.n == most) return number != RF_ABSENT;
        const rf_panel *panel = &town->panels->panel.at[number];
        RF_PUSH(v->near_wall, (rf_near_wall){number, panel->occluder,
                                             .may_glow = rf_may_glow(&town->space, panel, indoors)});
        rf_view_memory(v, number)->is_near = true;
    }
}

static void find_far_panels(rf_view *v, uint32_t masts, bool has_far_walls) {
    v->items.n = 0;
    if (has_far_walls)
        rf_lit_tree_look(&v->town->walls, &v->sight, masts, v->sight.passed, &v->leaves, &v->items);
    rf_lit_tree_look(&v->town->roofs, &v->sight, masts, 0, &v->leaves, &v->items);
    RF_EACH(const rf_seen_item, item, v->items) {
        if (rf_view_memory(v, item->item)->is_near) continue;
        for (uint32_t left = item->masts; left; left &= left - 1)
            RF_PUSH(v->far_panel[rf_first_lane(left)], (rf_far_panel){item->item, item->stands_for});
    }
}

static void find_wedges(rf_view *v, uint32_t masts) {
    v->items.n = 0;
    rf_lit_tree_look(&v->town->wedges, &v->sight, masts, 0, &v->leaves, &v->items);
    const rf_edge *edges = v->items.n ? rf_scene_edges(v->town->space.scene)->edge.at : NULL;
    for (size_t i = 0; edges && i < v->items.n; i++) {
        const rf_seen_item *item = &v->items.at[i];
        const rf_edge *edge = &edges[item->item];
        if (rf_wedge_hides(&edge->wedge, rf_sub(v->sight.at, edge->line.start), RF_SAME_WALL)) continue;
        const rf_seen_wedge seen = {item->item, item->stands_for, rf_about(&edge->line, v->sight.at)};
        for (uint32_t left = item->masts; left; left &= left - 1)
            RF_PUSH(v->wedge[rf_first_lane(left)], seen);
    }
}

void rf_view_look(rf_view *v, rf_v3 cell, bool indoors, uint32_t masts) {
    if (!v->memory) v->memory = rf_zalloc(v->town->panels->panel.n, sizeof *v->memory);
    v->turn++;
    v->patches.weights.n = v->onward.n = 0;
    for (size_t m = 0; m < RF_MOST_OPEN_MASTS; m++) v->far_panel[m].n = v->wedge[m].n = 0;
    const bool has_far_walls = find_near_walls(v, cell, indoors);
    if (!masts) return;
    find_far_panels(v, masts, has_far_walls);
    find_wedges(v, masts);
}

rf_block_range rf_view_weigh(rf_view *v, const rf_finder *finder, const rf_patches *patches) {
    const size_t first = v->patches.weights.n;
    rf_gather_blocks(&v->patches, finder, &v->sight, patches, 0, rf_blocks_for(patches->count),
                     (rf_patch_filter){.through = true, RF_EVERYWHERE});
    RF_RESIZE(v->onward, v->patches.weights.n);
    for (size_t i = first; i < v->onward.n; i++) v->onward.at[i].known = 0;
    return (rf_block_range){(uint32_t)first, (uint32_t)v->patches.weights.n};
}

void rf_view_free(rf_view *v) {
    for (size_t m = 0; m < RF_MOST_OPEN_MASTS; m++) {
        free(v->far_panel[m].at);
        free(v->wedge[m].at);
    }
    free(v->sight.waiting.at);
    free(v->near_wall.at);
    rf_gather_free(&v->patches);
    free(v->onward.at);
    free(v->memory);
    free(v->leaves.at);
    free(v->items.at);
}
