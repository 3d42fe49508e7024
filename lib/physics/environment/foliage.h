/* The loss in woods and trees: limit (1 - exp(-rate d / limit)) dB for d metres of foliage, after ITU-R
 * P.833. */
#ifndef RF_PHYSICS_ENVIRONMENT_FOLIAGE_H
#define RF_PHYSICS_ENVIRONMENT_FOLIAGE_H

#include "physics/field/record.h"
#include "physics/path/physics.h"
#include "scene/model/scene.h"

rf_foliage_law rf_foliage_law_at(const rf_physics *physics, double frequency);

/* The metres of foliage that would lose as much as a path does, through the trees and over them as over a
 * knife edge. Where crowns overlap, a metre counts once. */
double rf_foliage_depth(rf_scene *scene, rf_foliage_law law, double wavelength, const rf_path *path);

/* The lowest and the highest foliage over a point of the plan; NaN if there is none. */
void rf_foliage_span(rf_scene *scene, rf_v2 at, double span[2]);

#endif
