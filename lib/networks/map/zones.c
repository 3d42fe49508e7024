#include "networks/map/zones.h"

#include "scene/model/polygon.h"

#define BESIDE_LINE 10.0 /* metres, within which a receiver on no grid counts */

bool rf_read_zones(const char *path, const rf_scene *scene, rf_shapes *zones, rf_error *err) {
    return rf_read_shapes(path, zones, err) && rf_shapes_into_scene(zones, scene, path, err);
}

static bool holds(const rf_shapes *s, const rf_shape *zone, rf_v2 p) {
    bool inside = false;
    for (size_t i = zone->first_line; i < zone->first_line + zone->lines; i++)
        for (const rf_v2 *a = s->point.at + s->line.at[i].first, *end = a + s->line.at[i].count - 1; a < end;
             a++) {
            if (zone->is_area)
                inside ^=
                    (a[0].y > p.y) != (a[1].y > p.y) && (rf_turn(a[0], a[1], p) > 0) == (a[1].y > a[0].y);
            else inside |= rf_distance_to_segment(p, a[0], a[1]) <= BESIDE_LINE;
        }
    return inside;
}

static void walk_line(const rf_grid *grid, const rf_v2 *point, size_t count, rf_indices *cells) {
    const double step = grid->step / RF_STEPS_A_CELL;
    double next = step / 2; /* from the start of this segment */
    for (const rf_v2 *a = point; a + 1 < point + count; a++) {
        const double length = hypot(a[1].x - a->x, a[1].y - a->y),
                     steps = fmax(0, ceil((length - next) / step));
        for (size_t k = 0, cell; k < (size_t)fmin(steps, RF_MAX_CELLS); k++) {
            const double share = (next + (double)k * step) / length;
            if (rf_grid_cell_at(grid, (rf_v2){a->x + share * (a[1].x - a->x), a->y + share * (a[1].y - a->y)},
                                &cell))
                RF_PUSH(*cells, (uint32_t)cell);
        }
        next += steps * step - length;
    }
}

void rf_cells_of_zone(const rf_coverage *map, const rf_shapes *s, const rf_shape *zone, rf_indices *cells) {
    cells->n = 0;
    const bool is_walked = !zone->is_area && map->grid.nx;
    rf_box box = rf_box_empty();
    for (size_t i = zone->first_line; i < zone->first_line + zone->lines; i++) {
        const rf_v2 *point = s->point.at + s->line.at[i].first;
        if (is_walked) walk_line(&map->grid, point, s->line.at[i].count, cells);
        for (size_t k = 0; k < s->line.at[i].count; k++) rf_box_grow(&box, rf_vec(point[k].x, point[k].y, 0));
    }
    const rf_rectangle near = rf_rectangle_widened(rf_plan_of(box), BESIDE_LINE);
    for (uint32_t i = 0; !is_walked && i < map->cell.n; i++) {
        const rf_v3 at = rf_coverage_point(map, i);
        if (!map->cell.at[i].is_absent && rf_rectangle_holds(near, (rf_v2){at.x, at.y}) &&
            holds(s, zone, (rf_v2){at.x, at.y}))
            RF_PUSH(*cells, i);
    }
}
