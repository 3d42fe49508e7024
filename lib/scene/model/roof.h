/* The shape of a roof over a footprint: the lowest of a few sloping planes. */
#ifndef RF_SCENE_MODEL_ROOF_H
#define RF_SCENE_MODEL_ROOF_H

#include <stdbool.h>
#include <stddef.h>

#include "scene/geom/vec.h"

#define RF_MAX_ROOF_PLANES 32

typedef enum { RF_FLAT, RF_GABLED, RF_HIPPED, RF_PYRAMIDAL, RF_SKILLION } rf_roof_shape;

/* Zero for a flat roof. */
typedef struct {
    rf_roof_shape shape;
    bool across;    /* whether the ridge runs across the footprint's length */
    bool faces;     /* whether `bearing` says where it slopes down to */
    bool roughly;   /* and only as a point of the compass, so that the nearest side is meant */
    double bearing; /* degrees clockwise from north */
} rf_roof_style;

/* Each plane's height is rate . (p - origin) + level: 0 at the eaves, and 1 at the top. */
typedef struct {
    int planes;
    rf_v2 origin, rate[RF_MAX_ROOF_PLANES];
    double level[RF_MAX_ROOF_PLANES];
    double run;  /* metres in plan from the eaves to the top */
    bool fitted; /* whether the footprint is too irregular for it, so that it is that of a simpler outline */
} rf_roof;

rf_roof rf_roof_over(const rf_v2 *outline, size_t count, const rf_roof_style *style);

static inline double rf_roof_plane_at(const rf_roof *roof, int k, rf_v2 p) {
    return roof->rate[k].x * (p.x - roof->origin.x) + roof->rate[k].y * (p.y - roof->origin.y) +
           roof->level[k];
}

double rf_roof_at(const rf_roof *roof, rf_v2 p);

/* The convex part of a large square in which plane k is the lowest. Returns its corners' count. */
size_t rf_roof_face(const rf_roof *roof, int k, rf_v2 corner[RF_MAX_ROOF_PLANES + 4]);

#endif
