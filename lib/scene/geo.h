/* Between WGS 84 degrees and metres east (x) and north (y) on the plane tangent at an origin. */
#ifndef RF_SCENE_GEO_H
#define RF_SCENE_GEO_H

#include "geom/vec.h"

typedef struct {
    double latitude, longitude;
} rf_place;

static inline bool rf_place_valid(rf_place place) {
    return fabs(place.latitude) <= 90 && fabs(place.longitude) <= 180;
}

rf_v2 rf_geo_to_local(rf_place origin, rf_place place);
rf_place rf_geo_from_local(rf_place origin, rf_v2 point);

#endif
