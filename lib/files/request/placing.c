#include "files/request/placing.h"

#include "core/limits.h"
#include "physics/environment/way_in.h"
#include "scene/model/floors.h"
#include "scene/model/roles.h"

#define TX_HEIGHT 30.0
#define ROOM_TX_HEIGHT 2.5
#define ROOM_TX_SHARE 0.85 /* of a lower room */
#define PROBES 16          /* a side, at which a scene is tried for hills and for a roof */

#define DEFAULT_CELLS 250000 /* the default step keeps a grid under this */

rf_v3 rf_raised(rf_scene *scene, rf_datum datum, rf_v3 point) {
    if (datum != RF_ABOVE_ZERO)
        point.z += (datum == RF_ABOVE_ROOF ? rf_scene_top : rf_scene_datum)(scene, point.x, point.y);
    return point;
}

double rf_move_outdoors(rf_scene *scene, rf_datum datum, rf_v3 *point) {
    const int bearings = 64;
    const double from_wall = 0.5;
    const rf_v3 inside = rf_raised(scene, datum, *point);
    if (!rf_scene_is_indoors(scene, inside, NULL)) return 0;
    rf_crossings walls = {0};
    double least = INFINITY;
    for (int k = 0; k < bearings; k++) {
        const rf_v3 way = {cos(2 * RF_PI * k / bearings), sin(2 * RF_PI * k / bearings), 0};
        rf_v3 outside;
        if (!rf_find_facade(rf_scene_mesh(scene), inside, rf_scale(way, fmin(least, RF_DEEPEST_INDOORS)),
                            SIZE_MAX, &walls, &outside))
            continue;
        rf_v3 moved = rf_step(outside, from_wall, way);
        moved.z = point->z;
        if (rf_distance(inside, outside) >= least ||
            rf_scene_is_indoors(scene, rf_raised(scene, datum, moved), NULL))
            continue;
        least = rf_distance(inside, outside);
        *point = moved;
    }
    free(walls.at);
    return least + from_wall;
}

rf_rectangle rf_map_area(const rf_setting *setting) {
    rf_box box = rf_scene_bounds(setting->scene);
    if (setting->request->has_area || setting->scene->has_area || !setting->scene->triangle.n)
        return (rf_rectangle){setting->region.low, setting->region.high};
    return (rf_rectangle){{box.low.x, box.low.y}, {box.high.x, box.high.y}};
}

/* Zero for most scenes; the ground under the middle for one that stands at its real altitude. */
static double datum(const rf_setting *setting, rf_v2 middle) {
    rf_box box = rf_scene_bounds(setting->scene);
    return fabs(box.low.z) < 1 ? 0 : rf_scene_datum(setting->scene, middle.x, middle.y);
}

static rf_v2 probe(rf_rectangle area, int number) {
    rf_v2 cell[2];
    rf_rectangle_cell(area.low, area.high, (const int[]){number % PROBES, number / PROBES},
                      (const int[]){PROBES, PROBES}, cell);
    return (rf_v2){(cell[0].x + cell[1].x) / 2, (cell[0].y + cell[1].y) / 2};
}

static bool is_hilly(const rf_setting *setting, rf_rectangle area) {
    const rf_ground_facets *ground = rf_scene_ground_facets(setting->scene);
    bool by_feet = !rf_ground_exists(ground);
    double low = INFINITY, high = -INFINITY;
    for (int i = 0;
         i < PROBES * PROBES && setting->scene->triangle.n && (by_feet || rf_ground_is_hilly(ground)); i++) {
        double z =
            (by_feet ? rf_scene_datum : rf_scene_ground)(setting->scene, probe(area, i).x, probe(area, i).y);
        low = fmin(low, z);
        high = fmax(high, z);
    }
    return high - low > RF_HILLY;
}

/* In a scene that is all under one roof, moves a point of the plan to the nearest probe, under the
 * ceiling. */
static bool place_in_room(const rf_setting *setting, rf_v3 *tx) {
    const rf_mesh *mesh = rf_scene_mesh(setting->scene);
    rf_box box = rf_scene_bounds(setting->scene);
    rf_v3 best = {INFINITY, INFINITY, 0};
    if (!rf_ground_exists(rf_scene_ground_facets(setting->scene)))
        return false; /* houses with no terrain between them */
    for (int i = 0; i < PROBES * PROBES && setting->scene->triangle.n; i++) {
        rf_v2 at = probe((rf_rectangle){{box.low.x, box.low.y}, {box.high.x, box.high.y}}, i);
        rf_column_span span = rf_span_at(mesh, at.x, at.y);
        if (span.facet == RF_ABSENT) continue;
        rf_v3 point = {at.x, at.y,
                       span.lowest + fmin(ROOM_TX_HEIGHT, ROOM_TX_SHARE * (span.highest - span.lowest))};
        if (span.highest - span.lowest < RF_RX_HEIGHT || !rf_scene_is_indoors(setting->scene, point, NULL))
            return false;
        if (rf_plan_distance(point, *tx) < rf_plan_distance(best, *tx) && !rf_is_on_facet(mesh, point))
            best = point;
    }
    if (isfinite(best.x)) *tx = best;
    return isfinite(best.x);
}

