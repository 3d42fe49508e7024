/* Ground from a lattice of heights, with as few triangles as a stated error allows. */
#ifndef RF_SCENE_MODEL_TERRAIN_H
#define RF_SCENE_MODEL_TERRAIN_H

#include "scene/model/lattice.h"

typedef struct {
    double error;         /* metres: no node is farther above or below the triangles */
    double shore_error;   /* metres in plan, to which a shore is followed */
    uint32_t land, water; /* materials */
} rf_terrain_style;

void rf_scene_add_terrain(rf_scene *scene, const rf_height_lattice *lattice, const rf_terrain_style *style);

/* Adds ground all round what the scene has over `inner`, and joins the two with no crack. `inner` lies more
 * than two cells within the lattice. The error grows with the distance from it. */
void rf_scene_surround_terrain(rf_scene *scene, rf_rectangle inner, const rf_height_lattice *lattice,
                               const rf_terrain_style *style);

#endif
