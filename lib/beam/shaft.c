#include "beam/shaft.h"

#include "geom/ray.h"

static double height_over(const rf_polygon *polygon, rf_v3 point) {
    return rf_dot(polygon->normal, rf_sub(point, polygon->origin));
}

static rf_plane plane_through(rf_v3 normal, rf_v3 point, double slack) {
    return (rf_plane){normal, rf_dot(normal, point) - slack};
}

rf_shaft rf_shaft_through(const rf_surfaces *surfaces, const rf_polygon *polygon, const rf_v3 end[2]) {
    const rf_v3 *corner = surfaces->corner.at + polygon->first;
    double side = copysign(1, height_over(polygon, end[0])),
           slack = RF_SAME_WALL / RF_EPSILON * surfaces->epsilon;
    rf_shaft shaft = {{plane_through(rf_scale(polygon->normal, -side), polygon->origin, 0)}, 1};
    for (uint32_t k = 0, last = polygon->count - 1; k < polygon->count; last = k++) {
        rf_v3 edge = rf_scale(rf_sub(corner[k], corner[last]), side),
              normal = rf_cross(rf_sub(end[0], corner[k]), edge);
        /* The end that lies farther in throws its rays farther out. */
        if (rf_dot(normal, rf_sub(end[1], corner[k])) > 0) normal = rf_cross(rf_sub(end[1], corner[k]), edge);
        shaft.plane[shaft.planes++] = plane_through(rf_unit(normal), corner[k], slack);
    }
    return shaft;
}

/* Whether a segment goes through a polygon, with both ends clear of its plane. `side` is that of `from`. */
static bool pierces(const rf_surfaces *surfaces, const rf_polygon *polygon, double side, rf_v3 from,
                    rf_v3 to) {
    double clear = 2 * RF_SAME_WALL / RF_EPSILON * surfaces->epsilon;
    if (side * height_over(polygon, from) < clear || side * height_over(polygon, to) > -clear) return false;
    const rf_v3 *corner = surfaces->corner.at + polygon->first;
    rf_v3 point = rf_crossing(from, height_over(polygon, from), to, height_over(polygon, to));
    for (uint32_t k = 0, last = polygon->count - 1; k < polygon->count; last = k++) {
        rf_v3 edge = rf_sub(corner[k], corner[last]);
        if (rf_dot(rf_cross(edge, rf_sub(point, corner[last])), polygon->normal) <
            -RF_HULL_SLACK * surfaces->epsilon * rf_norm1(edge))
            return false;
    }
    return true;
}

/* The ray from `from` to `to` is one of those that must be stopped, and is tried first. */
static bool hides(const rf_surfaces *surfaces, uint32_t hider, const rf_polygon *polygon, const rf_v3 end[2],
                  rf_v3 from, rf_v3 to) {
    const rf_v3 *corner = surfaces->corner.at + polygon->first;
    const rf_polygon *other = &surfaces->polygon.at[hider];
    double side = copysign(1, height_over(other, from));
    bool stopped = pierces(surfaces, other, side, from, to);
    for (uint32_t k = 0; stopped && k < 2 * polygon->count; k++)
        stopped = pierces(surfaces, other, side, end[k % 2], corner[k / 2]);
    return stopped;
}

static void put_first(rf_occluders *recent, size_t place, uint32_t hider) {
    for (; place; place--) recent->polygon[place] = recent->polygon[place - 1];
    recent->polygon[0] = hider;
}

bool rf_polygon_is_hidden(const rf_surfaces *surfaces, const rf_polygon *polygon, const rf_v3 end[2],
                          rf_occluders *recent) {
    /* The highest ray has the fewest polygons in its way. */
    const rf_v3 *corner = surfaces->corner.at + polygon->first;
    rf_v3 from = end[end[1].z > end[0].z], to = corner[0];
    for (uint32_t k = 1; k < polygon->count; k++) to = corner[k].z > to.z ? corner[k] : to;
    for (size_t i = 0; i < RF_COUNT(recent->polygon); i++) {
        if (!hides(surfaces, recent->polygon[i], polygon, end, from, to)) continue;
        put_first(recent, i, recent->polygon[i]);
        return true;
    }
    rf_walk walk;
    rf_walk_start(&walk, &surfaces->bvh, from, to);
    for (int32_t leaf; (leaf = rf_walk_next(&walk, &surfaces->bvh));) {
        if (!rf_leaf_count(leaf) || !hides(surfaces, rf_leaf_first(leaf), polygon, end, from, to)) continue;
        put_first(recent, RF_COUNT(recent->polygon) - 1, rf_leaf_first(leaf));
        return true;
    }
    return false;
}
