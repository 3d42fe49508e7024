/* The kinds of building in generated towns. Each stands on a lot: four corners, anticlockwise. */
#ifndef RF_SCENE_GENERATE_BUILDINGS_H
#define RF_SCENE_GENERATE_BUILDINGS_H

#include "core/random.h"
#include "scene/model/scene.h"

typedef struct {
    rf_v2 corner[4];
} rf_lot;

/* The point at (s, t) in [0, 1]^2; s runs from corner 0 to corner 1. */
rf_v2 rf_lot_point(const rf_lot *lot, double s, double t);
rf_lot rf_lot_part(const rf_lot *lot, double s0, double t0, double s1, double t1);
/* The lot's mean length along s, and along t. */
rf_v2 rf_lot_size(const rf_lot *lot);

/* Each is `height` metres to the eaves. */
void rf_build_house(rf_scene *scene, rf_rng *rng, const rf_lot *lot, double height); /* gabled or hipped */
void rf_build_flat(rf_scene *scene, rf_rng *rng, const rf_lot *lot,
                   double height); /* a box, L, U or stepped front */
void rf_build_courtyard(rf_scene *scene, rf_rng *rng, const rf_lot *lot, double height); /* around a hole */
void rf_build_tower(rf_scene *scene, rf_rng *rng, const rf_lot *lot,
                    double height); /* set back, or round with a spire */
void rf_build_steeple(rf_scene *scene, rf_rng *rng, const rf_lot *lot,
                      double height); /* a shaft with turrets, a lantern and a dome */
void rf_build_onion_tower(rf_scene *scene, rf_rng *rng, const rf_lot *lot,
                          double height); /* a shaft under one or two bulbs of metal */
void rf_build_rooms(rf_scene *scene, rf_rng *rng, const rf_lot *lot,
                    double height); /* hollow, with doors and partitions */

#endif
