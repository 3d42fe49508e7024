#include "networks/estimate/view.h"

#include "paths/modelled/patch_light.h"

static void add_wall(rf_view *v, uint32_t number, bool indoors) {
    const rf_town *town = v->town;
    const rf_panel *panel = &town->panels->panel.at[number];
    const rf_surface *surface = &town->space.surfaces->surface.at[panel->surface];
    const rf_v3 front = rf_surface_front(surface, v->sight.at);
    const double offset = rf_dot(front, rf_sub(town->panels->bvh.origin, surface->origin));
    RF_PUSH(v->near_wall,
            (rf_near_wall){number, .may_glow = rf_may_glow(&town->space, panel->surface, indoors),
                           .facing = {(float)front.x, (float)front.y, (float)front.z, (float)offset}});
}

void rf_view_look(rf_view *v, rf_v3 cell, bool indoors) {
    const rf_town *town = v->town;
    const rf_sight_kernels *code = RF_ISA_PICK(rf_sight_code);
    const size_t most = town->rules.near_walls ? (size_t)town->rules.near_walls : SIZE_MAX;
    v->patches.weights.n = v->near_wall.n = v->way.n = 0;
    code->start(&v->sight, town->panels, cell, indoors && town->rules.rooftop);
    uint32_t number;
    while ((number = code->next(&v->sight)) != RF_ABSENT && v->near_wall.n < most)
        add_wall(v, number, indoors);
    v->has_far_walls = number != RF_ABSENT;
}

rf_block_range rf_view_weigh(rf_view *v, const rf_finder *finder, const rf_patches *patches) {
    const size_t first = v->patches.weights.n;
    const rf_ring near = {0, v->has_far_walls ? v->sight.passed : INFINITY};
    rf_gather_blocks(&v->patches, finder, &v->sight, patches, 0, rf_blocks_for(patches->count),
                     (rf_patch_filter){.through = true, near});
    return (rf_block_range){(uint32_t)first, (uint32_t)v->patches.weights.n};
}

rf_way_onward *rf_way_from(rf_view *v, const rf_patch *patch) {
    const rf_v3 point = patch->point;
    const uint64_t hash =
        (uint64_t)patch->facet * 31 + (uint64_t)(int64_t)(3.7 * point.x + 10.9 * point.y + 5.3 * point.z);
    uint16_t *slot = &v->way_of[hash % RF_WAY_SLOTS];
    if (*slot < v->way.n && rf_same(v->way.at[*slot].point, point)) return &v->way.at[*slot];
    if (v->way.n == UINT16_MAX) v->way.n = 0;
    *slot = (uint16_t)v->way.n;
    const bool is_hidden =
        rf_patch_is_hidden(v->town->space.mesh, patch, v->sight.at, rf_occluder_of(v->occluders, hash));
    RF_PUSH(v->way, (rf_way_onward){point, .is_hidden = is_hidden});
    return &v->way.at[*slot];
}

void rf_view_free(rf_view *v) {
    free(v->sight.waiting.at);
    free(v->near_wall.at);
    free(v->way.at);
    rf_gather_free(&v->patches);
}
