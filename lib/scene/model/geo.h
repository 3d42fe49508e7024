/* Between WGS 84 degrees and a scene's x and y. */
#ifndef RF_SCENE_MODEL_GEO_H
#define RF_SCENE_MODEL_GEO_H

#include "scene/geom/vec.h"

#include <stdbool.h>

#define RF_FARTHEST_PLACE                                                                                    \
    3.3e5 /* metres from a scene's origin, past which a place is taken for a mistake                         \
           */

typedef struct {
    double latitude, longitude;
} rf_place;

/* Degrees. The east may be less than the west, across 180 degrees. */
typedef struct {
    double west, south, east, north;
} rf_geo_box;

static inline bool rf_place_valid(rf_place place) {
    return fabs(place.latitude) <= 90 && fabs(place.longitude) <= 180;
}

/* Metres east (x) and north (y) on the plane that is tangent at an origin. */
rf_v2 rf_geo_to_local(rf_place origin, rf_place place);
rf_place rf_geo_from_local(rf_place origin, rf_v2 point);

static inline double rf_geo_box_width(rf_geo_box box) {
    return box.east >= box.west ? box.east - box.west : box.east - box.west + 360;
}

static inline rf_place rf_geo_box_middle(rf_geo_box box) {
    return (rf_place){(box.south + box.north) / 2, remainder(box.west + rf_geo_box_width(box) / 2, 360)};
}

static inline bool rf_geo_box_holds(rf_geo_box box, rf_place place) {
    return place.latitude >= box.south && place.latitude <= box.north &&
           fabs(remainder(place.longitude - rf_geo_box_middle(box).longitude, 360)) <=
               rf_geo_box_width(box) / 2;
}

/* The box with so many metres more on every side. */
rf_geo_box rf_geo_box_widened(rf_geo_box box, double metres);

#define RF_PROJECTION_TERMS 6 /* 1, e, n, e e, e n, n n */

/* For a scene that keeps the coordinates of a map projection: its x and y as quadratics in the metres east
 * (e) and north (n) of its origin. That is good to centimetres over a city, and needs no library to apply. */
typedef struct {
    char *system; /* such as "EPSG:7415"; NULL for a scene on the tangent plane */
    double unit;  /* the scene's metres in one unit of that system */
    double x[RF_PROJECTION_TERMS], y[RF_PROJECTION_TERMS];
} rf_projection;

rf_v2 rf_project(const rf_projection *projection, rf_v2 local);
rf_v2 rf_unproject(const rf_projection *projection, rf_v2 point);
/* The terms of a quadratic through three by three values, `reach` apart, row by row from the south-west. */
void rf_fit_quadratic(const double value[9], double reach, double term[RF_PROJECTION_TERMS]);

#endif
