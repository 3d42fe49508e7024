/* From a path's kinds and primitives to its points: the image method between the wedges, and Keller's law at
 * them. Compiles as C and as CUDA device code. */
#ifndef RF_PHYSICS_PATH_SOLVE_H
#define RF_PHYSICS_PATH_SOLVE_H

#include "physics/path/keller.h"
#include "physics/path/path.h"

/* Where the segment from an image to a target meets the facet. False if it does not. `in_corner` lets the
 * target lie in the facet's plane, as the next bounce does when the ray meets a corner exactly. */
RF_SHARED bool rf_meet(const rf_facet *facet, rf_v3 image, rf_v3 target, double epsilon, bool in_corner,
                       rf_v3 *point) {
    double from = rf_height(&facet->plane, image), to = rf_height(&facet->plane, target);
    if (from * to < 0) *point = rf_crossing(target, to, image, from);
    else if (in_corner && fabs(to) <= epsilon) *point = target;
    else return false;
    return rf_depth(facet, *point) >= -epsilon;
}

/* Whether interactions k and k + 1 are reflections on mirrors at a right angle. */
RF_SHARED bool rf_square_mirrors(const rf_mesh *mesh, const rf_path *path, int k) {
    return rf_path_has(path, k, RF_REFLECTION) && rf_path_has(path, k + 1, RF_REFLECTION) &&
           fabs(rf_dot(mesh->facet[path->facet[k]].plane.normal,
                       mesh->facet[path->facet[k + 1]].plane.normal)) <= RF_RIGHT_ANGLE;
}

RF_SHARED rf_v3 rf_image_in(const rf_mesh *mesh, const rf_path *path, int k, rf_v3 point) {
    return path->kind[k] == RF_REFLECTION ? rf_mirror(&mesh->facet[path->facet[k]].plane, point) : point;
}

/* Finds points `first` up to `end` backwards from the target. image[k] is the source as seen after
 * interaction k. False as soon as one misses its facet. */
RF_SHARED bool rf_path_unfold(const rf_mesh *mesh, const rf_path *path, int first, int end,
                              const rf_v3 *image, rf_v3 target, rf_v3 *points) {
    for (int k = end - 1; k >= first; k--) {
        if (!rf_meet(&mesh->facet[path->facet[k]], image[k], target, RF_EPSILON * mesh->metre,
                     rf_square_mirrors(mesh, path, k), &points[k]))
            return false;
        target = points[k];
    }
    return true;
}

/* Finds the points on the wedges, which are interactions `first` and `last`, or one if those are equal. */
RF_SHARED bool rf_path_diffract(const rf_mesh *mesh, const rf_path *path, int first, int last,
                                rf_v3 *points) {
    double epsilon = RF_EPSILON * mesh->metre, place[2];
    rf_v3 source = path->tx, target = path->rx;
    for (int k = 0; k < first; k++) source = rf_image_in(mesh, path, k, source);
    for (int k = path->order - 1; k > last; k--) target = rf_image_in(mesh, path, k, target);
    rf_segment near = rf_side_of(mesh, path->facet[first], path->side[first]),
               far = rf_side_of(mesh, path->facet[last], path->side[last]);
    rf_edge_pair pair = {rf_about(&near, source), rf_about(&far, target), near, far};
    for (int k = last - 1; k > first; k--)
        if (path->kind[k] == RF_REFLECTION)
            pair.second = rf_mirror_segment(&mesh->facet[path->facet[k]].plane, pair.second);
    if (first == last) place[0] = place[1] = rf_keller(pair.source, pair.target);
    else if (!rf_keller_pair(&pair, -epsilon, near.length + epsilon, RF_HULL_SLACK * epsilon, place))
        return false;
    if (!(place[1] >= -epsilon && place[1] <= far.length + epsilon)) return false;
    points[first] = rf_segment_at(&near, place[0]);
    points[last] = rf_segment_at(&far, place[1]);
    return true;
}

/* Writes the points; the path's own are not read. After a miss, those that it did not reach are zero. No law
 * fixes a point of scattering or of a rooftop leg, so only the search that chose one can give it. */
RF_SHARED rf_status rf_path_solve(const rf_mesh *mesh, const rf_path *path, rf_v3 *points) {
    int wedges = 0, first = 0, last = 0;
    bool fixed = true;
    for (int k = 0; k < path->order; k++) {
        points[k] = rf_vec(0, 0, 0);
        fixed &= path->kind[k] < RF_SCATTERING;
        if (path->kind[k] != RF_DIFFRACTION) continue;
        if (!wedges++) first = k;
        last = k;
    }
    if (!fixed || wedges > RF_MAX_DIFFRACTIONS ||
        (wedges && !rf_path_diffract(mesh, path, first, last, points)))
        return RF_PATH_MISS;
    rf_v3 image[RF_MAX_POINTS], source = path->tx;
    for (int k = 0, start = 0; k <= path->order; k++) {
        if (k < path->order && path->kind[k] != RF_DIFFRACTION) {
            image[k] = source = rf_image_in(mesh, path, k, source);
            continue;
        }
        source = k < path->order ? points[k] : path->rx;
        if (!rf_path_unfold(mesh, path, start, k, image, source, points)) return RF_PATH_MISS;
        start = k + 1;
    }
    return RF_PATH_OK;
}

/* The sequence of reflections with this number, among the N (N - 1)^(K - 1) that never repeat a facet at
 * once. Numbers follow the lexical order of the facets. */
RF_SHARED void rf_candidate_at(uint64_t number, uint32_t facet_count, int order, rf_route *route) {
    route->order = order;
    for (int k = order - 1; k > 0; k--) {
        rf_route_set(route, k, RF_REFLECTION, (uint32_t)(number % (facet_count - 1)), 0);
        number /= facet_count - 1;
    }
    if (order) rf_route_set(route, 0, RF_REFLECTION, (uint32_t)number, 0);
    for (int k = 1; k < order; k++) route->facet[k] += route->facet[k] >= route->facet[k - 1];
}

#endif
