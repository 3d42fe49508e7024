#include "interface/plot/relief.h"
#include "scene/model/roles.h"

#define STRENGTH 0.55 /* of the shading; more would make colours hard to read off their bar */

float *rf_hill_shade(const rf_coverage *map) {
    const rf_grid *g = &map->grid;
    if (!g->nx || !map->z || !rf_ground_is_hilly(rf_scene_ground_facets(map->scene))) return NULL;
    double *ground = rf_alloc(map->cell.n, sizeof *ground);
    for (size_t i = 0; i < map->cell.n; i++) {
        rf_v3 point = rf_grid_point(g, i);
        ground[i] = rf_scene_ground(map->scene, point.x, point.y);
    }
    const rf_v3 sun = {-0.5, 0.5, M_SQRT1_2};
    float *shade = rf_alloc(map->cell.n, sizeof *shade);
    for (size_t i = 0; i < map->cell.n; i++) {
        size_t column = i % g->nx, row = i / g->nx;
        size_t west = column > 0, east = column + 1 < g->nx, south = row > 0, north = row + 1 < g->ny;
        double slope_x = (ground[i + east] - ground[i - west]) / ((double)(west + east) * g->step);
        double slope_y =
            (ground[i + north * g->nx] - ground[i - south * g->nx]) / ((double)(south + north) * g->step);
        rf_v3 normal = {-slope_x, -slope_y, 1};
        double lit = rf_dot(normal, sun) / rf_norm(normal);
        shade[i] = isfinite(lit) ? (float)(1 + STRENGTH * (fmax(lit, 0) - sun.z)) : 1;
    }
    free(ground);
    return shade;
}
