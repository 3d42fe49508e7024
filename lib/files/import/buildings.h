/* From footprints and their tags to buildings, as Simple 3D Buildings has it. */
#ifndef RF_FILES_IMPORT_BUILDINGS_H
#define RF_FILES_IMPORT_BUILDINGS_H

#include "files/import/footprint.h"
#include "scene/model/lattice.h"

/* `point` has the map's places in metres. `terrain` may have no triangles. On one that is `surveyed`, from a
 * raster, no roof is left in the slope. `surface` gives the heights that tags do not, and may be NULL. */
void rf_add_buildings(const rf_footprints *map, const rf_v2 *point, rf_scene *terrain, bool surveyed,
                      const rf_height_lattice *surface, rf_scene *scene, const rf_source_file *source);

#endif
