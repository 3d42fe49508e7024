#include "scene/model/floors.h"

#include "core/limits.h"

#define SAME_FLOOR 0.3  /* metres between parts of one */
#define LEAST_SHARE 0.1 /* of a building's largest floor, under which a level is a landing or a table */
#define UNDERGROUND 0.5 /* metres, from which a shell's floor on a slope is a cellar */

rf_storeys rf_storeys_of(rf_scene *scene, uint32_t facet, rf_v3 point) {
    const rf_storeys stated =
        scene->object_of.n ? scene->object.at[scene->object_of.at[facet]].storeys : (rf_storeys){0};
    if (stated.height > 0) return (rf_storeys){stated.first, fmax(stated.height, RF_HEADROOM)};
    return (rf_storeys){rf_scene_datum(scene, point.x, point.y), RF_LEVEL_HEIGHT};
}

static void list_shell_floors(rf_scene *scene, rf_v3 roof, uint32_t facet, rf_numbers *floors) {
    const rf_storeys storeys = rf_storeys_of(scene, facet, roof);
    const double ground = rf_scene_datum(scene, roof.x, roof.y);
    for (int k = 0; k < RF_MOST_LAYERS && storeys.first + k * storeys.height + RF_HEADROOM <= roof.z; k++) {
        const double z = storeys.first + k * storeys.height;
        RF_PUSH(*floors, z > ground - UNDERGROUND ? z : NAN);
    }
}

bool rf_floors_at(rf_scene *scene, double x, double y, rf_numbers *floors) {
    const rf_mesh *mesh = rf_scene_mesh(scene);
    const rf_column_span span = rf_span_at(mesh, x, y);
    const uint8_t flags =
        span.facet == RF_ABSENT ? RF_FACET_GROUND : rf_scene_interiors(scene)->flags[span.top_facet];
    floors->n = 0;
    if (flags & RF_FACET_GROUND) return false;
    if (flags & RF_FACET_SHELL) {
        list_shell_floors(scene, rf_vec(x, y, span.highest), span.top_facet, floors);
        return true;
    }
    const double low = span.lowest - 1, reach = span.highest + 1 - low;
    rf_crossings levels = {0};
    rf_facets_between(mesh, rf_vec(x, y, low), rf_vec(x, y, low + reach), &levels);
    for (size_t k = 0; k + 1 < levels.n; k++)
        if ((levels.at[k + 1].along - levels.at[k].along) * reach >= RF_HEADROOM)
            RF_PUSH(*floors, low + levels.at[k].along * reach);
    free(levels.at);
    return false;
}

typedef struct {
    rf_numbers floor;
    bool is_settled; /* whether item k of those is storey k */
} column;

typedef struct {
    rf_scene *scene;
    const rf_grid *grid;
    column *column;
} survey;

static void survey_row(void *context, size_t row) {
    const survey *s = context;
    rf_sky_memory sky = {{0}};
    for (size_t i = row * s->grid->nx; i < (row + 1) * s->grid->nx; i++) {
        const rf_v3 at = rf_grid_point(s->grid, i);
        column *c = &s->column[i];
        c->is_settled = rf_floors_at(s->scene, at.x, at.y, &c->floor);
        bool has_any = false;
        RF_EACH(double, z, c->floor) {
            if (!isnan(*z) && !rf_scene_is_indoors(s->scene, rf_vec(at.x, at.y, *z + s->grid->z), &sky))
                *z = NAN;
            has_any |= !isnan(*z);
        }
        c->is_settled |= !has_any && rf_scene_top(s->scene, at.x, at.y) <
                                         rf_scene_datum(s->scene, at.x, at.y) + RF_HEADROOM;
        if (!has_any) c->floor.n = 0;
    }
}

