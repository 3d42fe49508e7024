#include "networks/estimate/estimate.h"

#include "networks/estimate/corners.h"
#include "networks/estimate/tile.h"

#define LEAST_CELLS 4096 /* fewer cost little more than opening a mast does */
#define LEAST_STREET_CELLS 256
#define LEAST_ROOM_CELLS 512
/* Among rooms, the paths beyond these limits cost two thirds of the time, and bring 0.15 dB. */
#define ESTIMATED_WALL_REFLECTIONS 2
#define ESTIMATED_WITHIN 25.0
#define MOST_LINKS_AT_ONCE 3000000 /* which, with their masts' light, take under a gigabyte */
#define MOST_MASTS_AT_ONCE 32
/* Square metres of the map, times its masts. On hills a mast sees much of the ground, and keeps its patches.
 */
#define MOST_HILLSIDE_AT_ONCE 6e7
#define MOST_TREES_AT_ONCE 8 /* of masts that keep their beams */

bool rf_is_estimated(const rf_search_settings *search, const rf_scene *scene, const rf_grid *grid) {
    if (!search->estimates || !rf_rules_have_kinds(&search->rules)) return false;
    const size_t cells = rf_grid_cells(grid);
    if (rf_reflects_behind_walls(&search->rules) && !rf_search_is_learned(search, scene))
        return cells >= LEAST_ROOM_CELLS;
    return rf_search_is_learned(search, scene)
               ? search->rules.walls_or_wedges && cells >= LEAST_STREET_CELLS && !grid->layers
               : cells >= LEAST_CELLS;
}

rf_rules rf_rules_for_estimate(rf_rules rules) {
    if (!rf_reflects_behind_walls(&rules)) return rules;
    rules.wall_reflections = RF_MIN(rules.wall_reflections, ESTIMATED_WALL_REFLECTIONS);
    rules.within = fmin(rules.within, ESTIMATED_WITHIN);
    return rules;
}

bool rf_job_is_estimated(const rf_prediction_job *job) {
    const rf_search_settings search = rf_job_search(job, 0);
    return rf_is_estimated(&search, job->scene, &job->receivers.grid);
}

rf_receiver_range rf_strip_of_grid(const rf_grid *grid, uint64_t shard, uint64_t shards) {
    const size_t first = rf_tiles_in(grid->ny) * shard / shards,
                 end = rf_tiles_in(grid->ny) * (shard + 1) / shards;
    return (rf_receiver_range){first * RF_TILE_SIDE * grid->nx,
                               RF_MIN(end * RF_TILE_SIDE, grid->ny) * grid->nx};
}

size_t rf_masts_at_once(const rf_prediction_job *job) {
    const rf_rules *rules = &job->settings.rules;
    const rf_grid *grid = &job->receivers.grid;
    const size_t receivers = RF_MAX(rf_count_receivers(&job->receivers), job->receivers.at.n / 4 + 1);
    double most = rules->diffractions > 1 || rules->extras ? MOST_TREES_AT_ONCE : MOST_MASTS_AT_ONCE;
    most = fmin(most, MOST_LINKS_AT_ONCE / (double)receivers);
    if (grid->nx && rf_ground_is_hilly(rf_scene_ground_facets(job->scene)))
        most = fmin(most, MOST_HILLSIDE_AT_ONCE / (grid->step * grid->step * grid->nx * grid->ny));
    return (size_t)fmax(most, 1);
}

typedef struct {
    rf_town town;
    rf_mast_prediction *const *prediction;
    rf_mast *mast;
    size_t masts;
    rf_receiver_range strip;
    rf_asked_cells asked; /* with those around the strip that street corners need */
    double *height;       /* of each cell, over the ground */
    rf_indices first_row; /* of each row of tiles, counted through all layers */
    size_t across, tiles;
    rf_prediction_part *part; /* for each tile, one for each mast */
    _Atomic size_t next_tile, done;
} estimate;

static void measure_row(void *context, size_t row) {
    const estimate *e = context;
    const rf_receiver_list *cells = e->town.cells;
    const size_t first = e->strip.first + row * cells->grid.nx;
    for (size_t i = first; i < first + cells->grid.nx; i++)
        if (rf_has_receiver(cells, i))
            e->height[i] = rf_height_over_ground(e->town.space.scene, cells->at.at[i]);
}

