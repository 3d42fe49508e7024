/* A scene's named objects and their roles. Vegetation is a volume, and has no facets. */
#ifndef RF_SCENE_MODEL_OBJECT_H
#define RF_SCENE_MODEL_OBJECT_H

#include "core/memory.h"
#include "scene/geom/bvh.h"

#include <stdbool.h>

/* Stored in streams: never renumber. A file that does not say leaves a role unstated, and
 * rf_scene_settle_objects works it out. */
typedef enum {
    RF_ROLE_GROUND,
    RF_ROLE_BUILDING,
    RF_ROLE_VEGETATION,
    RF_ROLE_OTHER,
    RF_ROLE_UNSTATED
} rf_role;

#define RF_ROLE_WORDS "ground|building|vegetation|other"
extern const char *const rf_role_names[RF_ROLE_UNSTATED];

#define RF_LEVEL_HEIGHT 3.0 /* metres, of a storey that nothing states */

/* Of a shell. Zero if its file does not say. */
typedef struct {
    double first, height; /* the z of its lowest floor, and the metres to each next one */
} rf_storeys;

typedef struct {
    char *name; /* empty for the facets that their file gives no name */
    rf_role role;
    bool no_rooms; /* known to be a shell, as an extruded footprint is */
    rf_storeys storeys;
    rf_v3 velocity;    /* metres a second */
    rf_v3 spin, pivot; /* radians a second about each axis, through that point */
} rf_object;

static inline bool rf_object_moves(const rf_object *object) {
    return rf_norm1(object->velocity) + rf_norm1(object->spin) > 0;
}

static inline rf_v3 rf_velocity_at(const rf_object *object, rf_v3 point) {
    return rf_add(object->velocity, rf_cross(object->spin, rf_sub(point, object->pivot)));
}

/* An upright prism of foliage under a triangle. Prisms may overlap. */
typedef struct {
    rf_v3 top[3];
    double bottom;
} rf_foliage_prism;

#endif
