/* The points of a BVH that lie inside a beam's cone. */
#include "beam/cone.h"
#include "beam/visible.h"
#include "geom/hull.h"

typedef struct {
    const rf_surfaces *surfaces;
    const rf_beam *beam;
    const rf_bvh *bvh;
    const rf_v3 *point;
} search;

/* Walks the BVH with one slice of a window. With no `out`, only says whether it meets any leaf. */
static bool cover_slice(const search *s, const rf_v2 *corner, int count, int first, rf_indices *out) {
    const rf_surface *surface = &s->surfaces->surface.at[s->beam->surface];
    const rf_bvh *bvh = s->bvh;
    rf_v3 image = s->beam->image;
    rf_apex apex = rf_apex_at(bvh, image);
    rf_vec8 rays;
    rf_cone cone;
    rf_cone_set(&cone, &apex, &rays, rf_window_rays(surface, image, corner, count, first, &rays), 1,
                RF_CONE_FAR);
    rf_cone_limit(&cone, &apex, rf_scale(surface->normal, -1 / rf_surface_height(surface, image)), 1);
    int32_t stack[RF_BVH_DEPTH * RF_LANES];
    stack[0] = 0;
    for (int top = 1; top;) {
        int32_t child = stack[--top];
        if (child >= 0) {
            float entry[RF_LANES];
            for (unsigned mask = rf_cone_lanes(&cone, &bvh->node[child], entry); mask; mask &= mask - 1)
                stack[top++] = bvh->node[child].child[rf_first_lane(mask)];
            continue;
        }
        if (!out) return true;
        for (uint32_t i = 0; i < rf_leaf_count(child); i++) {
            uint32_t item = bvh->item[rf_leaf_first(child) + i];
            rf_v2 flat;
            if (rf_beam_project(surface, image, s->point[item], &flat) &&
                rf_polygon_holds(corner, (size_t)count, flat, s->surfaces->epsilon))
                RF_PUSH(*out, item);
        }
    }
    return false;
}

static void cover(const rf_surfaces *surfaces, const rf_beam *beam, const rf_bvh *bvh, const rf_v3 *points,
                  rf_indices *out) {
    const search s = {surfaces, beam, bvh, points};
    const rf_v2 bounds[4] = {{beam->low[0], beam->low[1]},
                             {beam->high[0], beam->low[1]},
                             {beam->high[0], beam->high[1]},
                             {beam->low[0], beam->high[1]}};
    if (beam->windows > 1 && !cover_slice(&s, bounds, 4, 1, NULL)) return;
    const rf_v2 *corner = beam->corner;
    for (uint32_t w = 0; w < beam->windows; corner += beam->size[w++])
        for (int first = 1; first + 1 < beam->size[w]; first += RF_LANES - 2)
            cover_slice(&s, corner, beam->size[w], first, out);
}

const rf_cover_kernel RF_ISA_NAME(rf_cover) = {cover};
