#include "networks/map/estimate.h"

#include "core/pool.h"
#include "networks/map/corners.h"
#include "networks/map/network.h"
#include "networks/map/tile.h"
#include "paths/search/pairs.h"

#define LEAST_CELLS 4096 /* fewer cost little more than opening a mast does */
#define LEAST_STREET_CELLS 256
#define CELLS_TRIED 199 /* for whether their links start at the receiver */
#define MOST_SWAPPED 4

static double frequency_of(const rf_reception_job *job, const rf_batch *links) {
    return rf_radio_frequency(job->radio, rf_batch_rules(links, &job->searcher.settings.rules).frequency);
}

bool rf_map_is_estimated(const rf_reception_job *job, const rf_batch *links, const rf_grid *grid) {
    const rf_search_settings *settings = &job->searcher.settings;
    if (!settings->estimates || job->coherent || !rf_rules_have_kinds(&settings->rules) ||
        !(frequency_of(job, links) > 0))
        return false;
    size_t cells = (size_t)grid->nx * grid->ny;
    return rf_search_is_learned(settings, links->scene)
               ? settings->rules.walls_or_wedges && cells >= LEAST_STREET_CELLS
               : cells >= LEAST_CELLS;
}

static bool leads(const rf_deferred_links *links, const rf_batch *first) {
    const size_t cells = (size_t)links->grid.nx * links->grid.ny;
    const rf_antenna_place tx = rf_antenna_place_at(first->scene, first->tx.at[0]);
    size_t swapped = 0;
    for (size_t k = 0; k < CELLS_TRIED; k++) {
        const rf_antenna_place rx =
            rf_antenna_place_at(first->scene, links->receiver[k * cells / CELLS_TRIED]);
        swapped += rf_starts_at_receiver(&tx, &rx);
    }
    return swapped <= MOST_SWAPPED;
}

/* An estimate starts at the transmitter. Starting at each cell, as such links do, would take hundreds of
 * times as long. */
static void warn_of_low_transmitters(const rf_deferred_links *links, const rf_rules *rules) {
    RF_EACH(const rf_deferred_transmitter, t, links->transmitter) {
        if (!rf_rules_orient(rules) || leads(links, t->first)) continue;
        rf_warn("transmitter %llu is indoors or lower than the cells, so its rooftop legs and scattering "
                "differ from those of its links; --exact-cells gives the links' values, but is far slower",
                (unsigned long long)t->first->transmitter.at[0]);
        return;
    }
}

rf_rows rf_rows_of_shard(const rf_grid *grid, uint64_t shard, uint64_t shards) {
    size_t first = rf_tiles_in(grid->ny) * shard / shards, end = rf_tiles_in(grid->ny) * (shard + 1) / shards;
    return (rf_rows){first * RF_TILE_SIDE, RF_MIN(end * RF_TILE_SIDE, grid->ny)};
}

/* `scene` has its record. */
static rf_sector sector_of(const rf_band *band, uint32_t number, const rf_scene *scene) {
    const rf_server *server = &band->map->server.at[number];
    const rf_radio *radio = band->map->options.radio;
    const rf_link link = {.transmitter = server->key.number, .tx = server->key.at, .rx = band->receiver[0]};
    return (rf_sector){number, rf_ends_of(radio, scene, server->frequency, &link),
                       !scene->site.n && rf_radio_is_plain(radio)};
}

static rf_masts masts_on(const rf_deferred_links *links, const rf_band *band) {
    rf_masts masts = {0};
    for (uint32_t number = 0; number < band->map->server.n; number++) {
        const rf_server *server = &band->map->server.at[number];
        if (server->frequency != band->space->environment->frequency) continue;
        size_t m = 0;
        while (m < masts.n &&
               !(rf_same(masts.at[m].at, server->key.at) && masts.at[m].sectors < RF_MOST_SECTORS))
            m++;
        if (m == masts.n) RF_PUSH(masts, (rf_mast){band, .at = server->key.at});
        const rf_scene *scene = links->transmitter.at[rf_table_find(&links->keys, &server->key)].first->scene;
        masts.at[m].sector[masts.at[m].sectors++] = sector_of(band, number, scene);
    }
    return masts;
}

