/* A map's woods, trees and water. */
#ifndef RF_FILES_IMPORT_LAND_COVER_H
#define RF_FILES_IMPORT_LAND_COVER_H

#include "files/import/footprint.h"

/* `point` has the places of the cover in metres. Foliage stands on the scene's ground, and ends with it. None
 * is added within `except`, which may be NULL. */
void rf_add_vegetation(const rf_footprints *cover, const rf_v2 *point, const rf_rectangle *except,
                       rf_scene *scene);

/* Sets the flag of each node of a lattice that lies in water. The nodes lie row by row, `side` to a row, from
 * corner to corner of the area. */
void rf_mark_water(const rf_footprints *cover, const rf_v2 *point, rf_rectangle area, size_t side,
                   bool *water);

#endif
