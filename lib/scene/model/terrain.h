/* Ground from a lattice of heights, with as few triangles as a stated error allows. */
#ifndef RF_SCENE_MODEL_TERRAIN_H
#define RF_SCENE_MODEL_TERRAIN_H

#include "scene/model/scene.h"

/* The nodes lie row by row, from corner to corner of the area. `side` is a power of two, plus one. */
typedef struct {
    rf_rectangle area;
    size_t side;
    float *height;
    bool *water;
} rf_height_lattice;

/* No node is farther than `error` metres above or below the triangles. A shore is followed to `shore_error`
 * metres in plan. */
void rf_scene_add_terrain(rf_scene *scene, const rf_height_lattice *lattice, double error, double shore_error,
                          uint32_t land, uint32_t water);

#endif
