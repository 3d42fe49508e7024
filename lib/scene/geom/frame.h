/* A link's canonical frame, in which the transmitter is at the origin and the receiver at (0, 0, 1). */
#ifndef RF_SCENE_GEOM_FRAME_H
#define RF_SCENE_GEOM_FRAME_H

#include "scene/geom/vec.h"

typedef struct {
    rf_v3 u, v, w;
    double scale; /* the link's length */
} rf_frame;

/* A vertical link takes x for u. A link of no length keeps the scene's axes and scale. */
static inline rf_frame rf_frame_of(rf_v3 tx, rf_v3 rx) {
    double length = rf_distance(tx, rx);
    if (length < 1e-9) return (rf_frame){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, 1};
    rf_v3 w = rf_unit(rf_sub(rx, tx)), side = rf_cross(w, rf_vec(0, 0, 1));
    rf_v3 u = rf_norm(side) < 1e-12 ? rf_vec(1, 0, 0) : rf_unit(side);
    return (rf_frame){u, rf_cross(w, u), w, length};
}

static inline rf_v3 rf_frame_apply(const rf_frame *frame, rf_v3 tx, rf_v3 point) {
    rf_v3 d = rf_scale(rf_sub(point, tx), 1 / frame->scale);
    return rf_vec(rf_dot(frame->u, d), rf_dot(frame->v, d), rf_dot(frame->w, d));
}

/* The x, y and z of a body after yaw, pitch and roll in degrees: about z, then the new y, then the new x. */
static inline void rf_turned_axes(rf_v3 degrees, rf_v3 axis[3]) {
    rf_v3 turn = rf_scale(degrees, RF_DEGREE);
    rf_v3 ahead = {cos(turn.x), sin(turn.x), 0}, left = {-ahead.y, ahead.x, 0}, up = {0, 0, 1};
    axis[0] = rf_step(rf_scale(ahead, cos(turn.y)), -sin(turn.y), up);
    axis[1] = rf_step(rf_scale(left, cos(turn.z)), sin(turn.z), rf_cross(axis[0], left));
    axis[2] = rf_cross(axis[0], axis[1]);
}

#endif
