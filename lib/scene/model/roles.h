/* What each facet is to a radio wave: ground, a roof, the wall of a shell. An object's stated role decides,
 * and geometry decides the rest. Every question about the ground and about indoors is answered here. */
#ifndef RF_SCENE_MODEL_ROLES_H
#define RF_SCENE_MODEL_ROLES_H

#include "scene/geom/query.h"
#include "scene/model/scene.h"

#define RF_THICKEST_WALL 0.5 /* metres: a closed body up to this thick is one wall */

enum {
    RF_FACET_GROUND = 1,
    RF_FACET_ROOF = 2,
    RF_FACET_UNEVEN = 4, /* ground between the creases of a terrain, which is no mirror */
    /* Only rf_scene_interiors gives these. */
    RF_FACET_BUILDING = 8,
    RF_FACET_SHELL = 16, /* of a building whose mesh has no rooms */
    RF_FACET_SOLID = 32, /* one face of a wall that is modelled as a closed body */
    RF_FACET_REVEAL = 64 /* an end of such a wall, or the side of an opening in it */
};

const rf_ground_facets *rf_scene_ground_facets(rf_scene *scene);
const rf_interiors *rf_scene_interiors(rf_scene *scene);
void rf_ground_facets_build(rf_ground_facets *out, rf_scene *scene);
void rf_interiors_build(rf_interiors *out, rf_scene *scene);

/* The z of the ground, or NaN where there is none. */
double rf_scene_ground(rf_scene *scene, double x, double y);
/* What a height over the ground is counted from. Beyond the ground, that is its nearest edge; in a scene with
 * none, the foot of the nearest building. */
double rf_scene_datum(rf_scene *scene, double x, double y);
/* Likewise, or the highest roof if there is one. */
double rf_scene_top(rf_scene *scene, double x, double y);
bool rf_is_underground(rf_scene *scene, rf_v3 point);

/* Whether a point is under a roof and within walls, or under the ground. `memory` only saves time, and may be
 * NULL. */
static inline bool rf_scene_is_indoors(rf_scene *scene, rf_v3 point, rf_sky_memory *memory) {
    return rf_is_indoors(rf_scene_mesh(scene), point, memory);
}

#endif
