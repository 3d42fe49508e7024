/* A scene's ground, with its land and its water. */
#ifndef RF_FILES_IMPORT_GROUND_BUILDER_H
#define RF_FILES_IMPORT_GROUND_BUILDER_H

#include "files/import/footprint.h"
#include "scene/model/lattice.h"

#define RF_GROUND_MARGIN 100 /* metres of ground beyond a map */
#define RF_FLAT_LATTICE 257  /* nodes a side, for the shores of a level ground */

/* Everything is borrowed. */
typedef struct {
    const rf_source_file *source; /* with the map */
    const rf_v2 *cover;           /* the places of its land cover, in metres */
    bool is_surveyed;             /* whether the heights are a raster's */
} rf_ground_source;

/* Fills the lattice's voids, finds its water, and meshes it: all of it, or with `inner` what lies round that.
 */
void rf_add_ground(rf_scene *scene, const rf_ground_source *from, rf_height_lattice *lattice,
                   const rf_rectangle *inner);

/* For a city model of buildings alone: a ground through their feet. */
void rf_add_ground_under_buildings(rf_scene *scene, const rf_source_file *source);

#endif
