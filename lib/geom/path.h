/* One path: the image method, and the tests that make it valid. Compiles as C and as CUDA device code. */
#ifndef RF_GEOM_PATH_H
#define RF_GEOM_PATH_H

#include "core/limits.h"
#include "geom/ray.h"

/* Stored in streams: never renumber. */
typedef enum {
    RF_PATH_OK,
    RF_PATH_MISS,
    RF_PATH_SIDE,
    RF_PATH_BLOCKED,
    RF_PATH_REPEAT,
    RF_PATH_EDGE,
    RF_PATH_STATUSES
} rf_status;

/* Where the segment from an image to a target meets the facet. False if it does not. */
RF_SHARED bool rf_meet(const rf_facet *facet, rf_v3 image, rf_v3 target, double epsilon, rf_v3 *point) {
    double from = rf_height(&facet->plane, image), to = rf_height(&facet->plane, target);
    if (!(from * to < 0)) return false;
    *point = rf_step(target, to / (to - from), rf_sub(image, target));
    return rf_depth(facet, *point) >= -epsilon;
}

/* image[k] is the transmitter mirrored in facets 0 to k. */
RF_SHARED void rf_path_images(const rf_mesh *mesh, rf_v3 tx, const uint32_t *facets, int order,
                              rf_v3 *image) {
    for (int k = 0; k < order; k++)
        image[k] = rf_mirror(&mesh->facet[facets[k]].plane, k ? image[k - 1] : tx);
}

/* Finds the bounces backwards from the receiver. False as soon as one misses its facet. */
RF_SHARED bool rf_path_unfold(const rf_mesh *mesh, const rf_v3 *image, rf_v3 rx, const uint32_t *facets,
                              int order, rf_v3 *points) {
    for (int k = order - 1; k >= 0; k--) {
        if (!rf_meet(&mesh->facet[facets[k]], image[k], rx, RF_EPSILON * mesh->metre, &points[k]))
            return false;
        rx = points[k];
    }
    return true;
}

/* The image method. After a miss, the bounces that it did not reach are zero. */
RF_SHARED rf_status rf_path_trace(const rf_mesh *mesh, rf_v3 tx, rf_v3 rx, const uint32_t *facets, int order,
                                  rf_v3 *points) {
    rf_v3 image[RF_MAX_ORDER];
    rf_path_images(mesh, tx, facets, order, image);
    for (int k = 0; k < order; k++) points[k] = rf_vec(0, 0, 0);
    return rf_path_unfold(mesh, image, rx, facets, order, points) ? RF_PATH_OK : RF_PATH_MISS;
}

/* Whether the surface ends at a point on a facet's edge. A bounce on a seam reflects, and one on the
 * rim does not: so every valid path has valid rays all around it, and no beam can miss it. */
RF_SHARED bool rf_on_rim(const rf_mesh *mesh, const rf_facet *facet, rf_v3 point) {
    rf_v3 normal = facet->plane.normal, lift = rf_scale(normal, 3 * RF_EPSILON * mesh->metre);
    rf_v3 arm =
        rf_scale(rf_step(rf_scale(facet->edge[0].normal, 0.8), 0.6, rf_cross(normal, facet->edge[0].normal)),
                 RF_RIM * mesh->metre);
    for (int k = 0; k < 4; k++, arm = rf_cross(normal, arm)) {
        rf_v3 probe = rf_add(point, arm);
        if (!rf_blocked(mesh, rf_add(probe, lift), rf_sub(probe, lift), NULL)) return true;
    }
    return false;
}

/* Tests a traced path: sides, then edges, then occlusion. */
RF_SHARED rf_status rf_path_check(const rf_mesh *mesh, rf_v3 tx, rf_v3 rx, const uint32_t *facets, int order,
                                  const rf_v3 *points) {
    double epsilon = RF_EPSILON * mesh->metre, shortest = RF_SHORTEST_LEG * mesh->metre;
    rf_bounce bounce[RF_MAX_ORDER];
    if (rf_distance(order ? points[order - 1] : tx, rx) < shortest) return RF_PATH_EDGE;
    for (int k = 0; k < order; k++) {
        const rf_facet *facet = &mesh->facet[facets[k]];
        rf_v3 previous = k ? points[k - 1] : tx, next = k + 1 < order ? points[k + 1] : rx;
        double before = rf_height(&facet->plane, previous), side = before < 0 ? -1 : 1;
        double depth = rf_depth(facet, points[k]);
        if (depth < -2 * epsilon || fabs(rf_height(&facet->plane, points[k])) > RF_RIM * mesh->metre)
            return RF_PATH_MISS;
        if (side * before <= epsilon || side * rf_height(&facet->plane, next) <= epsilon) return RF_PATH_SIDE;
        if (rf_distance(previous, points[k]) < shortest ||
            (depth <= epsilon && rf_on_rim(mesh, facet, points[k])))
            return RF_PATH_EDGE;
        bounce[k].mirror.normal = rf_scale(facet->plane.normal, side);
        bounce[k].mirror.offset = facet->plane.offset * side;
        bounce[k].next = next;
    }
    for (int k = order; k >= 0; k--)
        if (rf_blocked(mesh, k ? points[k - 1] : tx, k < order ? points[k] : rx,
                       k < order ? &bounce[k] : NULL))
            return RF_PATH_BLOCKED;
    return RF_PATH_OK;
}

RF_SHARED double rf_path_length(rf_v3 tx, rf_v3 rx, int order, const rf_v3 *points) {
    double length = 0;
    for (int k = 0; k < order; k++) length += rf_distance(k ? points[k - 1] : tx, points[k]);
    return length + rf_distance(order ? points[order - 1] : tx, rx);
}

RF_SHARED bool rf_path_same(const rf_v3 *a, const rf_v3 *b, int order, double metre) {
    for (int k = 0; k < order; k++) {
        rf_v3 gap = rf_sub(a[k], b[k]);
        if (rf_dot(gap, gap) > RF_SAME_POINT * RF_SAME_POINT * metre * metre) return false;
    }
    return true;
}

/* The candidate with this number, among the N (N - 1)^(K - 1) that never repeat a facet at once.
 * Numbers follow the lexical order of the facets. */
RF_SHARED void rf_candidate_at(uint64_t number, uint32_t facet_count, int order, uint32_t *facets) {
    for (int k = order - 1; k > 0; k--) {
        facets[k] = (uint32_t)(number % (facet_count - 1));
        number /= facet_count - 1;
    }
    if (order) facets[0] = (uint32_t)number;
    for (int k = 1; k < order; k++) facets[k] += facets[k] >= facets[k - 1];
}

#endif
