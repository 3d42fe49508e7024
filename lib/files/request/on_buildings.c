#include "files/request/on_buildings.h"

#include "core/limits.h"
#include "core/quantile.h"
#include "scene/model/floors.h"

#define PROBES 40000     /* of the area, for roofs */
#define POLE 4.0         /* metres, from a roof to its antennas */
#define ROOM_ON_ROOF 1.5 /* metres each way, over which a roof may rise or fall by as much */
#define LOWEST_ROOF 3.0
#define UNDER_CEILING 0.2 /* metres */
#define HIGHEST_CEILING 4.0
#define CLEAR_OF_WALLS 0.3
#define BEFORE_FACADE 0.5

static bool has_room_on_roof(rf_scene *scene, rf_v3 at) {
    const rf_column_span span = rf_span_at(rf_scene_mesh(scene), at.x, at.y);
    bool has_room =
        span.facet != RF_ABSENT && (rf_scene_interiors(scene)->flags[span.top_facet] & RF_FACET_BUILDING);
    for (int k = 0; has_room && k < 4; k++)
        has_room = fabs(rf_scene_top(scene, at.x + ROOM_ON_ROOF * cos(k * RF_PI / 2),
                                     at.y + ROOM_ON_ROOF * sin(k * RF_PI / 2)) -
                        at.z) <= ROOM_ON_ROOF;
    return has_room;
}

/* A roof counts by its height, up to that of the highest tenth, and by its room from the others and the
 * border. */
bool rf_propose_roofs(const rf_setting *setting, size_t count, rf_points *places, rf_error *err) {
    const rf_rectangle area = rf_map_area(setting);
    const double width = area.high.x - area.low.x, depth = area.high.y - area.low.y,
                 step = fmax(1, sqrt(width * depth / PROBES));
    rf_points roof = {0};
    rf_floats height = {0};
    rf_numbers room = {0};
    const rf_grid probes = {
        area.low.x, area.low.y, 0, step, (uint32_t)ceil(width / step), .ny = (uint32_t)ceil(depth / step)};
    for (size_t i = 0; i < rf_layer_cells(&probes); i++) {
        const rf_v3 at = rf_raised(setting->scene, RF_ABOVE_ROOF, rf_grid_point(&probes, i));
        const double over_ground = at.z - rf_scene_datum(setting->scene, at.x, at.y);
        if (over_ground < LOWEST_ROOF || !has_room_on_roof(setting->scene, at)) continue;
        RF_PUSH(roof, at);
        RF_PUSH(height, (float)over_ground);
        RF_PUSH(room, 3 * fmin(fmin(at.x - area.low.x, area.high.x - at.x),
                               fmin(at.y - area.low.y, area.high.y - at.y)));
    }
    double high = 0;
    rf_quantiles(height.at, height.n, (const double[]){0.9}, 1, &high);
    const double spacing = sqrt(width * depth / (double)count);
    for (double most = 1; roof.n && places->n < count && most > 0;) {
        size_t best = 0;
        most = 0;
        for (size_t i = 0; i < roof.n; i++) {
            const double merit =
                (fmin(height.at[i], high) + 0.01 * height.at[i]) * rf_clamp(room.at[i], 0, spacing);
            if (merit > most) best = i;
            most = fmax(most, merit);
        }
        for (size_t i = 0; i < roof.n; i++)
            room.at[i] = fmin(room.at[i], rf_plan_distance(roof.at[i], roof.at[best]));
        if (most > 0) RF_PUSH(*places, rf_add(roof.at[best], rf_vec(0, 0, POLE)));
    }
    free(roof.at);
    free(height.at);
    free(room.at);
    return places->n == count ||
           rf_fail(err, "--roofs %zu: the area has room for only %zu masts on its roofs", count, places->n);
}

/* Moves a point off the walls that it is near. */
static rf_v3 clear_of_walls(const rf_mesh *mesh, rf_v3 at, rf_crossings *scratch) {
    if (rf_is_on_facet(mesh, at)) at = rf_add(at, rf_vec(CLEAR_OF_WALLS / 2, CLEAR_OF_WALLS / 3, 0));
    for (int k = 0; k < 4; k++) {
        const rf_v3 way = {cos(k * RF_PI / 2), sin(k * RF_PI / 2), 0};
        rf_facets_between(mesh, at, rf_step(at, CLEAR_OF_WALLS, way), scratch);
        if (!scratch->n) continue;
        const bool is_in_wall = rf_is_hidden(mesh, at, rf_step(at, -CLEAR_OF_WALLS, way));
        at = rf_step(at, (scratch->at->along + (is_in_wall ? 1 : -1)) * CLEAR_OF_WALLS, way);
    }
    return at;
}

