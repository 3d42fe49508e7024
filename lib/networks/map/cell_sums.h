/* Adds servers' powers to a map's cells, one frequency after another. */
#ifndef RF_NETWORKS_MAP_CELL_SUMS_H
#define RF_NETWORKS_MAP_CELL_SUMS_H

#include "networks/map/coverage.h"

#define RF_OVERLAP_SHARE 0.2511886f /* 6 dB */
#define RF_MOST_RIVALS 15

typedef struct {
    rf_coverage *map;
    rf_cell *band; /* the cells, with the servers on the latest frequency alone */
    float *rival;  /* for each cell, the strongest powers beside the best; NULL with one server */
    double frequency, density, exposure; /* the last two for a milliwatt there */
} rf_cell_sums;

/* The map has its cells and its servers. */
rf_cell_sums rf_cell_sums_open(rf_coverage *map);
/* Before each server, or each run of them on one frequency. */
void rf_cell_sums_tune(rf_cell_sums *sums, double frequency);
void rf_cell_sums_close(rf_cell_sums *sums);

/* What one server brings to one cell, as gains. Returns whether it is now the best. Threads may add to
 * different cells. */
static inline bool rf_cell_receive(const rf_cell_sums *sums, size_t index, uint32_t server, double gain,
                                   double incident) {
    const rf_server *servers = sums->map->server.at;
    const double power = gain * servers[server].power, arriving = incident * servers[server].power;
    rf_cell *cell = &sums->band[index];
    const bool is_best = power > cell->best || (power == cell->best && server < cell->server);
    const double lesser = RF_MIN(power, cell->best);
    cell->others += lesser;
    cell->loaded_others += lesser * servers[is_best ? cell->server : server].load;
    cell->density += (float)(arriving * sums->density);
    cell->exposure += (float)(arriving * sums->exposure);
    if (is_best) {
        cell->best = power;
        cell->server = server;
    }
    if (sums->map->sector_power && power > 0)
        sums->map->sector_power[server * sums->map->cell.n + index] = 10 * log10f((float)power);
    if (!(lesser > 0 && lesser >= RF_OVERLAP_SHARE * cell->best)) return is_best;
    float *rival = sums->rival + index * RF_MOST_RIVALS, *weakest = rival;
    for (int k = 1; k < RF_MOST_RIVALS; k++) weakest = rival[k] < *weakest ? &rival[k] : weakest;
    *weakest = RF_MAX(*weakest, (float)lesser);
    return is_best;
}

#endif
