#include "scene/model/geo.h"

#define EQUATOR 6378137.0
#define ECCENTRICITY2 6.69437999014e-3

/* Earth-centred coordinates, turned so that the origin's meridian lies in the x-z plane. */
static rf_v3 on_ellipsoid(double latitude, double longitude) {
    double s = sin(latitude), c = cos(latitude), radius = EQUATOR / sqrt(1 - ECCENTRICITY2 * s * s);
    return rf_vec(radius * c * cos(longitude), radius * c * sin(longitude), radius * (1 - ECCENTRICITY2) * s);
}

rf_v2 rf_geo_to_local(rf_place origin, rf_place place) {
    double latitude = origin.latitude * RF_DEGREE;
    rf_v3 d =
        rf_sub(on_ellipsoid(place.latitude * RF_DEGREE, (place.longitude - origin.longitude) * RF_DEGREE),
               on_ellipsoid(latitude, 0));
    return (rf_v2){d.y, d.z * cos(latitude) - d.x * sin(latitude)};
}

rf_place rf_geo_from_local(rf_place origin, rf_v2 point) {
    double latitude = origin.latitude * RF_DEGREE, segment = 1 / (1 - ECCENTRICITY2);
    rf_v3 up = {cos(latitude), 0, sin(latitude)};
    rf_v3 p = rf_add(on_ellipsoid(latitude, 0), rf_vec(-point.y * up.z, point.x, point.y * up.x));
    /* Drop from the plane to the ellipsoid: the nearer root of a quadratic. */
    double a = up.x * up.x + segment * up.z * up.z, b = p.x * up.x + segment * p.z * up.z;
    double c = p.x * p.x + p.y * p.y + segment * p.z * p.z - EQUATOR * EQUATOR;
    p = rf_step(p, -c / (b + sqrt(fmax(0, b * b - a * c))), up);
    return (rf_place){atan2(segment * p.z, hypot(p.x, p.y)) / RF_DEGREE,
                      remainder(origin.longitude + atan2(p.y, p.x) / RF_DEGREE, 360)};
}

rf_geo_box rf_geo_box_widened(rf_geo_box box, double metres) {
    double north = metres / EQUATOR / RF_DEGREE,
           east = north / fmax(cos(rf_geo_box_middle(box).latitude * RF_DEGREE), RF_DEGREE);
    return (rf_geo_box){box.west - east, box.south - north, box.east + east, box.north + north};
}

static double quadratic(const double term[RF_PROJECTION_TERMS], rf_v2 p) {
    return term[0] + term[1] * p.x + term[2] * p.y + term[3] * p.x * p.x + term[4] * p.x * p.y +
           term[5] * p.y * p.y;
}

rf_v2 rf_project(const rf_projection *projection, rf_v2 local) {
    return projection->system ? (rf_v2){quadratic(projection->x, local), quadratic(projection->y, local)}
                              : local;
}

/* The linear terms dominate, so a few steps with their inverse settle it. */
rf_v2 rf_unproject(const rf_projection *projection, rf_v2 point) {
    if (!projection->system) return point;
    const int steps = 6;
    const double *x = projection->x, *y = projection->y, determinant = x[1] * y[2] - x[2] * y[1];
    rf_v2 local = {0, 0};
    for (int step = 0; step < steps; step++) {
        rf_v2 reached = rf_project(projection, local), miss = {point.x - reached.x, point.y - reached.y};
        local.x += (y[2] * miss.x - x[2] * miss.y) / determinant;
        local.y += (x[1] * miss.y - y[1] * miss.x) / determinant;
    }
    return local;
}

/* By central differences. */
void rf_fit_quadratic(const double v[9], double reach, double term[RF_PROJECTION_TERMS]) {
    term[0] = v[4];
    term[1] = (v[5] - v[3]) / (2 * reach);
    term[2] = (v[7] - v[1]) / (2 * reach);
    term[3] = (v[5] + v[3] - 2 * v[4]) / (2 * reach * reach);
    term[4] = (v[8] - v[6] - v[2] + v[0]) / (4 * reach * reach);
    term[5] = (v[7] + v[1] - 2 * v[4]) / (2 * reach * reach);
}
