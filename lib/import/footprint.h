/* Building footprints in degrees, as map formats give them, and their extrusion onto a ground plane. */
#ifndef RF_IMPORT_FOOTPRINT_H
#define RF_IMPORT_FOOTPRINT_H

#include "import/load.h"
#include "import/tags.h"
#include "scene/polygon.h"

typedef struct {
    rf_building_tags tags;
    size_t first_ring, rings;
    bool cut; /* part of its outline is not in the file */
} rf_footprint;

typedef struct rf_footprints {
    RF_VEC(rf_place) place;
    RF_VEC(rf_ring) ring;
    RF_VEC(rf_footprint) footprint;
    bool bounded; /* whether the file states the extent of its map */
    rf_place south_west, north_east;
} rf_footprints;

/* Makes a ring of the places added since `first`. */
void rf_footprints_end_ring(rf_footprints *map, size_t first, bool hole);
/* Buildings stand on whatever ground the scene has already. If it has none under the map, they get a
 * plane. */
bool rf_footprints_extrude(const rf_footprints *map, rf_scene *scene, const rf_source *source, rf_error *err);
/* Extrudes the map, or if the source gathers several, adds it to those. Then frees it. */
bool rf_footprints_deliver(rf_footprints *map, rf_scene *scene, const rf_source *source, rf_error *err);

void rf_footprints_free(rf_footprints *map);

#endif
