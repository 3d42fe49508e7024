/* What the C interface tells of a scene's mesh and of points in it. */
#include "files/import/link_table.h"
#include "interface/api/results.h"
#include "interface/api/tracer.h"
#include "scene/geom/query.h"

rf_result *rf_tracer_mesh(rf_tracer *tracer) {
    const rf_scene *scene = tracer->scene;
    rf_result *result = rf_new_result();
    rf_columns_put(&result->columns, "vertices", (rf_npy){"<f8", 2, .shape = {scene->vertex.n, 3}},
                   scene->vertex.at);
    rf_columns_put(&result->columns, "triangles", (rf_npy){"<u4", 2, .shape = {scene->triangle.n, 3}},
                   scene->triangle.at);
    rf_columns_put(&result->columns, "name", (rf_npy){"|u1", 1, .shape = {strlen(scene->name)}}, scene->name);
    return result;
}

static bool check_points(const double *points, size_t count, rf_error *err) {
    for (size_t i = 0; i < count; i++)
        if (!rf_check_point(((const rf_v3 *)points)[i], err)) return false;
    return true;
}

rf_result *rf_tracer_indoors(rf_tracer *tracer, const double *points, size_t count, rf_error *err) {
    if (!check_points(points, count, err ? err : &(rf_error){{0}})) return NULL;
    rf_result *result = rf_new_result();
    bool *indoors = rf_columns_make(&result->columns, "indoors", (rf_npy){"|b1", 1, .shape = {count}});
    rf_find_indoors(rf_scene_mesh(tracer->scene), (const rf_v3 *)points, count, indoors);
    return result;
}

static bool to_degrees(const rf_scene *scene, rf_v3 *point, rf_error *err) {
    if (!scene->placed)
        return rf_fail(err, "latitude and longitude need a scene from a map, or one loaded with --origin");
    rf_place place = rf_scene_place_of(scene, (rf_v2){point->x, point->y});
    *point = rf_vec(place.latitude, place.longitude, point->z);
    return true;
}

rf_result *rf_tracer_degrees(rf_tracer *tracer, const double *points, size_t count, int back, rf_error *err) {
    rf_error unread;
    if (!err) err = &unread;
    if (!check_points(points, count, err)) return NULL;
    rf_result *result = rf_new_result();
    rf_v3 *point = rf_columns_make(&result->columns, "points", (rf_npy){"<f8", 2, .shape = {count, 3}});
    rf_copy(point, points, count * sizeof *point);
    for (size_t i = 0; i < count; i++) {
        if ((back ? rf_place_antenna : to_degrees)(tracer->scene, &point[i], err)) continue;
        rf_result_free(result);
        return NULL;
    }
    return result;
}
