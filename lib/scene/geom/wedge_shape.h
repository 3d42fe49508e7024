/* A wedge's faces and angles. Compiles as C and as CUDA device code. */
#ifndef RF_SCENE_GEOM_WEDGE_SHAPE_H
#define RF_SCENE_GEOM_WEDGE_SHAPE_H

#include "scene/geom/tolerance.h"
#include "scene/geom/vec.h"

/* The free sector runs anticlockwise about `along`, from face 0 to face 1. */
typedef struct {
    rf_v3 along, face[2]; /* unit vectors; each face's points away from the edge */
    uint32_t facet[2];
} rf_wedge;

/* Into the free sector. */
RF_SHARED rf_v3 rf_wedge_normal(const rf_wedge *wedge, int face) {
    return face ? rf_cross(wedge->face[1], wedge->along) : rf_cross(wedge->along, wedge->face[0]);
}

/* Whether it is the free end of a thin wall. */
RF_SHARED bool rf_wedge_is_thin(const rf_wedge *wedge) {
    return rf_dot(wedge->face[0], wedge->face[1]) > 1 - RF_PARALLEL * RF_PARALLEL / 2;
}

/* The angle of the free sector. */
RF_SHARED double rf_wedge_opening(const rf_wedge *wedge) {
    return 2 * RF_PI - atan2(fabs(rf_dot(rf_wedge_normal(wedge, 0), wedge->face[1])),
                             rf_dot(wedge->face[0], wedge->face[1]));
}

/* Whether an offset from the edge lies in a face, to this tolerance. */
RF_SHARED bool rf_wedge_runs_along(const rf_wedge *wedge, int face, rf_v3 offset, double tolerance) {
    return fabs(rf_dot(rf_wedge_normal(wedge, face), offset)) <= tolerance &&
           rf_dot(wedge->face[face], offset) > 0;
}

#endif
