/* Building footprints in degrees, as map formats give them, and their extrusion onto a ground plane. */
#ifndef RF_IMPORT_FOOTPRINT_H
#define RF_IMPORT_FOOTPRINT_H

#include "import/load.h"
#include "scene/polygon.h"

/* What a building's tags say. Zero means that they do not say. */
typedef struct {
    bool building, not_building, unreadable;
    double height, levels, min_height, min_level;
    const char *wall, *roof; /* ITU names */
} rf_building_tags;

typedef struct {
    rf_building_tags tags;
    size_t first_ring, rings;
    bool cut; /* part of its outline is not in the file */
} rf_footprint;

typedef struct {
    RF_VEC(rf_place) place;
    RF_VEC(rf_ring) ring;
    RF_VEC(rf_footprint) footprint;
    bool bounded; /* whether the file states the extent of its map */
    rf_place south_west, north_east;
} rf_footprints;

void rf_building_tag(rf_building_tags *tags, const char *key, const char *value);
/* Metres from "12", "12,5 m", "40 ft" or 7'4". */
bool rf_parse_height(const char *text, double *metres);

/* Makes a ring of the places added since `first`. */
void rf_footprints_end_ring(rf_footprints *map, size_t first, bool hole);
bool rf_footprints_extrude(const rf_footprints *map, rf_scene *scene, const rf_source *source, rf_error *err);
void rf_footprints_free(rf_footprints *map);

#endif
