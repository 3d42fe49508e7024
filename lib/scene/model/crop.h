/* Cutting a scene off at the sides of a rectangle in plan. */
#ifndef RF_SCENE_MODEL_CROP_H
#define RF_SCENE_MODEL_CROP_H

#include "scene/model/scene.h"

/* What the scene encloses at a cut is closed there with a wall. */
void rf_scene_crop(rf_scene *scene, rf_rectangle to);

#endif
