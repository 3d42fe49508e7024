/* The items of a BVH that lie inside a beam's cone. */
#include "core/lanes.h"
#include "paths/beam/cone.h"
#include "paths/beam/visible.h"
#include "scene/geom/hull.h"

#define SHADOWS 3
#define SHADOW_PLANES 6

/* Where a convex occluder stops the beam's rays: the points p with normal . p > offset for each plane. */
typedef struct {
    uint32_t facet;
    int planes;
    float normal[SHADOW_PLANES][3], offset[SHADOW_PLANES];
} shadow;

typedef struct {
    const rf_surfaces *surfaces;
    const rf_beam *beam;
    const rf_bvh *bvh;
    const rf_v3 *point; /* NULL if the items are not points */
    const rf_cover_visitor *visitor;
    shadow shadow[SHADOWS]; /* the latest few */
    unsigned shadows;
} search;

static void add_plane(const search *s, shadow *shade, rf_v3 normal, rf_v3 through) {
    float *n = shade->normal[shade->planes];
    n[0] = (float)normal.x;
    n[1] = (float)normal.y;
    n[2] = (float)normal.z;
    double slack = 2 * rf_bvh_slack(s->bvh, through) + RF_RIM / RF_EPSILON * s->surfaces->epsilon;
    shade->offset[shade->planes++] =
        (float)(rf_dot(normal, rf_sub(through, s->bvh->origin)) + rf_norm1(normal) * slack);
}

/* The facet's whole surface if that is a rectangle, anticlockwise about *normal. */
static int occluder_corners(const search *s, uint32_t facet, rf_v3 corner[4], rf_v3 *normal) {
    const rf_surface *surface = &s->surfaces->surface.at[s->surfaces->surface_of[facet]];
    bool whole =
        surface->count == 2 &&
        fabs(surface->area / ((surface->high.x - surface->low.x) * (surface->high.y - surface->low.y)) - 1) <
            RF_SAME_AREA;
    *normal = whole ? surface->normal : s->visitor->mesh->facet[facet].plane.normal;
    for (int k = 0; k < 3 + whole; k++)
        corner[k] = whole
                        ? rf_add(surface->origin,
                                 rf_surface_lift(surface, (rf_v2){k % 3 ? surface->high.x : surface->low.x,
                                                                  k / 2 ? surface->high.y : surface->low.y}))
                        : rf_corner(s->visitor->mesh, facet, k);
    return 3 + whole;
}

static void add_shadow(search *s, uint32_t facet) {
    for (unsigned k = 0; k < RF_MIN(s->shadows, SHADOWS); k++)
        if (s->shadow[k].facet == facet) return;
    rf_v3 corner[4], normal, image = s->beam->image;
    int count = occluder_corners(s, facet, corner, &normal);
    const rf_surface *own = &s->surfaces->surface.at[s->beam->surface];
    double distance = rf_dot(normal, rf_sub(corner[0], image)), side = copysign(1, distance);
    shadow *shade = &s->shadow[s->shadows++ % SHADOWS];
    shade->facet = facet;
    shade->planes = 0;
    add_plane(s, shade, rf_scale(normal, side), corner[0]);
    /* It stops only the rays that meet it after the beam's own surface. */
    add_plane(s, shade,
              rf_step(rf_scale(own->normal, -fabs(distance) / rf_surface_height(own, image)), -side, normal),
              image);
    for (int k = 0, last = count - 1; k < count; last = k++)
        add_plane(s, shade,
                  rf_scale(rf_cross(rf_sub(corner[last], image), rf_sub(corner[k], corner[last])), side),
                  image);
}

/* A bit for each child box that lies wholly in some shadow. */
static inline unsigned shaded_lanes(const search *s, const rf_node *node) {
    rf_int8 any = {0};
    for (const shadow *shade = s->shadow; shade < s->shadow + RF_MIN(s->shadows, SHADOWS); shade++) {
        rf_int8 inside = ~(rf_int8){0};
        for (int p = 0; p < shade->planes; p++) {
            const float *n = shade->normal[p];
            inside &= n[0] * rf_load8(node->bound[n[0] < 0]) + n[1] * rf_load8(node->bound[2 + (n[1] < 0)]) +
                          n[2] * rf_load8(node->bound[4 + (n[2] < 0)]) >
                      shade->offset[p];
        }
        any |= inside;
    }
    return rf_bits8(any);
}

