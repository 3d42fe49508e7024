/* The simplest use of the C interface: the reflections of one link. */
#include "interface/api/tracer.h"
#include "paths/exact/exact.h"

typedef struct {
    int order;
    double length;
    rf_v3 point[RF_MAX_ORDER];
} found_path;

struct rf_paths {
    RF_VEC(found_path) path;
};

static bool check_request(rf_v3 tx, rf_v3 rx, int min_order, int max_order, rf_error *err) {
    if (min_order < 0 || max_order < min_order || max_order > RF_MAX_ORDER)
        return rf_fail(err, "orders %d to %d are not a range within 0 to %d", min_order, max_order,
                       RF_MAX_ORDER);
    return rf_check_point(tx, err) && rf_check_point(rx, err);
}

static void keep(void *context, const rf_found *found) {
    rf_paths *paths = context;
    for (const rf_path *path = found->path; path < found->path + found->count; path++) {
        found_path kept = {.order = path->order, .length = rf_path_length(path)};
        rf_copy(kept.point, path->point, (size_t)path->order * sizeof(rf_v3));
        RF_PUSH(paths->path, kept);
    }
}

rf_paths *rf_tracer_find(rf_tracer *tracer, const double tx[3], const double rx[3], int min_order,
                         int max_order, rf_error *err) {
    rf_error unread;
    if (!err) err = &unread;
    rf_v3 from = {tx[0], tx[1], tx[2]}, to = {rx[0], rx[1], rx[2]};
    if (!check_request(from, to, min_order, max_order, err)) return NULL;
    rf_rules rules = rf_reflections_only(min_order, max_order);
    rf_space space = rf_space_open(tracer->tree_cache, tracer->scene, &rules, NULL);
    rf_paths *paths = rf_zalloc(1, sizeof *paths);
    rf_exact_search(&space, &(rf_link_span){1, &(uint64_t){0}, &from, .rx = &to}, (rf_exact_options){0},
                    (rf_sink){keep, .context = paths});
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
