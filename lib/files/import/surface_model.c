#include "files/import/surface_model.h"

#include "core/quantile.h"
#include "scene/model/roles.h"

/* Metres. */
#define WIDEST_BUILDING 90.0
#define LOWEST_TREE 3.0
#define TREE_CELL 3.0
#define EAVES 1.5 /* by which a roof may reach past its footprint */
#define SAME_DATUM 1.5
#define LONGEST_RUN 40.0

#define MOST_TREE_CELLS 700 /* a side */
#define PROBES 64
#define SAME_HEIGHT 0.2 /* as a share of it */
#define BARE_TRUNK 0.15

/* Some of any town or wood is bare ground, so the lowest tenth of the surface shows its datum. */
static void match_datum(rf_scene *scene, const char *path, rf_height_lattice *l) {
    float over_ground[PROBES * PROBES], over_zero[PROBES * PROBES];
    for (size_t k = 0; k < RF_COUNT(over_zero); k++) {
        const size_t node =
            rf_lattice_node(l, rf_lattice_point(&(rf_height_lattice){l->area, .side = PROBES}, k));
        const rf_v2 p = rf_lattice_point(l, node);
        over_zero[k] = l->height[node];
        over_ground[k] = l->height[node] - (float)rf_scene_ground(scene, p.x, p.y);
    }
    double offset = 0, lowest = 0;
    const double tenth = 0.1, least_altitude = 10;
    if (!rf_quantiles(over_ground, RF_COUNT(over_ground), &tenth, 1, &offset) || fabs(offset) < SAME_DATUM)
        return;
    rf_quantiles(over_zero, RF_COUNT(over_zero), &tenth, 1, &lowest);
    const bool is_over_ground = fabs(lowest) < SAME_DATUM && offset < -least_altitude;
    for (size_t i = 0; i < l->side * l->side; i++) {
        const rf_v2 p = rf_lattice_point(l, i);
        l->height[i] += (float)(is_over_ground ? rf_scene_datum(scene, p.x, p.y) : -offset);
    }
    if (!is_over_ground)
        rf_warn("%s: its open ground lies %.1f m %s the terrain, so it was moved to meet that; a terrain "
                "from the same survey is better",
                path, fabs(offset), offset > 0 ? "over" : "under");
}

bool rf_read_surface(rf_scene *scene, const rf_elevation *rasters, rf_height_lattice *surface,
                     rf_error *err) {
    const char *path = rasters->path[0];
    const bool ok = rf_sample_elevation(rasters, scene, NULL, surface, err);
    bool covers_any = false;
    for (size_t i = 0; ok && i < surface->side * surface->side; i++) covers_any |= !isnan(surface->height[i]);
    if (ok && !covers_any)
        return rf_fail(err, "%s: covers none of the area; check its coordinate system", path);
    if (ok && scene->triangle.n) match_datum(scene, path, surface);
    return ok;
}

void rf_strip_surface(rf_height_lattice *surface) {
    rf_lattice_fill_voids(surface);
    rf_lattice_open(surface, WIDEST_BUILDING);
}

static bool is_by_building(rf_scene *scene, rf_v2 p, double reach) {
    const uint8_t *flags = rf_scene_ground_facets(scene)->flags;
    for (int k = 0; k < 9; k++) {
        const int column = k % 3 - 1, row = k / 3 - 1;
        const uint32_t top =
            rf_span_at(rf_scene_mesh(scene), p.x + column * reach, p.y + row * reach).top_facet;
        if (top != RF_ABSENT && !(flags[top] & RF_FACET_GROUND)) return true;
    }
    return false;
}

/* 0 if there is none, and NaN where the model has a void. Most of a cell must be high, so that poles and
 * wires are no trees. */
static double tree_height(rf_scene *scene, const rf_height_lattice *l, rf_v2 p, double cell) {
    float top[9];
    for (int k = 0; k < 9; k++) {
        const int column = k % 3 - 1, row = k / 3 - 1;
        top[k] = l->height[rf_lattice_node(l, (rf_v2){p.x + column * cell / 3, p.y + row * cell / 3})];
    }
    double median;
    if (!rf_quantiles(top, RF_COUNT(top), (const double[]){0.5}, 1, &median)) return NAN;
    const double height = median - rf_scene_datum(scene, p.x, p.y);
    return height >= LOWEST_TREE && !is_by_building(scene, p, EAVES + cell / 3) ? height : 0;
}

static void plant(rf_scene *scene, rf_rectangle r, double height) {
    rf_v3 top[4] = {
        {r.low.x, r.low.y, 0}, {r.high.x, r.low.y, 0}, {r.high.x, r.high.y, 0}, {r.low.x, r.high.y, 0}};
    double lowest = INFINITY;
    for (int k = 0; k < 4; k++) {
        const double ground = rf_scene_datum(scene, top[k].x, top[k].y);
        top[k].z = ground + height;
        lowest = fmin(lowest, ground);
    }
    const double bottom = lowest + fmin(BARE_TRUNK * height, 1);
    rf_scene_add_foliage(scene, (rf_foliage_prism){{top[0], top[1], top[2]}, bottom});
    rf_scene_add_foliage(scene, (rf_foliage_prism){{top[0], top[2], top[3]}, bottom});
}

bool rf_add_surveyed_trees(rf_scene *scene, const rf_height_lattice *l) {
    const rf_v2 size = {l->area.high.x - l->area.low.x, l->area.high.y - l->area.low.y};
    const double cell = fmax(TREE_CELL, fmax(size.x, size.y) / MOST_TREE_CELLS);
    const int columns = (int)(size.x / cell), rows = (int)(size.y / cell);
    size_t voids = 0;
    rf_scene_forget_parts(scene);
    rf_scene_add_object(scene, "trees", RF_ROLE_VEGETATION);
    for (int row = 0; row < rows; row++) {
        const double y = l->area.low.y + row * cell;
        double sum = 0;
        for (int column = 0, run = 0; column <= columns; column++) {
            const double x = l->area.low.x + column * cell;
            const double height =
                column < columns ? tree_height(scene, l, (rf_v2){x + cell / 2, y + cell / 2}, cell) : 0;
            voids += isnan(height) != 0;
            if (run &&
                (!(fabs(height - sum / run) <= SAME_HEIGHT * sum / run) || run * cell >= LONGEST_RUN)) {
                plant(scene, (rf_rectangle){{x - run * cell, y}, {x, y + cell}}, sum / run);
                sum = run = 0;
            }
            if (height > 0) sum += height;
            run += height > 0;
        }
    }
    rf_scene_forget_parts(scene);
    return voids < (size_t)(columns * rows) / 20;
}
