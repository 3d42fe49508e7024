#include "scene/geom/edge_views.h"

#include "core/random.h"

#define BOX_CORNERS 8
#define PAIRS_AN_EDGE 16
#define MOST_PAIRS ((size_t)1 << 20)
#define SIGHT_BITS 2

/* An edge, and the corners of something convex that it may see. */
typedef struct {
    rf_v3 end[2];
    const rf_v3 *corner;
    uint32_t corners;
} sight_lines;

void rf_edge_views_build(rf_edge_views *views, const rf_edges *edges, const rf_surfaces *surfaces) {
    size_t pairs = 1;
    while (pairs < RF_MIN(PAIRS_AN_EDGE * edges->edge.n, MOST_PAIRS)) pairs *= 2;
    *views = (rf_edge_views){edges,
                             surfaces,
                             INFINITY,
                             rf_zalloc(edges->edge.n, sizeof *views->of),
                             .pair = rf_zalloc(pairs, sizeof *views->pair),
                             .pair_mask = pairs - 1};
    RF_EACH(const rf_v3, corner, surfaces->corner) views->lowest = RF_MIN(views->lowest, corner->z);
}

void rf_edge_views_free(rf_edge_views *views) {
    for (size_t i = 0; views->kept && i < views->edges->edge.n; i++) free(views->of[i]);
    free((void *)views->of);
    free((void *)views->pair);
}

static double height_over(const rf_polygon *polygon, rf_v3 point) {
    return rf_dot(polygon->normal, rf_sub(point, polygon->origin));
}

/* Whether the rays from a point to some others all pass inside a polygon's sides. `height` is the point's. */
static bool pass_inside(const rf_surfaces *surfaces, const rf_polygon *polygon, rf_v3 from, double height,
                        const rf_v3 *to, uint32_t count) {
    const rf_v3 *corner = surfaces->corner.at + polygon->first;
    const double slack = RF_HULL_SLACK * surfaces->epsilon * fabs(height);
    for (uint32_t k = 0, last = polygon->count - 1; k < polygon->count; last = k++) {
        const rf_v3 side = rf_sub(corner[k], corner[last]);
        const rf_v3 inward = rf_scale(rf_cross(rf_sub(from, corner[k]), side), copysign(1, height));
        for (uint32_t i = 0; i < count; i++)
            if (rf_dot(inward, rf_sub(to[i], corner[k])) < -slack * rf_norm1(side)) return false;
    }
    return true;
}

/* Both ends of every ray must be clear of the occluder's plane. */
static bool stops_all(const rf_surfaces *surfaces, uint32_t occluder, const sight_lines *lines) {
    const rf_polygon *polygon = &surfaces->polygon.at[occluder];
    const double clear = 2 * RF_SAME_WALL / RF_EPSILON * surfaces->epsilon;
    const double height[2] = {height_over(polygon, lines->end[0]), height_over(polygon, lines->end[1])};
    const double side = copysign(1, height[0]);
    if (side * height[0] < clear || side * height[1] < clear) return false;
    for (uint32_t k = 0; k < lines->corners; k++)
        if (side * height_over(polygon, lines->corner[k]) > -clear) return false;
    return pass_inside(surfaces, polygon, lines->end[0], height[0], lines->corner, lines->corners) &&
           pass_inside(surfaces, polygon, lines->end[1], height[1], lines->corner, lines->corners);
}

static void put_first(uint32_t recent[RF_RECENT_OCCLUDERS], size_t place, uint32_t occluder) {
    for (; place; place--) recent[place] = recent[place - 1];
    recent[0] = occluder;
}

/* The recent occluders only save time: the walk would come upon them too. */
static bool is_hidden(const rf_surfaces *surfaces, const sight_lines *lines,
                      uint32_t recent[RF_RECENT_OCCLUDERS]) {
    for (size_t i = 0; i < RF_RECENT_OCCLUDERS; i++) {
        if (!stops_all(surfaces, recent[i], lines)) continue;
        put_first(recent, i, recent[i]);
        return true;
    }
    /* The highest ray has the fewest polygons in its way. */
    rf_v3 top = lines->corner[0];
    for (uint32_t k = 1; k < lines->corners; k++)
        if (lines->corner[k].z > top.z) top = lines->corner[k];
    rf_walk walk;
    rf_walk_start(&walk, &surfaces->bvh, lines->end[lines->end[1].z > lines->end[0].z], top);
    for (int32_t leaf; (leaf = rf_walk_next(&walk, &surfaces->bvh));) {
        if (!rf_leaf_count(leaf) || !stops_all(surfaces, rf_leaf_first(leaf), lines)) continue;
        put_first(recent, RF_RECENT_OCCLUDERS - 1, rf_leaf_first(leaf));
        return true;
    }
    return false;
}

/* A box is rounded outwards, but no wall hides what is under its foot. So it is cut off at the ground. */
static void corners_of_box(const rf_edge_views *views, const rf_node *node, int lane,
                           rf_v3 corner[BOX_CORNERS]) {
    for (int k = 0; k < BOX_CORNERS; k++) {
        rf_v3 local = {node->bound[k & 1][lane], node->bound[2 + (k >> 1 & 1)][lane],
                       node->bound[5 - (k >> 2)][lane]};
        corner[k] = rf_add(views->surfaces->bvh.origin, local);
        corner[k].z = RF_MAX(corner[k].z, views->lowest);
    }
}

