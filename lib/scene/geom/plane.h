/* Planes and straight edges. Compiles as C and as CUDA device code. */
#ifndef RF_SCENE_GEOM_PLANE_H
#define RF_SCENE_GEOM_PLANE_H

#include "scene/geom/vec.h"

/* The points p with normal . p = offset. The normal has length 1. */
typedef struct {
    rf_v3 normal;
    double offset;
} rf_plane;

RF_SHARED double rf_height(const rf_plane *plane, rf_v3 point) {
    return rf_dot(plane->normal, point) - plane->offset;
}

RF_SHARED rf_v3 rf_mirror(const rf_plane *plane, rf_v3 point) {
    return rf_step(point, -2 * rf_height(plane, point), plane->normal);
}

/* Where the way from a point to an image crosses a plane, given the heights of both over it. */
RF_SHARED rf_v3 rf_crossing(rf_v3 point, double height, rf_v3 image, double image_height) {
    return rf_step(point, height / (height - image_height), rf_sub(image, point));
}

typedef struct {
    rf_v3 start, along; /* `along` has length 1 */
    double length;
} rf_segment;

RF_SHARED rf_v3 rf_segment_at(const rf_segment *segment, double distance) {
    return rf_step(segment->start, distance, segment->along);
}

#endif