static bool is_low(const estimate *e, const rf_mast *mast) {
    const rf_receiver_list *cells = e->town.cells;
    for (size_t i = e->strip.first; rf_rules_orient(&e->town.rules) && i < e->strip.end; i++)
        if (rf_has_receiver(cells, i) &&
            rf_starts_at_receiver(&mast->place,
                                  &(rf_antenna_place){cells->at.at[i], cells->indoors.at[i], e->height[i]}))
            return true;
    return false;
}

static void open_mast(void *context, size_t number) {
    estimate *e = context;
    rf_mast_open(&e->mast[number], &e->town, e->prediction[number], &e->asked);
    if (is_low(e, &e->mast[number])) rf_sample_around(&e->mast[number]);
}

/* Each thread keeps one worker, and takes tiles until none is left. */
static void estimate_tiles(void *context, size_t thread) {
    estimate *e = context;
    (void)thread;
    rf_cell_worker *worker = rf_cell_worker_new(&e->town, e->mast, e->masts);
    for (size_t tile; (tile = e->next_tile++) < e->tiles && !rf_is_cancelled();) {
        const size_t column = tile % e->across * RF_TILE_SIDE, row = e->first_row.at[tile / e->across];
        rf_estimate_tile(worker, column, row, e->height, &e->part[tile * e->masts]);
        rf_progress("tiles", (double)++e->done, (double)e->tiles);
    }
    rf_cell_worker_free(worker);
}

/* From a row of tiles to whole rows of cells. */
static rf_prediction_part join_tiles(const estimate *e, size_t mast, size_t tile_row) {
    const rf_grid *grid = &e->town.cells->grid;
    const size_t first_row = e->first_row.at[tile_row], first_tile = tile_row * e->across;
    rf_prediction_part joined = {.first = first_row * grid->nx};
    size_t *direction = rf_zalloc(e->across, sizeof *direction);
    for (size_t y = 0; y < RF_MIN(grid->ny - first_row % grid->ny, RF_TILE_SIDE); y++)
        for (size_t i = 0; i < e->across; i++) {
            const size_t columns = RF_MIN(grid->nx - i * RF_TILE_SIDE, RF_TILE_SIDE);
            direction[i] = rf_part_append(&joined, &e->part[(first_tile + i) * e->masts + mast], y * columns,
                                          columns, direction[i]);
        }
    free(direction);
    return joined;
}

static void close_mast(void *context, size_t number) {
    const estimate *e = context;
    rf_corners_free(e->mast[number].corners);
    rf_mast_close(&e->mast[number]);
    for (size_t row = 0, first = 0; first < e->tiles; row++, first += e->across) {
        if (e->done == e->tiles && !rf_is_cancelled())
            RF_PUSH(e->prediction[number]->part, join_tiles(e, number, row));
        for (size_t tile = first; tile < first + e->across; tile++)
            rf_part_free(&e->part[tile * e->masts + number]);
    }
}

bool rf_estimate_masts(const rf_band *band, rf_mast_prediction *const *masts, size_t count,
                       rf_receiver_range strip, rf_error *err) {
    const rf_grid *grid = &band->job->receivers.grid;
    const size_t rows = (strip.end - strip.first) / grid->nx;
    estimate e = {.prediction = masts,
                  .mast = rf_alloc(count, sizeof(rf_mast)),
                  .masts = count,
                  .strip = strip,
                  .height = rf_alloc(strip.end, sizeof(double)),
                  .across = rf_tiles_in(grid->nx)};
    for (uint32_t row = (uint32_t)(strip.first / grid->nx); row < strip.end / grid->nx; row++)
        if (row % grid->ny % RF_TILE_SIDE == 0) RF_PUSH(e.first_row, row);
    e.tiles = e.across * e.first_row.n;
    e.part = rf_zalloc(e.tiles * count, sizeof *e.part);
    rf_town_open(&e.town, band);
    e.asked = rf_ask_for_cells(e.town.cells, e.town.has_corners ? rf_cells_around(grid, strip) : strip);
    rf_parallel(rows, measure_row, &e);
    rf_parallel(count, open_mast, &e);

    bool ok = true;
    for (size_t m = 0; ok && e.town.has_corners && m < count; m++)
        ok = (e.mast[m].corners = rf_corners_of(&e.mast[m], strip, err));
    if (ok) rf_parallel(rf_threads(), estimate_tiles, &e);
    rf_parallel(count, close_mast, &e);
    rf_town_close(&e.town);
    free(e.part);
    free(e.height);
    free(e.first_row.at);
    rf_asked_cells_free(&e.asked);
    free(e.mast);
    return ok && (!rf_is_cancelled() || rf_fail(err, "cancelled"));
}