rf_v3 rf_default_tx(const rf_setting *setting) {
    if (rf_is_family(setting->request, "canyon")) return rf_vec(0, 0, 32);
    rf_rectangle area = rf_map_area(setting);
    rf_v2 middle = {(area.low.x + area.high.x) / 2, (area.low.y + area.high.y) / 2};
    if (!setting->region.outdoors)
        return rf_vec(middle.x + 0.3, middle.y + 0.2, setting->region.tx_height[1]);
    rf_v3 tx = {middle.x, middle.y, datum(setting, middle) + TX_HEIGHT};
    if (place_in_room(setting, &tx)) return tx;
    if (is_hilly(setting, area))
        tx = rf_raised(setting->scene, RF_ABOVE_GROUND, rf_vec(middle.x, middle.y, TX_HEIGHT));
    const rf_mesh *mesh = rf_scene_mesh(setting->scene);
    for (int k = 0; k < 200 && (rf_scene_is_indoors(setting->scene, tx, NULL) || rf_is_on_facet(mesh, tx));
         k++)
        tx.z += 5;
    return tx;
}

bool rf_grid_over(rf_rectangle area, double step, rf_grid *grid, rf_error *err) {
    const double width = area.high.x - area.low.x, depth = area.high.y - area.low.y;
    const double nx = fmax(1, ceil(width / step - 1e-6)), ny = fmax(1, ceil(depth / step - 1e-6));
    if (nx * ny > RF_MAX_CELLS)
        return rf_fail(err,
                       "a grid of %.0f by %.0f cells is past the limit of %u; raise --grid or narrow --area",
                       nx, ny, RF_MAX_CELLS);
    const rf_v2 middle = {area.low.x + width / 2, area.low.y + depth / 2};
    *grid = (rf_grid){middle.x - nx * step / 2, middle.y - ny * step / 2, RF_RX_HEIGHT, step, (uint32_t)nx,
                      .ny = (uint32_t)ny};
    return true;
}

static bool stack_heights(const rf_numbers *heights, rf_grid *grid, rf_error *err) {
    if (heights->n > RF_MOST_HEIGHTS || heights->n * rf_layer_cells(grid) > RF_MAX_CELLS)
        return rf_fail(err,
                       "--heights: up to %d layers and %u cells are allowed; give fewer, or raise --grid",
                       RF_MOST_HEIGHTS, RF_MAX_CELLS);
    grid->z = heights->at[0];
    grid->layers = heights->n > 1 ? (uint32_t)heights->n : 0;
    for (size_t k = 0; k < heights->n; k++) grid->height[k] = (float)heights->at[k];
    return true;
}

/* The first layer has the ground outdoors too. */
static bool stack_floors(rf_scene *scene, rf_laid_grid *laid, rf_error *err) {
    const rf_grid *grid = &laid->grid;
    const size_t cells = rf_layer_cells(grid);
    if (!(laid->z = rf_find_floors(scene, &laid->grid, err))) return rf_fail_in(err, "--floors");
    laid->grid.on_floors = grid->layers;
    for (size_t i = 0; i < rf_grid_cells(grid); i++) laid->z[i] += grid->z;
    for (size_t i = 0; i < cells; i++) {
        if (!isnan(laid->z[i])) continue;
        const rf_v3 over_ground = rf_raised(scene, RF_ABOVE_GROUND, rf_grid_point(grid, i));
        const bool is_off_ground = rf_ground_exists(rf_scene_ground_facets(scene)) &&
                                   isnan(rf_scene_ground(scene, over_ground.x, over_ground.y));
        if (!grid->layers || !(is_off_ground || rf_scene_is_indoors(scene, over_ground, NULL)))
            laid->z[i] = over_ground.z;
    }
    return true;
}

bool rf_lay_grid(const rf_setting *setting, rf_laid_grid *laid, rf_datum *rx_above, rf_error *err) {
    const rf_request *r = setting->request;
    const rf_rectangle area = rf_map_area(setting);
    const double width = area.high.x - area.low.x, depth = area.high.y - area.low.y;
    double step = r->step > 0 ? r->step : 1;
    for (int k = 0; r->step <= 0 && width * depth > DEFAULT_CELLS * step * step; k++)
        step *= k % 3 == 1 ? 2.5 : 2;
    rf_grid *grid = &laid->grid;
    if (r->floors && (r->heights.n || r->rx_above))
        return rf_fail(err, "--floors goes with neither --heights nor --rx-above");
    if (r->heights.n && r->has_height) return rf_fail(err, "give --height or --heights, but not both");
    if (!rf_grid_over(area, step, grid, err)) return false;
    const bool follows_ground =
        r->floors || r->heights.n || (!r->has_height && !rf_is_generated(r) && is_hilly(setting, area));
    if (follows_ground && !r->rx_above) *rx_above = RF_ABOVE_GROUND;
    const rf_v2 middle = {area.low.x + width / 2, area.low.y + depth / 2};
    grid->z = r->has_height ? r->height : RF_RX_HEIGHT + (*rx_above ? 0 : datum(setting, middle));
    grid->draped = *rx_above != RF_ABOVE_ZERO;
    return r->floors ? stack_floors(setting->scene, laid, err)
                     : !r->heights.n || stack_heights(&r->heights, grid, err);
}