static inline void visit_leaf(search *s, int32_t leaf, const rf_v2 *corner, size_t count) {
    const rf_surface *surface = &s->surfaces->surface.at[s->beam->surface];
    for (uint32_t i = 0; i < rf_leaf_count(leaf); i++) {
        uint32_t item = s->bvh->item[rf_leaf_first(leaf) + i];
        rf_v2 flat;
        if (s->point && !(rf_beam_project(surface, s->beam->image, s->point[item], &flat) &&
                          rf_polygon_holds(corner, count, flat, s->surfaces->epsilon)))
            continue;
        uint32_t occluder = s->visitor->visit(s->visitor->context, item);
        if (occluder != RF_ABSENT) add_shadow(s, occluder);
    }
}

/* Walks the BVH with one slice of a window. Unless it is to `visit`, only says whether it meets any leaf. */
static bool cover_slice(search *s, const rf_v2 *corner, int count, int first, bool visit) {
    const rf_surface *surface = &s->surfaces->surface.at[s->beam->surface];
    const rf_bvh *bvh = s->bvh;
    rf_v3 image = s->beam->image;
    rf_apex apex = rf_apex_at(bvh, image);
    rf_vec8 rays;
    rf_cone cone;
    rf_cone_set(&cone, &apex, &rays, rf_window_rays(surface, image, corner, count, first, &rays), 1,
                RF_CONE_FAR);
    rf_cone_limit(&cone, &apex, rf_scale(surface->normal, -1 / rf_surface_height(surface, image)), 1);
    /* Each entry is a node and its lanes that are still to visit. */
    struct {
        const rf_node *node;
        unsigned lanes, shadows;
    } stack[RF_BVH_DEPTH];
    float entry[RF_LANES];
    stack[0].node = bvh->node;
    stack[0].lanes = rf_cone_lanes(&cone, bvh->node, entry);
    stack[0].shadows = 0;
    for (int top = 0; top >= 0;) {
        const rf_node *node = stack[top].node;
        if (stack[top].lanes && stack[top].shadows != s->shadows) stack[top].lanes &= ~shaded_lanes(s, node);
        stack[top].shadows = s->shadows;
        if (!stack[top].lanes) {
            top--;
            continue;
        }
        int32_t child = node->child[rf_first_lane(stack[top].lanes)];
        stack[top].lanes &= stack[top].lanes - 1;
        if (child >= 0) {
            stack[++top].node = &bvh->node[child];
            stack[top].lanes = rf_cone_lanes(&cone, &bvh->node[child], entry);
            stack[top].shadows = 0;
        } else if (!visit) return true;
        else visit_leaf(s, child, corner, (size_t)count);
    }
    return false;
}

static bool cover_bounds(search *s, bool visit) {
    const rf_beam *beam = s->beam;
    const rf_v2 bounds[4] = {{beam->low[0], beam->low[1]},
                             {beam->high[0], beam->low[1]},
                             {beam->high[0], beam->high[1]},
                             {beam->low[0], beam->high[1]}};
    return cover_slice(s, bounds, 4, 1, visit);
}

/* It leaves the shadows unset, which is quicker than an initialiser. */
static void start(search *s, const rf_surfaces *surfaces, const rf_beam *beam, const rf_bvh *bvh,
                  const rf_v3 *points, const rf_cover_visitor *visitor) {
    s->surfaces = surfaces;
    s->beam = beam;
    s->bvh = bvh;
    s->point = points;
    s->visitor = visitor;
    s->shadows = 0;
}

static void cover(const rf_surfaces *surfaces, const rf_beam *beam, const rf_bvh *bvh, const rf_v3 *points,
                  const rf_cover_visitor *visitor) {
    search s;
    start(&s, surfaces, beam, bvh, points, visitor);
    if (beam->windows > 1 && !cover_bounds(&s, false)) return;
    const rf_v2 *corner = beam->corner;
    for (uint32_t w = 0; w < beam->windows; corner += beam->size[w++])
        for (int first = 1; first + 1 < beam->size[w]; first += RF_LANES - 2)
            cover_slice(&s, corner, beam->size[w], first, true);
}

static void approach(const rf_surfaces *surfaces, const rf_beam *beam, const rf_bvh *bvh,
                     const rf_cover_visitor *visitor) {
    search s;
    start(&s, surfaces, beam, bvh, NULL, visitor);
    cover_bounds(&s, true);
}

const rf_cover_kernel RF_ISA_NAME(rf_cover) = {cover, approach};
