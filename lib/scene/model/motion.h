/* Objects that move: where each is at some times, and the scene at any of those. */
#ifndef RF_SCENE_MODEL_MOTION_H
#define RF_SCENE_MODEL_MOTION_H

#include "scene/model/change.h"

/* One object at one time. Between two, it moves evenly; before its first and after its last it stands still.
 */
typedef struct {
    uint32_t object;
    double time; /* seconds */
    rf_object_change change;
} rf_pose;

/* Empty when zeroed. */
typedef struct {
    rf_scene *scene; /* as it is loaded, with its objects settled */
    RF_VEC(rf_pose) pose;
    RF_VEC(double) time; /* the distinct ones, in order */
} rf_motion;

/* Call after the last pose. Fails if an object has two at one time. */
bool rf_motion_settle(rf_motion *motion, rf_error *err);

/* A new scene. An object whose pose states no velocity gets that of its way to the next. */
rf_scene *rf_motion_scene(const rf_motion *motion, size_t step, rf_error *err);
void rf_motion_free(rf_motion *motion);

#endif
