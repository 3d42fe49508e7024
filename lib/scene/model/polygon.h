/* Polygons into triangles, with GEOS for those that are concave, crossed or have holes. */
#ifndef RF_SCENE_MODEL_POLYGON_H
#define RF_SCENE_MODEL_POLYGON_H

#include "scene/model/ring.h"
#include "scene/model/scene.h"

/* Adds a face whose corners are vertices of the scene. A convex face becomes a fan from its first
 * corner. One with no area counts as dropped. */
void rf_scene_add_face(rf_scene *scene, const uint32_t *corner, size_t count, uint32_t material);

/* Likewise with holes. Their corners follow those of the first ring, which is the outer one. */
void rf_scene_add_rings(rf_scene *scene, const uint32_t *corner, const rf_ring *ring, size_t rings,
                        uint32_t material);

uint32_t rf_scene_add_vertex(rf_scene *scene, rf_v3 point);
void rf_scene_add_fan(rf_scene *scene, const uint32_t *corner, size_t count, uint32_t material);

/* Adds a quadrilateral with new vertices. */
void rf_scene_add_quad(rf_scene *scene, rf_v3 a, rf_v3 b, rf_v3 c, rf_v3 d, uint32_t material);
void rf_scene_add_ground(rf_scene *scene, rf_v2 low, rf_v2 high, double z, uint32_t material);

#endif