/* The unsettled cells that are joined to one. It marks them as settled. */
static rf_indices building_of(const survey *s, uint32_t first) {
    const uint32_t nx = s->grid->nx, cells = (uint32_t)rf_layer_cells(s->grid);
    rf_indices found = {0};
    RF_PUSH(found, first);
    s->column[first].is_settled = true;
    for (size_t next = 0; next < found.n; next++)
        for (uint32_t k = 0; k < 25; k++) { /* two cells each way, so that no wall parts a building */
            const uint32_t x = found.at[next] % nx + k % 5 - 2,
                           cell = (found.at[next] / nx + k / 5 - 2) * nx + x;
            if (x >= nx || cell >= cells || s->column[cell].is_settled) continue;
            s->column[cell].is_settled = true;
            RF_PUSH(found, cell);
        }
    return found;
}

static int by_value(const void *a, const void *b) {
    return RF_COMPARE(*(const double *)a, *(const double *)b);
}

/* The commonest of some heights, and then the commonest that are a storey from those. It uses them up. */
static rf_numbers common_levels(rf_numbers *z) {
    rf_sort(z->at, z->n, sizeof *z->at, by_value);
    rf_numbers levels = {0};
    for (size_t largest = 0; z->n;) {
        size_t best = 0, most = 0, kept = 0;
        for (size_t first = 0, end = 0; first < z->n; first++) {
            while (end < z->n && z->at[end] <= z->at[first] + SAME_FLOOR) end++;
            if (end - first > most) best = first;
            most = RF_MAX(most, end - first);
        }
        largest = RF_MAX(largest, most);
        if ((double)most < LEAST_SHARE * (double)largest) break;
        const double level = z->at[best + most / 2];
        RF_PUSH(levels, level);
        RF_EACH(const double, other, *z)
            if (fabs(*other - level) >= RF_HEADROOM) z->at[kept++] = *other;
        z->n = kept;
    }
    rf_sort(levels.at, levels.n, sizeof *levels.at, by_value);
    return levels;
}

static void settle_building(const survey *s, uint32_t first) {
    const rf_indices cells = building_of(s, first);
    rf_numbers all = {0};
    RF_EACH(const uint32_t, cell, cells)
        RF_EACH(const double, z, s->column[*cell].floor)
            if (!isnan(*z)) RF_PUSH(all, *z);
    const rf_numbers levels = common_levels(&all);
    RF_EACH(const uint32_t, cell, cells) {
        rf_numbers *floor = &s->column[*cell].floor;
        const rf_v3 at = rf_grid_point(s->grid, *cell);
        floor->n = 0;
        RF_EACH(const double, level, levels)
            RF_PUSH(*floor, rf_scene_is_indoors(s->scene, rf_vec(at.x, at.y, *level + s->grid->z), NULL)
                                ? *level
                                : NAN);
    }
    free(levels.at);
    free(all.at);
    free(cells.at);
}

double *rf_find_floors(rf_scene *scene, rf_grid *grid, rf_error *err) {
    const size_t cells = rf_layer_cells(grid);
    survey s = {scene, grid, rf_zalloc(cells, sizeof(column))};
    rf_parallel(grid->ny, survey_row, &s);
    size_t layers = 0;
    for (uint32_t i = 0; i < cells; i++) {
        if (!s.column[i].is_settled) settle_building(&s, i);
        layers = RF_MIN(RF_MAX(layers, s.column[i].floor.n), RF_MOST_LAYERS);
    }
    double *z = layers && layers * cells <= RF_MAX_CELLS ? rf_alloc(layers * cells, sizeof *z) : NULL;
    if (!layers)
        rf_error_set(err, "%s: no cell lies in a building that has a floor; check --area, or lower --grid",
                     scene->name);
    else if (!z)
        rf_error_set(err,
                     "%zu floors of this grid are past the limit of %u cells; raise --grid or narrow --area",
                     layers, RF_MAX_CELLS);
    for (size_t i = 0; i < cells; i++) {
        for (size_t k = 0; z && k < layers; k++)
            z[k * cells + i] = k < s.column[i].floor.n ? s.column[i].floor.at[k] : NAN;
        free(s.column[i].floor.at);
    }
    grid->layers = layers > 1 ? (uint32_t)layers : 0;
    free(s.column);
    return z;
}
