/* What the rays that a segment diffracts may reach: the leaves of a BVH, and the polygons that may turn them
 * toward a second wedge. */
#ifndef RF_WEDGE_WEDGE_VIEW_H
#define RF_WEDGE_WEDGE_VIEW_H

#include "beam/shaft.h"
#include "wedge/wedge_pairs.h"

/* Visits the leaves of a BVH that the rays of a segment may reach. */
typedef struct {
    const rf_bvh *bvh;
    const rf_lit_segment *from;
    const rf_shaft *shaft; /* may be NULL */
    const rf_wedge *wedge; /* likewise */
    int32_t stack[RF_BVH_DEPTH * RF_LANES];
    int top;
} rf_cone_walk;

static inline void rf_cone_walk_start(rf_cone_walk *w, const rf_bvh *bvh, const rf_lit_segment *from,
                                      const rf_shaft *shaft, const rf_wedge *wedge) {
    w->bvh = bvh;
    w->from = from;
    w->shaft = shaft;
    w->wedge = wedge;
    w->stack[0] = 0;
    w->top = bvh->items > 0;
}

/* 0 at the end. */
static inline int32_t rf_cone_walk_leaf(rf_cone_walk *w) {
    while (w->top) {
        int32_t child = w->stack[--w->top];
        if (child < 0) return child;
        const rf_node *node = &w->bvh->node[child];
        for (int lane = 0; lane < RF_LANES; lane++) {
            rf_v3 centre, half, along = w->from->along;
            rf_child_box(w->bvh, node, lane, &centre, &half);
            if (!(half.x >= 0) || (w->shaft && !rf_shaft_meets(w->shaft, centre, half))) continue;
            double radius = rf_norm(half),
                   axial = fabs(along.x * half.x) + fabs(along.y * half.y) + fabs(along.z * half.z);
            if (rf_lit_segment_reaches(w->from, centre, axial, radius) &&
                !(w->wedge && rf_wedge_hides(w->wedge, rf_sub(centre, w->from->centre), radius)))
                w->stack[w->top++] = node->child[lane];
        }
    }
    return 0;
}

/* What is known of the polygons, as seen from one edge. Empty when zeroed. */
typedef struct {
    uint32_t edge;
    uint8_t *known;
} rf_wedge_view;

/* Replaces `out` by the polygons that a segment of an edge may light. The view forgets any other edge. Free
 * `known` when done. */
void rf_wedge_view_list(rf_wedge_view *view, const rf_space *space, uint32_t edge,
                        const rf_lit_segment *segment, rf_indices *out);

static inline rf_lit_segment rf_lit_segment_mirrored(const rf_surface *surface, rf_lit_segment segment) {
    segment.centre = rf_surface_mirror(surface, segment.centre);
    segment.along = rf_reflected(segment.along, surface->normal);
    return segment;
}

/* The rays through a polygon from the part of a segment's image that is on one side of it, -1 or 1. False if
 * no part is. */
bool rf_image_shaft(const rf_space *space, const rf_polygon *polygon, const rf_lit_segment *image, int side,
                    rf_shaft *shaft);

#endif