static rf_rows rows_asked_for(const rf_reception_job *job, const rf_coverage *map, rf_rows rows) {
    return rf_search_is_learned(&job->searcher.settings, map->scene) ? rf_rows_around(&map->grid, rows)
                                                                     : rows;
}

static bool estimate_band(const rf_deferred_links *links, rf_rows rows, double frequency,
                          rf_reception_job *job, rf_coverage *map, rf_error *err) {
    rf_searcher learned = {job->searcher.settings, job->searcher.tree_cache, .warned = true};
    learned.settings.rules.frequency = frequency;
    const bool has_corners = rf_search_is_learned(&learned.settings, map->scene);
    const rf_rules rules =
        has_corners ? rf_rules_without_corners(learned.settings.rules) : learned.settings.rules;
    rf_environment environment = {0};
    rf_corrector corrector = {0};
    bool ok = rf_environment_open(&environment, map->scene, &rules, frequency, &job->radio->warned, err) &&
              rf_corrector_open(&corrector, job->radio->calibration, &environment, err);
    if (ok) {
        rf_space space = rf_space_open(job->searcher.tree_cache, map->scene, &rules, &environment);
        uint32_t *cell = rf_alloc(map->cell.n, sizeof *cell);
        for (uint32_t i = 0; i < map->cell.n; i++) cell[i] = i;
        const rf_band band = {map, &space, &learned.settings.rules, &corrector, links->receiver, cell};
        rf_masts masts = masts_on(links, &band);
        rf_cell *cells = map->many_frequencies ? rf_zalloc(map->cell.n, sizeof *cells) : map->cell.at;
        ok = rf_estimate_network(&masts, rows, has_corners ? &learned : NULL, cells, err);
        rf_coverage_merge_band(map, cells);
        if (map->many_frequencies) free(cells);
        free(masts.at);
        free(cell);
        rf_space_close(&space);
    }
    free(corrector.by_material);
    rf_environment_close(&environment);
    return ok && (!rf_is_cancelled() || rf_fail(err, "cancelled"));
}

typedef struct {
    const rf_deferred_links *links;
    rf_coverage *map;
    size_t first_row;
} survey;

static void place_row(void *context, size_t number) {
    const survey *s = context;
    size_t width = s->map->grid.nx, first = (s->first_row + number) * width;
    bool *indoors = rf_alloc(width, sizeof *indoors);
    rf_find_indoors(rf_scene_mesh(s->map->scene), s->links->receiver + first, width, indoors);
    for (size_t i = 0; i < width; i++) {
        s->map->cell.at[first + i].indoors = indoors[i];
        if (s->map->z) s->map->z[first + i] = s->links->receiver[first + i].z;
    }
    free(indoors);
}

/* The lowest of the servers' frequencies over one; infinite if there is none. */
static double next_frequency(const rf_coverage *map, double after) {
    double next = INFINITY;
    RF_EACH(const rf_server, server, map->server)
        if (server->frequency > after) next = fmin(next, server->frequency);
    return next;
}

bool rf_estimate_map(const rf_deferred_links *links, rf_rows rows, rf_reception_job *job, rf_coverage *map,
                     rf_error *err) {
    /* A link that delivers nothing makes each transmitter known to the map. */
    RF_EACH(const rf_deferred_transmitter, t, links->transmitter) {
        const rf_received nothing = {frequency_of(job, t->first), &(rf_reception){0}, &(bool){false}};
        if (!rf_coverage_add(map, t->first, &job->searcher.settings.rules, &nothing, err)) return false;
    }
    if (!rf_coverage_settle(map, err)) return false;
    map->is_estimated = true;
    warn_of_low_transmitters(links, &job->searcher.settings.rules);
    const rf_rows asked = rows_asked_for(job, map, rows);
    rf_parallel(asked.end - asked.first, place_row, &(survey){links, map, asked.first});
    double frequency = 0;
    while (isfinite(frequency = next_frequency(map, frequency)))
        if (!estimate_band(links, rows, frequency, job, map, err)) return false;
    return true;
}
