#include "networks/map/cell_sums.h"

rf_cell_sums rf_cell_sums_open(rf_coverage *map) {
    const size_t cells = map->cell.n;
    if (map->options.gives_sector_powers) map->sector_power = rf_alloc(map->server.n * cells, sizeof(float));
    for (size_t i = 0; map->sector_power && i < map->server.n * cells; i++) map->sector_power[i] = NAN;
    return (rf_cell_sums){map, map->many_frequencies ? rf_zalloc(cells, sizeof(rf_cell)) : map->cell.at,
                          map->server.n > 1 ? rf_zalloc(cells, RF_MOST_RIVALS * sizeof(float)) : NULL,
                          .frequency = NAN};
}

static void end_band(const rf_cell_sums *s) {
    for (size_t i = 0; !isnan(s->frequency) && i < s->map->cell.n; i++) {
        rf_cell *band = &s->band[i], *cell = &s->map->cell.at[i];
        float *rival = s->rival ? s->rival + i * RF_MOST_RIVALS : NULL;
        band->overlap = band->best > 0;
        for (int k = 0; rival && k < RF_MOST_RIVALS && rival[k] > 0; k++) {
            if (rival[k] >= RF_OVERLAP_SHARE * band->best) band->overlap++;
            rival[k] = 0;
        }
        if (band == cell) continue;
        band->indoors = cell->indoors;
        band->is_absent = cell->is_absent;
        band->paths = cell->paths += band->paths;
        band->density = cell->density += band->density;
        band->exposure = cell->exposure += band->exposure;
        if (band->best > cell->best) *cell = *band;
        *band = (rf_cell){0};
    }
}

void rf_cell_sums_tune(rf_cell_sums *s, double frequency) {
    if (frequency == s->frequency) return;
    if (s->map->many_frequencies) end_band(s);
    s->frequency = frequency;
    s->density = frequency > 0 && s->map->options.gives_field ? rf_power_density(1, frequency) : 0;
    s->exposure = frequency > 0 ? s->density / rf_public_limit(frequency) : 0;
}

void rf_cell_sums_close(rf_cell_sums *s) {
    end_band(s);
    if (s->band != s->map->cell.at) free(s->band);
    free(s->rival);
}
