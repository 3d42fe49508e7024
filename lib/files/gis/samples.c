#include "files/gis/samples.h"

#include "files/gis/raster.h"

typedef struct {
    const char *path;
    const rf_scene *scene;
    const rf_v3 *point;
    size_t count;
    float *value;
} sampling;

static rf_box find_cells(const rf_gdal *gdal, const rf_raster *raster, const sampling *s, double *x,
                         double *y) {
    const bool by_degrees = s->scene->placed && raster->from_degrees;
    const double *affine = raster->to_cell;
    for (size_t i = 0; i < s->count; i++) {
        const rf_v2 p = {s->point[i].x, s->point[i].y};
        const rf_place place = by_degrees ? rf_scene_place_of(s->scene, p) : (rf_place){0};
        x[i] = by_degrees ? place.longitude : affine[0] + affine[1] * p.x + affine[2] * p.y;
        y[i] = by_degrees ? place.latitude : affine[3] + affine[4] * p.x + affine[5] * p.y;
    }
    if (by_degrees) rf_raster_cells_at(gdal, raster, s->count, x, y);
    rf_box cells = rf_box_empty();
    for (size_t i = 0; i < s->count; i++)
        if (isfinite(x[i] + y[i])) rf_box_grow(&cells, rf_vec(x[i], y[i], 0));
    return cells;
}

static float value_at(const rf_raster_window *w, double column, double row) {
    const double across = (column - w->first[0]) / w->span[0], down = (row - w->first[1]) / w->span[1];
    if (!w->value || !(across >= 0 && across < 1 && down >= 0 && down < 1)) return NAN;
    return w->value[(size_t)(down * w->size[1]) * (size_t)w->size[0] + (size_t)(across * w->size[0])];
}

static bool sample(const rf_gdal *gdal, void *context, rf_error *err) {
    const sampling *s = context;
    rf_raster raster;
    rf_raster_window window = {.value = NULL};
    double *x = rf_alloc(s->count, 2 * sizeof *x), *y = x + s->count;
    bool ok = rf_raster_open(gdal, s->path, s->scene->projection.system, &raster, err) || raster.has_own_plan;
    if (ok && !s->scene->placed && gdal->GDALGetSpatialRef(raster.dataset) && raster.from_degrees)
        ok = rf_fail(err, "%s: has a place on the Earth, but the scene has none; give scenegen --origin",
                     s->path);
    ok = ok && rf_raster_read(gdal, &raster, find_cells(gdal, &raster, s, x, y), &window, err);
    for (size_t i = 0; ok && i < s->count; i++) s->value[i] = value_at(&window, x[i], y[i]);
    rf_raster_close(gdal, &raster);
    free(window.value);
    free(x);
    return ok;
}

bool rf_sample_raster(const char *path, const rf_scene *scene, const rf_v3 *points, size_t count,
                      float *values, rf_error *err) {
    sampling s = {path, scene, points, .count = count};
    s.value = values;
    return rf_with_gdal(path, sample, &s, err);
}
