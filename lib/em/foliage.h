/* The loss in woods and trees: limit (1 - exp(-rate d / limit)) dB for d metres of foliage, after ITU-R
 * P.833. */
#ifndef RF_EM_FOLIAGE_H
#define RF_EM_FOLIAGE_H

#include "path/path.h"
#include "path/physics.h"
#include "scene/scene.h"

typedef struct {
    double rate, limit; /* dB a metre, and dB */
} rf_foliage_law;

rf_foliage_law rf_foliage_law_at(const rf_physics *physics, double frequency);

/* How far a path runs in foliage. Where crowns overlap, a metre counts once. */
double rf_foliage_depth(rf_scene *scene, const rf_path *path);

static inline double rf_foliage_loss(rf_foliage_law law, double depth) {
    return law.limit * (1 - exp(-law.rate * depth / law.limit));
}

#endif