static sight_lines lines_from(const rf_edge *edge) {
    return (sight_lines){
        .end = {rf_segment_at(&edge->line, edge->low), rf_segment_at(&edge->line, edge->high)}};
}

static unsigned hidden_children(const rf_edge_views *views, const rf_edge *edge, const rf_node *node,
                                unsigned children, uint32_t recent[RF_RECENT_OCCLUDERS]) {
    const rf_surfaces *surfaces = views->surfaces;
    sight_lines lines = lines_from(edge);
    rf_v3 box[BOX_CORNERS];
    unsigned hidden = 0;
    for (; children; children &= children - 1) {
        unsigned lane = rf_first_lane(children);
        if (node->child[lane] >= 0) {
            corners_of_box(views, node, (int)lane, box);
            lines.corner = box;
            lines.corners = BOX_CORNERS;
        } else {
            const rf_polygon *polygon = &surfaces->polygon.at[rf_leaf_first(node->child[lane])];
            lines.corner = surfaces->corner.at + polygon->first;
            lines.corners = polygon->count;
        }
        hidden |= (unsigned)is_hidden(surfaces, &lines, recent) << lane;
    }
    return hidden;
}

/* NULL if there is no room for it. */
static rf_edge_view *view_of(rf_edge_views *views, uint32_t edge) {
    rf_edge_view *view = views->of[edge];
    size_t bytes = sizeof *view + views->surfaces->bvh.nodes * sizeof *view->node;
    if (view || views->kept * bytes > (size_t)RF_EDGE_VIEW_MEGABYTES << 20) return view;
    rf_edge_view *fresh = rf_zalloc(1, bytes);
    if (!atomic_compare_exchange_strong(&views->of[edge], &view, fresh)) {
        free(fresh);
        return view;
    }
    views->kept++;
    return fresh;
}

unsigned rf_edge_may_see(rf_edge_views *views, uint32_t edge, int32_t node, unsigned children) {
    unsigned untested;
    children = rf_edge_recalls(views, edge, node, children, &untested);
    if (!untested) return children;
    rf_edge_view *view = view_of(views, edge);
    uint32_t recent[RF_RECENT_OCCLUDERS] = {0};
    for (size_t i = 0; view && i < RF_RECENT_OCCLUDERS; i++)
        recent[i] = atomic_load_explicit(&view->occluder[i], memory_order_relaxed);
    unsigned hidden = hidden_children(views, &views->edges->edge.at[edge], &views->surfaces->bvh.node[node],
                                      untested, recent);
    for (size_t i = 0; view && i < RF_RECENT_OCCLUDERS; i++)
        atomic_store_explicit(&view->occluder[i], recent[i], memory_order_relaxed);
    if (view)
        atomic_fetch_or_explicit(&view->node[node], (uint16_t)(untested | hidden << RF_LANES),
                                 memory_order_relaxed);
    return children & ~hidden;
}

/* The same either way round. Its lowest bits are left for what is known. */
static uint64_t name_of_pair(const rf_edge_views *views, uint32_t one, uint32_t other) {
    return ((uint64_t)RF_MIN(one, other) * views->edges->edge.n + RF_MAX(one, other)) << SIGHT_BITS;
}

rf_edges_sight rf_edges_recall(const rf_edge_views *views, uint32_t one, uint32_t other) {
    const uint64_t name = name_of_pair(views, one, other);
    const uint64_t known =
        name ^ atomic_load_explicit(&views->pair[rf_mix(name) & views->pair_mask], memory_order_relaxed);
    return known >> SIGHT_BITS ? RF_EDGES_UNTESTED : (rf_edges_sight)known;
}

/* A leg along a face may touch the rim of what stands in that face, and still be valid. */
static bool may_run_along(const rf_edge_views *views, const rf_edge *edge, const rf_v3 other_end[2]) {
    const double reach = 2 * RF_SAME_WALL / RF_EPSILON * views->surfaces->epsilon;
    for (int face = 0; face < 2; face++)
        for (int k = 0; k < 2; k++)
            if (fabs(rf_dot(rf_wedge_normal(&edge->wedge, face), rf_sub(other_end[k], edge->line.start))) <=
                reach)
                return true;
    return false;
}

void rf_edges_test(rf_edge_views *views, uint32_t one, uint32_t other) {
    const rf_edge *edge = views->edges->edge.at;
    const sight_lines back = lines_from(&edge[other]);
    sight_lines lines = lines_from(&edge[one]);
    lines.corner = back.end;
    lines.corners = 2;
    uint32_t recent[RF_RECENT_OCCLUDERS] = {0};
    const bool hidden = !may_run_along(views, &edge[one], back.end) &&
                        !may_run_along(views, &edge[other], lines.end) &&
                        is_hidden(views->surfaces, &lines, recent);
    const uint64_t name = name_of_pair(views, one, other);
    atomic_store_explicit(&views->pair[rf_mix(name) & views->pair_mask],
                          name | (hidden ? RF_EDGES_HIDDEN : RF_EDGES_MAY_MEET), memory_order_relaxed);
}
