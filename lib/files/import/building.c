#include "files/import/building.h"

#include "core/file.h"
#include "files/import/floor_plan.h"
#include "files/import/ifc.h"
#include "files/import/link_table.h"
#include "files/import/shapes.h"
#include "scene/model/change.h"
#include "scene/model/objects.h"
#include "scene/model/roles.h"

#define PROBES 24        /* a side, at which a town's building is tried for whether the new one covers it */
#define COVERED 0.25     /* the share of either, from which it gives way */
#define OVER_GROUND 0.02 /* metres, so that the ground floor is not the ground */

static bool is_model(const char *path) {
    return rf_has_suffix(path, ".ifc") || rf_has_suffix(path, ".ifczip");
}

static bool has_lines_alone(const char *path) {
    rf_shapes shapes = {0};
    rf_error unread;
    bool has = rf_read_shapes(path, &shapes, &unread);
    RF_EACH(const rf_shape, shape, shapes.shape) has &= !shape->is_area;
    rf_shapes_free(&shapes);
    return has;
}

bool rf_is_building_file(const char *path, const rf_load_options *options, bool is_alone) {
    if (is_model(path) || rf_has_suffix(path, ".dxf") || rf_looks_like_plan(path)) return true;
    const char *const others[] = {".obj", ".ply", ".xml", ".osm", ".pbf", ".gz", ".bz2"};
    bool may_be = options->layer_rules || options->storeys || options->storey_height > 0;
    for (size_t k = 0; k < RF_COUNT(others); k++) may_be &= !rf_has_suffix(path, others[k]);
    return may_be && (is_alone || has_lines_alone(path));
}

static bool move_into(rf_scene *town, rf_scene *building, const rf_load_options *options, rf_error *err) {
    const rf_v3 place = options->building_place;
    const double sine = sin(place.z * RF_DEGREE), cosine = cos(place.z * RF_DEGREE);
    if (!options->has_building_place &&
        !(building->placed && town->placed && rf_is_near_scene(town, building->origin)))
        return rf_fail(err, "%s: does not say where in this town it stands; give --building-at X,Y,YAW",
                       building->name);
    RF_EACH(rf_v3, v, building->vertex) {
        const rf_v2 moved =
            options->has_building_place
                ? (rf_v2){place.x + cosine * v->x - sine * v->y, place.y + sine * v->x + cosine * v->y}
                : rf_scene_point_at(town, rf_scene_place_of(building, (rf_v2){v->x, v->y}));
        *v = rf_vec(moved.x, moved.y, v->z);
    }
    return true;
}

static rf_v2 probe_of(rf_box box, int number) {
    const int row = number / PROBES;
    return (rf_v2){box.low.x + (box.high.x - box.low.x) * (number % PROBES + 0.5) / PROBES,
                   box.low.y + (box.high.y - box.low.y) * (row + 0.5) / PROBES};
}

/* Marks the town's buildings that give way. Returns the highest ground under the new one. */
static double clear_plot(rf_scene *town, rf_scene *building, rf_object_change *change) {
    const rf_box box = rf_scene_bounds(building);
    double *shared = rf_zalloc(town->object.n, sizeof *shared), area = 0, highest = -INFINITY;
    const double cell = (box.high.x - box.low.x) * (box.high.y - box.low.y) / (PROBES * PROBES);
    for (int i = 0; i < PROBES * PROBES; i++) {
        const rf_v2 at = probe_of(box, i);
        if (rf_span_at(rf_scene_mesh(building), at.x, at.y).facet == RF_ABSENT) continue;
        const rf_column_span span = rf_span_at(rf_scene_mesh(town), at.x, at.y);
        if (span.facet != RF_ABSENT) shared[town->object_of.at[span.top_facet]] += cell;
        highest = fmax(highest, rf_scene_datum(town, at.x, at.y));
        area += cell;
    }
    rf_box *bounds = rf_object_bounds(town);
    rf_bytes names = {0};
    for (size_t k = 0; k < town->object.n; k++) {
        const rf_v3 size = rf_sub(bounds[k].high, bounds[k].low);
        change[k].removed =
            town->object.at[k].role == RF_ROLE_BUILDING && shared[k] > COVERED * fmin(area, size.x * size.y);
        if (change[k].removed) rf_list_name(&names, town->object.at[k].name);
    }
    if (names.n) rf_inform("%s: stands in place of %s", building->name, names.at);
    free(names.at);
    free(bounds);
    free(shared);
    return isfinite(highest) ? highest : 0;
}

static rf_scene *stand_in_town(rf_scene *town, rf_scene *building, const rf_load_options *options,
                               rf_error *err) {
    if (!move_into(town, building, options, err)) return NULL;
    rf_scene *settled = rf_scene_with_objects(town);
    rf_object_change *change = rf_zalloc(settled->object.n, sizeof *change);
    const double ground = clear_plot(settled, building, change);
    rf_scene_forget_parts(building);
    RF_EACH(rf_v3, v, building->vertex) v->z += ground + OVER_GROUND;
    rf_scene *both = rf_scene_changed(settled, change, err);
    rf_scene_release(settled);
    free(change);
    if (!both) return NULL;
    rf_scene_forget_parts(both);
    rf_scene_begin_object(building, building->name, RF_ROLE_BUILDING);
    RF_RESIZE(building->object_of, building->triangle.n);
    RF_EACH(uint32_t, object, building->object_of) *object = building->current_object;
    rf_scene_drop_empty_objects(building);
    if (rf_scene_append(both, building, err)) return both;
    rf_scene_release(both);
    return NULL;
}

rf_scene *rf_add_building_file(rf_scene *town, const char *path, const rf_load_options *options,
                               rf_error *err) {
    rf_scene *building = rf_scene_new(strrchr(path, '/') ? strrchr(path, '/') + 1 : path);
    const bool ok = (is_model(path) ? rf_read_ifc(building, path, err)
                                    : rf_read_floor_plan(building, path, options, err)) &&
                    (rf_scene_check(building, err) || rf_fail_in(err, "%s", path));
    if (ok) rf_scene_clean(building);
    rf_scene *result = !ok    ? NULL
                       : town ? stand_in_town(town, building, options, err)
                              : rf_scene_retain(building);
    rf_scene_release(building);
    rf_scene_release(town);
    return result;
}
