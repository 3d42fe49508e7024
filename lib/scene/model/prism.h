/* A footprint as a building: upright walls under a roof. */
#ifndef RF_SCENE_MODEL_PRISM_H
#define RF_SCENE_MODEL_PRISM_H

#include "scene/model/polygon.h"
#include "scene/model/roof.h"

typedef struct {
    const rf_v2 *point;
    const rf_ring *ring;
    size_t rings;
    double bottom, top;
    uint32_t wall, roof;  /* materials */
    bool raised;          /* whether it has an underside */
    bool open;            /* a canopy: the roof alone */
    const rf_roof *shape; /* NULL for a flat roof */
    double rise;          /* from the eaves to the top */
} rf_prism;

/* False if the footprint has no area. */
bool rf_scene_add_prism(rf_scene *scene, const rf_prism *prism);

#endif
