/* OpenStreetMap's nodes, ways and relations, from any of its formats, and their way to a map's features. */
#ifndef RF_FILES_IMPORT_OSM_H
#define RF_FILES_IMPORT_OSM_H

#include "files/import/footprint.h"

typedef enum { RF_OSM_NODE, RF_OSM_WAY, RF_OSM_RELATION } rf_osm_type;

typedef struct {
    int64_t way;
    bool inner;
} rf_osm_member;

/* One object as a reader has it. Zero it once; rf_osm_take empties it for the next. */
typedef struct {
    rf_osm_type type;
    int64_t id;
    rf_place place;               /* of a node */
    RF_VEC(int64_t) node;         /* of a way */
    RF_VEC(rf_place) node_place;  /* of each of those, if the way holds them itself */
    RF_VEC(rf_osm_member) member; /* of a relation */
    rf_building_tags tags;
    bool multipolygon, has_tags;
} rf_osm_object;

typedef struct rf_osm rf_osm;

void rf_osm_object_free(rf_osm_object *object);
void rf_osm_tag(rf_osm_object *object, const char *key, const char *value);
void rf_osm_take(rf_osm *osm, rf_osm_object *object);
void rf_osm_set_bounds(rf_osm *osm, rf_place south_west, rf_place north_east);
/* A node with no tags, as a way may hold in place. */
void rf_osm_take_node(rf_osm *osm, int64_t id, rf_place place);

/* Hands every object of a file to rf_osm_take. */
typedef bool rf_osm_walk(rf_osm *osm, rf_source_file *source, rf_error *err);

/* Delivers a file's features. Of one that `is_large`, only what reaches into the source's box is held, and it
 * is walked again for the rest of those outlines. That needs its nodes first and its relations last, each in
 * the order of their ids; any other is held whole. */
bool rf_osm_read(rf_source_file *source, rf_osm_walk *walk, bool is_large, rf_error *err);

#endif
