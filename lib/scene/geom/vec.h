/* Points and vectors, in metres. Compiles as C and as CUDA device code. */
#ifndef RF_SCENE_GEOM_VEC_H
#define RF_SCENE_GEOM_VEC_H

#include "core/shared.h"

#include <math.h>

#define RF_PI 3.14159265358979323846
#define RF_DEGREE (RF_PI / 180)

typedef struct {
    double x, y, z;
} rf_v3;

typedef struct {
    double x, y;
} rf_v2;

RF_SHARED rf_v3 rf_vec(double x, double y, double z) {
    rf_v3 v = {x, y, z};
    return v;
}

RF_SHARED rf_v3 rf_add(rf_v3 a, rf_v3 b) {
    return rf_vec(a.x + b.x, a.y + b.y, a.z + b.z);
}

RF_SHARED rf_v3 rf_sub(rf_v3 a, rf_v3 b) {
    return rf_vec(a.x - b.x, a.y - b.y, a.z - b.z);
}

RF_SHARED rf_v3 rf_scale(rf_v3 a, double s) {
    return rf_vec(a.x * s, a.y * s, a.z * s);
}

/* a + s b */
RF_SHARED rf_v3 rf_step(rf_v3 a, double s, rf_v3 b) {
    return rf_add(a, rf_scale(b, s));
}

RF_SHARED double rf_dot(rf_v3 a, rf_v3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

RF_SHARED rf_v3 rf_cross(rf_v3 a, rf_v3 b) {
    return rf_vec(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

RF_SHARED double rf_norm(rf_v3 a) {
    return sqrt(rf_dot(a, a));
}

RF_SHARED double rf_norm1(rf_v3 a) {
    return fabs(a.x) + fabs(a.y) + fabs(a.z);
}

RF_SHARED double rf_distance(rf_v3 a, rf_v3 b) {
    return rf_norm(rf_sub(a, b));
}

/* Zero stays zero. */
RF_SHARED rf_v3 rf_unit(rf_v3 a) {
    double length = rf_norm(a);
    return length > 0 ? rf_scale(a, 1 / length) : a;
}

RF_SHARED rf_v3 rf_lower(rf_v3 a, rf_v3 b) {
    return rf_vec(a.x < b.x ? a.x : b.x, a.y < b.y ? a.y : b.y, a.z < b.z ? a.z : b.z);
}

RF_SHARED rf_v3 rf_upper(rf_v3 a, rf_v3 b) {
    return rf_vec(a.x > b.x ? a.x : b.x, a.y > b.y ? a.y : b.y, a.z > b.z ? a.z : b.z);
}

RF_SHARED bool rf_same(rf_v3 a, rf_v3 b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

/* A unit vector at right angles to a unit vector. */
RF_SHARED rf_v3 rf_across(rf_v3 n) {
    return rf_unit(fabs(n.z) < 0.9 ? rf_vec(-n.y, n.x, 0) : rf_vec(n.z, 0, -n.x));
}

/* Twice the area of a triangle, positive if it turns anticlockwise. */
RF_SHARED double rf_turn(rf_v2 a, rf_v2 b, rf_v2 c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

RF_SHARED rf_v3 rf_negated(rf_v3 a) {
    return rf_vec(-a.x, -a.y, -a.z);
}

/* A direction after a mirror with this unit normal. */
RF_SHARED rf_v3 rf_reflected(rf_v3 direction, rf_v3 normal) {
    return rf_step(direction, -2 * rf_dot(direction, normal), normal);
}

RF_SHARED double rf_clamp(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
}

#endif
