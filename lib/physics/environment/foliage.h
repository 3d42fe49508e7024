/* The loss in woods and trees: limit (1 - exp(-rate d / limit)) dB for d metres of foliage, after ITU-R
 * P.833. */
#ifndef RF_PHYSICS_ENVIRONMENT_FOLIAGE_H
#define RF_PHYSICS_ENVIRONMENT_FOLIAGE_H

#include "physics/field/record.h"
#include "physics/path/physics.h"
#include "scene/model/scene.h"

rf_foliage_law rf_foliage_law_at(const rf_physics *physics, double frequency);

/* How far a path runs in foliage. Where crowns overlap, a metre counts once. */
double rf_foliage_depth(rf_scene *scene, const rf_path *path);

#endif
