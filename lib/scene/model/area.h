/* Areas in a plane that may be concave, crossed or have holes, over GEOS. */
#ifndef RF_SCENE_MODEL_AREA_H
#define RF_SCENE_MODEL_AREA_H

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include "scene/model/ring.h"
#include "scene/model/scene.h"

typedef GEOSContextHandle_t rf_geos;
typedef RF_VEC(rf_v2) rf_plan_points;

/* The area inside a ring, even if the ring touches or crosses itself. May be NULL, which all of these
 * accept. */
GEOSGeometry *rf_area_of(rf_geos geos, const rf_v2 *point, size_t count);
/* That of ring `outer`, without the smaller rings that are holes. A larger one is a courtyard that it stands
 * in. */
GEOSGeometry *rf_area_with_holes(rf_geos geos, const rf_v2 *point, const rf_ring *ring, size_t rings,
                                 size_t outer);
void rf_area_free(rf_geos geos, GEOSGeometry *geometry);

typedef void rf_polygon_visitor(rf_geos geos, const GEOSGeometry *polygon, void *data);
void rf_each_polygon(rf_geos geos, const GEOSGeometry *geometry, rf_polygon_visitor *visit, void *data);

void rf_append_ring(rf_geos geos, const GEOSGeometry *ring, rf_plan_points *out);
/* Appends three points for each triangle to an rf_plan_points. */
rf_polygon_visitor rf_triangulate;

#endif
