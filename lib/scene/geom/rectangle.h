/* A rectangle of the plan. */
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

#endif