bool rf_propose_ceilings(const rf_setting *setting, double step, rf_points *places, rf_error *err) {
    const rf_mesh *mesh = rf_scene_mesh(setting->scene);
    rf_grid grid;
    double *floor = rf_grid_over(rf_map_area(setting), step, &grid, err)
                        ? rf_find_floors(setting->scene, &grid, err)
                        : NULL;
    rf_crossings over = {0};
    for (size_t i = 0; floor && i < rf_grid_cells(&grid); i++) {
        if (isnan(floor[i])) continue;
        rf_v3 at = rf_grid_point(&grid, i % rf_layer_cells(&grid));
        at.z = floor[i] + grid.z;
        at = clear_of_walls(mesh, at, &over);
        const size_t above = i + rf_layer_cells(&grid);
        const double top =
            fmin(floor[i] + HIGHEST_CEILING, above < rf_grid_cells(&grid) ? floor[above] : NAN);
        rf_facets_between(mesh, at, rf_vec(at.x, at.y, top), &over);
        at.z += (over.n ? over.at->along : 1) * (top - at.z) - UNDER_CEILING;
        if (rf_scene_is_indoors(setting->scene, at, NULL)) RF_PUSH(*places, at);
    }
    const bool ok = floor != NULL || rf_fail_in(err, "--ceilings");
    free(over.at);
    free(floor);
    return ok &&
           ((places->n && places->n <= RF_MAX_SITES) ||
            rf_fail(
                err,
                "--ceilings %g: gives %zu access points, and 1 to %u are allowed; change the step or --area",
                step, places->n, RF_MAX_SITES));
}

/* Before a point of a wall, on the side that is outdoors if the other is indoors. */
static void add_facade_point(const rf_setting *setting, rf_v3 on_wall, rf_v3 normal, rf_points *places) {
    rf_scene *scene = setting->scene;
    const rf_v3 side[2] = {rf_step(on_wall, BEFORE_FACADE, normal), rf_step(on_wall, -BEFORE_FACADE, normal)};
    const bool indoors[2] = {rf_scene_is_indoors(scene, side[0], NULL),
                             rf_scene_is_indoors(scene, side[1], NULL)};
    const rf_v3 outside = side[indoors[0]];
    if (indoors[0] != indoors[1] && !rf_is_underground(scene, outside) &&
        !rf_is_hidden(rf_scene_mesh(scene), rf_step(on_wall, RF_SAME_WALL, rf_unit(rf_sub(outside, on_wall))),
                      outside))
        RF_PUSH(*places, outside);
}

static void line_facade(const rf_setting *setting, uint32_t number, double step, rf_points *places) {
    const rf_surfaces *surfaces = rf_scene_surfaces(setting->scene);
    const rf_mesh *mesh = rf_scene_mesh(setting->scene);
    const rf_surface *wall = &surfaces->surface.at[number];
    const rf_v3 along = rf_unit(rf_cross(rf_vec(0, 0, 1), wall->normal)), up = rf_cross(wall->normal, along);
    const rf_rectangle area = rf_rectangle_widened(rf_map_area(setting), BEFORE_FACADE);
    rf_box box = rf_box_empty();
    for (uint32_t k = 0; k < 3 * wall->count; k++) {
        const uint32_t vertex =
            setting->scene->triangle.at[surfaces->facet[wall->first + k / 3]].corner[k % 3];
        const rf_v3 offset = rf_sub(setting->scene->vertex.at[vertex], wall->origin);
        rf_box_grow(&box, rf_vec(rf_dot(offset, along), rf_dot(offset, up), 0));
    }
    const size_t columns = (size_t)fmin(round((box.high.x - box.low.x) / step), RF_MAX_CELLS);
    for (size_t column = 0; column < columns && places->n <= RF_MAX_CELLS; column++) {
        const rf_v3 line = rf_step(
            wall->origin,
            (box.low.x + box.high.x + (double)(2 * column + 1) * step - (double)columns * step) / 2, along);
        if (!rf_rectangle_holds(area, (rf_v2){line.x, line.y})) continue;
        const double lowest = rf_scene_datum(setting->scene, line.x, line.y) + RF_RX_HEIGHT - line.z;
        for (size_t row = 0; lowest + (double)row * step < box.high.y * up.z && row < RF_MAX_CELLS; row++) {
            const rf_v3 on_wall = rf_step(line, (lowest + (double)row * step) / up.z, up);
            if (rf_surface_locate(surfaces, mesh, number, on_wall) != RF_ABSENT)
                add_facade_point(setting, on_wall, wall->normal, places);
        }
    }
}

bool rf_line_facades(const rf_setting *setting, double step, rf_points *places, rf_error *err) {
    const double most_lean = 0.2; /* the sine */
    const rf_surfaces *surfaces = rf_scene_surfaces(setting->scene);
    for (uint32_t i = 0; i < surfaces->surface.n; i++)
        if (fabs(surfaces->surface.at[i].normal.z) < most_lean) line_facade(setting, i, step, places);
    if (places->n > RF_MAX_CELLS)
        return rf_fail(err, "--facades %g: is past the limit of %u receivers; raise it, or narrow --area",
                       step, RF_MAX_CELLS);
    return places->n ||
           rf_fail(err,
                   "--facades %g: no outer wall of the area is half that wide; lower it, or check --area",
                   step);
}
