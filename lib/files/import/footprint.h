/* The features of a map in degrees, as map formats give them: buildings, trees, woods and water. */
#ifndef RF_FILES_IMPORT_FOOTPRINT_H
#define RF_FILES_IMPORT_FOOTPRINT_H

#include "files/import/source.h"
#include "files/import/tags.h"
#include "scene/model/polygon.h"

/* A single tree has a ring of one place, and a row of trees one that does not close. */
typedef struct {
    rf_building_tags tags;
    size_t first_ring, rings;
    bool cut; /* part of its outline is not in the file */
} rf_footprint;

typedef struct {
    RF_VEC(rf_place) place;
    RF_VEC(rf_ring) ring;
    RF_VEC(rf_footprint) footprint;
} rf_footprints;

/* Empty when zeroed. Land cover stands apart, since it moves neither the origin nor the bounds. */
typedef struct rf_town_features {
    rf_footprints buildings, cover;
    bool has_coast, has_city_model;
    size_t files;
    bool bounded; /* whether its one file states the extent of its map */
    rf_place south_west, north_east;
} rf_town_features;

/* Where a feature with these tags belongs, or NULL if it is of no use. */
rf_footprints *rf_town_layer(rf_town_features *map, const rf_building_tags *tags);
bool rf_footprint_reaches(const rf_footprints *layer, const rf_footprint *footprint, rf_geo_box box);
/* Makes a ring of the places added since `first`. */
void rf_footprints_end_ring(rf_footprints *layer, size_t first, bool hole);
/* Adds one file's features to those of the source, as far as they reach into its box, and frees them. */
bool rf_town_deliver(rf_town_features *map, const rf_source_file *source, rf_error *err);
void rf_town_features_free(rf_town_features *map);

#endif
