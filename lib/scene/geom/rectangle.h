/* Rectangles and segments of the plan. */
#ifndef RF_SCENE_GEOM_RECTANGLE_H
#define RF_SCENE_GEOM_RECTANGLE_H

#include "scene/geom/bvh.h"

typedef struct {
    rf_v2 low, high;
} rf_rectangle;

static inline bool rf_rectangle_holds(rf_rectangle r, rf_v2 p) {
    return p.x >= r.low.x && p.x <= r.high.x && p.y >= r.low.y && p.y <= r.high.y;
}

static inline rf_rectangle rf_rectangle_widened(rf_rectangle r, double metres) {
    return (rf_rectangle){{r.low.x - metres, r.low.y - metres}, {r.high.x + metres, r.high.y + metres}};
}

static inline rf_rectangle rf_plan_of(rf_box box) {
    return (rf_rectangle){{box.low.x, box.low.y}, {box.high.x, box.high.y}};
}

static inline double rf_distance_to_segment(rf_v2 p, rf_v2 a, rf_v2 b) {
    const rf_v2 way = {b.x - a.x, b.y - a.y};
    const double squared = way.x * way.x + way.y * way.y;
    const double share =
        squared > 0 ? rf_clamp(((p.x - a.x) * way.x + (p.y - a.y) * way.y) / squared, 0, 1) : 0;
    return hypot(a.x + share * way.x - p.x, a.y + share * way.y - p.y);
}

#endif
