/* Convex polygons in a plane, with anticlockwise corners. */
#ifndef RF_SCENE_GEOM_HULL_H
#define RF_SCENE_GEOM_HULL_H

#include "scene/geom/vec.h"

/* Writes the convex hull to `hull`, which has room for count + 1 corners, and returns its size.
 * Reorders `points`. Corners within `tolerance` of the line of their neighbours are left out. */
size_t rf_hull(rf_v2 *points, size_t count, double tolerance, rf_v2 *hull);

/* Drops points that lie well inside the hull, at little cost, and returns a lower bound on its area. */
double rf_hull_thin(rf_v2 *points, size_t *count);

static inline double rf_polygon_area(const rf_v2 *corner, size_t count) {
    double twice = 0;
    for (size_t k = 2; k < count; k++) twice += rf_turn(corner[0], corner[k - 1], corner[k]);
    return twice / 2;
}

static inline rf_v2 rf_polygon_centre(const rf_v2 *corner, size_t count) {
    rf_v2 sum = {0, 0};
    double twice = 0;
    for (size_t k = 2; k < count; k++) {
        double part = rf_turn(corner[0], corner[k - 1], corner[k]);
        sum.x += part * (corner[0].x + corner[k - 1].x + corner[k].x);
        sum.y += part * (corner[0].y + corner[k - 1].y + corner[k].y);
        twice += part;
    }
    return (rf_v2){sum.x / (3 * twice), sum.y / (3 * twice)};
}

/* True inside the polygon, and at least up to `tolerance` outside its edges. */
static inline bool rf_polygon_holds(const rf_v2 *corner, size_t count, rf_v2 point, double tolerance) {
    for (size_t k = 0, last = count - 1; k < count; last = k++) {
        rf_v2 a = corner[last], b = corner[k];
        if (rf_turn(a, b, point) < -tolerance * (fabs(b.x - a.x) + fabs(b.y - a.y) + 0.01)) return false;
    }
    return true;
}

#define RF_CLIP_CORNERS 16 /* the most that rf_polygon_clip takes and gives */
/* Writes the part of a polygon that is in a rectangle, and returns its size. */
size_t rf_polygon_clip(const rf_v2 *corner, size_t count, rf_v2 low, rf_v2 high, rf_v2 out[RF_CLIP_CORNERS]);

#endif
