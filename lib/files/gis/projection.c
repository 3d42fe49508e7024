#include "files/gis/projection.h"

#include "files/gis/gdal.h"

#define REACH 1000.0     /* metres from the origin, at which the projection's terms are measured */
#define WORST_SCALE 0.01 /* by which a projection's metre may differ from one on the ground */

typedef struct {
    rf_scene *scene;
    double plan_unit, height_unit; /* in metres */
} job;

void rf_projection_scale(rf_projection *p, double factor) {
    p->unit *= factor;
    for (int k = 0; k < RF_PROJECTION_TERMS; k++) {
        p->x[k] *= factor;
        p->y[k] *= factor;
    }
}

static bool measure(const rf_gdal *gdal, void *context, rf_error *err) {
    job *j = context;
    rf_projection *p = &j->scene->projection;
    void *system = rf_gdal_system(gdal, p->system);
    if (!system) return rf_fail(err, "PROJ does not know its coordinate system, %s", p->system);
    bool projected = gdal->OSRIsProjected(system);
    void *to_degrees = projected ? rf_gdal_transformation(gdal, system, true) : NULL,
         *from_degrees = projected ? rf_gdal_transformation(gdal, system, false) : NULL;
    j->plan_unit = gdal->OSRGetTargetLinearUnits(system, "PROJCS", NULL);
    j->height_unit = rf_gdal_height_unit(gdal, system);
    gdal->OSRRelease(system);
    rf_box bounds = rf_scene_bounds(j->scene);
    double x[9] = {(bounds.low.x + bounds.high.x) / 2}, y[9] = {(bounds.low.y + bounds.high.y) / 2},
           sum = NAN;
    if (to_degrees && from_degrees) {
        rf_gdal_transform(gdal, to_degrees, 1, x, y);
        j->scene->origin = (rf_place){y[0], x[0]};
        for (int row = 0; row < 3; row++)
            for (int column = 0; column < 3; column++) {
                rf_place place =
                    rf_geo_from_local(j->scene->origin, (rf_v2){(column - 1) * REACH, (row - 1) * REACH});
                x[3 * row + column] = place.longitude;
                y[3 * row + column] = place.latitude;
            }
        rf_gdal_transform(gdal, from_degrees, RF_COUNT(x), x, y);
        rf_fit_quadratic(x, REACH, p->x);
        rf_fit_quadratic(y, REACH, p->y);
        sum = p->x[3] + p->x[4] + p->x[5];
    }
    if (to_degrees) gdal->OCTDestroyCoordinateTransformation(to_degrees);
    if (from_degrees) gdal->OCTDestroyCoordinateTransformation(from_degrees);
    if (!projected)
        return rf_fail(err, "%s is no map projection, so its coordinates are not metres east and north",
                       p->system);
    return isfinite(sum) || rf_fail(err, "its coordinates lie outside its coordinate system, %s", p->system);
}

bool rf_scene_georeference(rf_scene *scene, bool scales, rf_error *err) {
    job j = {.scene = scene};
    rf_projection *p = &scene->projection;
    p->unit = 1;
    if (!(scene->placed = rf_with_gdal(p->system, measure, &j, err))) {
        free(p->system);
        *p = (rf_projection){0};
        return false;
    }
    double metres_a_unit = 1 / sqrt(fabs(p->x[1] * p->y[2] - p->x[2] * p->y[1]));
    bool stretched = fabs(metres_a_unit / j.plan_unit - 1) > WORST_SCALE; /* as Web Mercator is */
    double factor = stretched ? metres_a_unit : j.plan_unit;
    if (scales || (factor == 1 && j.height_unit == 1)) return true;
    RF_EACH(rf_v3, v, scene->vertex) *v = rf_vec(v->x * factor, v->y * factor, v->z * j.height_unit);
    rf_projection_scale(p, factor);
    rf_warn("%s: %s is %s, so x and y were multiplied by %.7g and z by %.7g to make metres; give antennas in "
            "those, or in degrees",
            scene->name, p->system, stretched ? "not true to scale" : "in feet or another unit", factor,
            j.height_unit);
    return true;
}

typedef struct {
    const char *system;
    rf_place *place;
    size_t count;
    double *height_unit;
} conversion;

static bool convert(const rf_gdal *gdal, void *context, rf_error *err) {
    const conversion *c = context;
    void *system = rf_gdal_system(gdal, c->system);
    void *to_degrees = system ? rf_gdal_transformation(gdal, system, true) : NULL;
    if (system) *c->height_unit = rf_gdal_height_unit(gdal, system);
    if (system) gdal->OSRRelease(system);
    if (!to_degrees) return rf_fail(err, "PROJ does not know its coordinate system, %s", c->system);
    bool ok = true;
    for (size_t i = 0; ok && i < c->count; i++) {
        rf_place *p = &c->place[i];
        rf_gdal_transform(gdal, to_degrees, 1, &p->longitude, &p->latitude);
        ok = rf_place_valid(*p) ||
             rf_fail(err, "its coordinates lie outside its coordinate system, %s", c->system);
    }
    gdal->OCTDestroyCoordinateTransformation(to_degrees);
    return ok;
}

bool rf_places_from_system(const char *system, rf_place *place, size_t count, double *height_unit,
                           rf_error *err) {
    return rf_with_gdal(system, convert, &(conversion){system, place, count, height_unit}, err);
}
