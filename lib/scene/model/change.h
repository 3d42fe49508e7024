/* A scene with some of its objects moved, turned, removed or remade. */
#ifndef RF_SCENE_MODEL_CHANGE_H
#define RF_SCENE_MODEL_CHANGE_H

#include "scene/model/scene.h"

/* All zero changes nothing. */
typedef struct {
    rf_v3 turn;   /* yaw, pitch and roll in degrees, about the object's foot */
    rf_v3 offset; /* metres, after that */
    bool has_velocity, removed;
    rf_v3 velocity;
    rf_v3 spin;           /* radians a second about each axis, through its foot; with the velocity */
    const char *material; /* one of the scene's, or as the right side of --material; may be NULL */
} rf_object_change;

/* The middle of an object's bounds in plan, at their bottom. */
static inline rf_v3 rf_foot_of(rf_box bounds) {
    return rf_vec((bounds.low.x + bounds.high.x) / 2, (bounds.low.y + bounds.high.y) / 2, bounds.low.z);
}

/* Adds the object of this name; or if there is none, those that it matches with shell wildcards. Fails if it
 * adds none. */
bool rf_find_objects(const rf_scene *scene, const char *name, rf_indices *found, rf_error *err);

/* A new scene. The old one has its objects settled, and `change` has an item for each. */
rf_scene *rf_scene_changed(const rf_scene *scene, const rf_object_change *change, rf_error *err);

/* Builds a scene's BVHs now, so that a changed one that has kept all of its triangles can take over their
 * shape. */
void rf_scene_lend_trees(rf_scene *scene, rf_scene *changed);

#endif
