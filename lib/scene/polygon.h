/* Polygons into triangles, with GEOS for those that are concave, crossed or have holes. */
#ifndef RF_SCENE_POLYGON_H
#define RF_SCENE_POLYGON_H

#include "scene/scene.h"

/* Adds a face whose corners are vertices of the scene. A convex face becomes a fan from its first
 * corner. One with no area counts as dropped. */
void rf_scene_add_face(rf_scene *scene, const uint32_t *corner, size_t count, uint32_t material);

typedef struct {
    size_t first, count; /* in the points; the ring closes by itself */
    bool hole;
} rf_ring;

typedef struct {
    const rf_v2 *point;
    const rf_ring *ring;
    size_t rings;
    double bottom, top;
    uint32_t wall, roof; /* materials */
} rf_prism;

/* Adds walls, a flat roof and, above z = 0, an underside. Returns false if the footprint has no area. */
bool rf_scene_add_prism(rf_scene *scene, const rf_prism *prism);

/* Adds a quadrilateral with new vertices. */
void rf_scene_add_quad(rf_scene *scene, rf_v3 a, rf_v3 b, rf_v3 c, rf_v3 d, uint32_t material);
void rf_scene_add_ground(rf_scene *scene, rf_v2 low, rf_v2 high, double z, uint32_t material);

/* Cuts the scene off at the sides of a rectangle in plan. */
void rf_scene_crop(rf_scene *scene, rf_v2 low, rf_v2 high);

#endif
