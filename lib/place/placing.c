/* Where antennas and grids stand when the user does not say, or gives only a height. */
#include "core/limits.h"
#include "geom/query.h"
#include "place/plan.h"

#define RX_HEIGHT 1.5
#define TX_HEIGHT 30.0
#define ROOM_TX_HEIGHT 2.5
#define ROOM_TX_SHARE 0.85   /* of a lower room */
#define PROBES 16            /* a side, at which a scene is tried for hills and for a roof */
#define HILLY 1.0            /* metres between the lowest and the highest ground */
#define DEFAULT_CELLS 250000 /* the default step keeps a grid under this */

/* The level of the ground, or of the roof if there is one, at a place. A building with no ground under it
 * stands on the scene's floor. */
static double level_at(rf_scene *scene, rf_datum datum, double x, double y) {
    if (!scene->triangle.n || datum == RF_ABOVE_ZERO) return 0;
    rf_column_span span = rf_span_at(rf_scene_mesh(scene), x, y);
    double level =
        datum == RF_ABOVE_ROOF && span.facet != RF_ABSENT ? span.highest : rf_scene_ground(scene, x, y);
    return isnan(level) ? rf_scene_floor(scene) : level;
}

rf_v3 rf_raised(rf_scene *scene, rf_datum datum, rf_v3 point) {
    if (datum != RF_ABOVE_ZERO) point.z += level_at(scene, datum, point.x, point.y);
    return point;
}

static rf_rectangle map_area(const rf_plan *plan) {
    rf_box box = rf_scene_bounds(plan->scene);
    if (plan->request->has_area || !plan->scene->triangle.n)
        return (rf_rectangle){plan->region.low, plan->region.high};
    return (rf_rectangle){{box.low.x, box.low.y}, {box.high.x, box.high.y}};
}

/* Zero for most scenes; the ground under the middle for one that stands at its real altitude. */
static double datum(const rf_plan *plan, rf_v2 middle) {
    rf_box box = rf_scene_bounds(plan->scene);
    return fabs(box.low.z) < 1 ? 0 : level_at(plan->scene, RF_ABOVE_GROUND, middle.x, middle.y);
}

static rf_v2 probe(rf_rectangle area, int number) {
    rf_v2 cell[2];
    rf_rectangle_cell(area.low, area.high, (const int[]){number % PROBES, number / PROBES},
                      (const int[]){PROBES, PROBES}, cell);
    return (rf_v2){(cell[0].x + cell[1].x) / 2, (cell[0].y + cell[1].y) / 2};
}

static bool is_hilly(const rf_plan *plan, rf_rectangle area) {
    double low = INFINITY, high = -INFINITY;
    for (int i = 0; i < PROBES * PROBES && plan->scene->triangle.n; i++) {
        double z = rf_scene_ground(plan->scene, probe(area, i).x, probe(area, i).y);
        low = fmin(low, z);
        high = fmax(high, z);
    }
    return high - low > HILLY;
}

/* In a scene that is all under one roof, moves a point of the plan to the nearest probe, under the
 * ceiling. */
static bool place_in_room(const rf_plan *plan, rf_v3 *tx) {
    const rf_mesh *mesh = rf_scene_mesh(plan->scene);
    rf_box box = rf_scene_bounds(plan->scene);
    rf_v3 best = {INFINITY, INFINITY, 0};
    for (int i = 0; i < PROBES * PROBES && plan->scene->triangle.n; i++) {
        rf_v2 at = probe((rf_rectangle){{box.low.x, box.low.y}, {box.high.x, box.high.y}}, i);
        rf_column_span span = rf_span_at(mesh, at.x, at.y);
        if (span.facet == RF_ABSENT) continue;
        rf_v3 point = {at.x, at.y,
                       span.lowest + fmin(ROOM_TX_HEIGHT, ROOM_TX_SHARE * (span.highest - span.lowest))};
        if (span.highest - span.lowest < RX_HEIGHT || !rf_is_indoors(mesh, point, NULL)) return false;
        if (rf_plan_distance(point, *tx) < rf_plan_distance(best, *tx) && !rf_is_on_facet(mesh, point))
            best = point;
    }
    if (isfinite(best.x)) *tx = best;
    return isfinite(best.x);
}

rf_v3 rf_default_tx(const rf_plan *plan) {
    if (rf_is_family(plan->request, "canyon")) return rf_vec(0, 0, 32);
    rf_rectangle area = map_area(plan);
    rf_v2 middle = {(area.low.x + area.high.x) / 2, (area.low.y + area.high.y) / 2};
    if (!plan->region.outdoors) return rf_vec(middle.x + 0.3, middle.y + 0.2, plan->region.tx_height[1]);
    rf_v3 tx = {middle.x, middle.y, datum(plan, middle) + TX_HEIGHT};
    if (place_in_room(plan, &tx)) return tx;
    if (is_hilly(plan, area))
        tx = rf_raised(plan->scene, RF_ABOVE_GROUND, rf_vec(middle.x, middle.y, TX_HEIGHT));
    const rf_mesh *mesh = rf_scene_mesh(plan->scene);
    for (int k = 0; k < 200 && (rf_is_indoors(mesh, tx, NULL) || rf_is_on_facet(mesh, tx)); k++) tx.z += 5;
    return tx;
}

bool rf_lay_grid(rf_plan *plan, rf_grid *grid, rf_error *err) {
    const rf_request *r = plan->request;
    rf_rectangle area = map_area(plan);
    double width = area.high.x - area.low.x, depth = area.high.y - area.low.y,
           step = r->step > 0 ? r->step : 1;
    for (int k = 0; r->step <= 0 && width * depth > DEFAULT_CELLS * step * step; k++)
        step *= k % 3 == 1 ? 2.5 : 2;
    double nx = fmax(1, ceil(width / step - 1e-6)), ny = fmax(1, ceil(depth / step - 1e-6));
    if (nx * ny > RF_MAX_CELLS)
        return rf_fail(err,
                       "a grid of %.0f by %.0f cells is past the limit of %u; raise --grid or narrow --area",
                       nx, ny, RF_MAX_CELLS);
    rf_v2 middle = {area.low.x + width / 2, area.low.y + depth / 2};
    if (!r->has_height && !r->rx_above && !rf_is_generated(r) && is_hilly(plan, area))
        plan->rx_above = RF_ABOVE_GROUND;
    *grid = (rf_grid){middle.x - nx * step / 2,
                      middle.y - ny * step / 2,
                      r->has_height ? r->height : RX_HEIGHT + (plan->rx_above ? 0 : datum(plan, middle)),
                      step,
                      (uint32_t)nx,
                      (uint32_t)ny,
                      plan->rx_above != RF_ABOVE_ZERO};
    plan->group = (uint64_t)(nx * ny);
    return true;
}
