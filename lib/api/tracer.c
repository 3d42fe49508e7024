#include "api/rayflow.h"

#include "scene/families.h"
#include "scene/load.h"
#include "search/exact.h"
#include "search/trace.h"

struct rf_tracer {
    rf_scene *scene;
    rf_forest *forest;
};

typedef struct {
    int order;
    double length;
    rf_v3 point[RF_MAX_ORDER];
} found_path;

struct rf_paths {
    RF_VEC(found_path) path;
};

const char *rf_version(void) {
    return RF_VERSION;
}

rf_tracer *rf_tracer_open(const char *scene, rf_error *err) {
    rf_error unread;
    if (!err) err = &unread;
    if (!rf_isa_check(err)) return NULL;
    rf_scene *loaded = strcmp(scene, "canyon") != 0
                           ? rf_scene_load(scene, &(rf_load_options){0}, err)
                           : rf_canyon(&(rf_canyon_options){0}, NULL, &(rf_region){0});
    if (!loaded) return NULL;
    rf_tracer *tracer = rf_alloc(1, sizeof *tracer);
    *tracer = (rf_tracer){loaded, rf_forest_new(RF_FOREST_MEGABYTES, 0)};
    return tracer;
}

void rf_tracer_close(rf_tracer *tracer) {
    if (!tracer) return;
    rf_forest_free(tracer->forest);
    rf_scene_release(tracer->scene);
    free(tracer);
}

static bool check_request(rf_v3 tx, rf_v3 rx, int min_order, int max_order, rf_error *err) {
    if (min_order < 0 || max_order < min_order || max_order > RF_MAX_ORDER)
        return rf_fail(err, "orders %d to %d are not a range within 0 to %d", min_order, max_order,
                       RF_MAX_ORDER);
    return (rf_point_valid(tx) && rf_point_valid(rx)) ||
           rf_fail(err, "coordinates must be finite and within %g m", RF_MAX_COORDINATE);
}

rf_paths *rf_tracer_find(rf_tracer *tracer, const double tx[3], const double rx[3], int min_order,
                         int max_order, rf_error *err) {
    rf_error unread;
    if (!err) err = &unread;
    rf_v3 from = {tx[0], tx[1], tx[2]}, to = {rx[0], rx[1], rx[2]};
    if (!check_request(from, to, min_order, max_order, err)) return NULL;
    rf_device cpu = rf_cpu_device();
    rf_batch *batch = rf_batch_new(tracer->scene);
    rf_batch_add_link(batch, 0, 0, from, to);
    rf_exact_search(tracer->forest, batch, min_order, max_order);
    rf_paths *paths =
        rf_batch_trace(batch, RF_VALIDATED, false, &cpu, err) ? rf_zalloc(1, sizeof *paths) : NULL;
    for (rf_cursor at = {0}; paths && at.path < batch->order.n;) {
        rf_path path = rf_batch_next(batch, &at);
        found_path found = {.order = path.order, .length = rf_path_length(from, to, path.order, path.point)};
        rf_copy(found.point, path.point, (size_t)path.order * sizeof(rf_v3));
        RF_PUSH(paths->path, found);
    }
    rf_batch_free(batch);
    return paths;
}

void rf_paths_free(rf_paths *paths) {
    if (paths) free(paths->path.at);
    free(paths);
}

size_t rf_paths_count(const rf_paths *paths) {
    return paths->path.n;
}

int rf_paths_order(const rf_paths *paths, size_t index) {
    return paths->path.at[index].order;
}

double rf_paths_length(const rf_paths *paths, size_t index) {
    return paths->path.at[index].length;
}

const double *rf_paths_points(const rf_paths *paths, size_t index) {
    return (const double *)paths->path.at[index].point;
}
