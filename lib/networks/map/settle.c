#include "networks/map/settle.h"

#include "networks/map/cell_sums.h"

/* Servers come one frequency after another. Within one, they come in their order, so of equal ones the first
 * is the best. */
typedef struct {
    rf_cell_sums sums;
    uint32_t *server_at; /* for each turn */
} settlement;

static void deliver(void *context, uint32_t turn, const rf_partial_sum *part) {
    settlement *s = context;
    const rf_coverage *map = s->sums.map;
    const uint32_t server = s->server_at[turn];
    rf_cell_sums_tune(&s->sums, map->server.at[server].frequency);
    const rf_reception *r = &part->reception;
    rf_cell *cell = &s->sums.band[part->cell];
    if (map->server.at[server].power > 0) cell->paths += r->paths;
    if (!rf_cell_receive(&s->sums, part->cell, server,
                         map->options.coherent ? rf_power_of(r->field) : r->gain, r->incident))
        return;
    cell->spread = rf_delay_spread(r->gain, r->length[0], r->length[1]);
    cell->kind = rf_main_kind(r->by_kind);
}

static int by_server(const void *a, const void *b) {
    return rf_compare_servers(&((const rf_server *)a)->key, &((const rf_server *)b)->key);
}

static int by_frequency(const void *left, const void *right, void *servers) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    const rf_server *server = servers;
    return server[a].frequency != server[b].frequency ? RF_COMPARE(server[a].frequency, server[b].frequency)
                                                      : RF_COMPARE(a, b);
}

static int by_link(const void *left, const void *right) {
    const rf_spot *a = left, *b = right;
    return rf_compare_servers(&(rf_server_key){a->link, a->at}, &(rf_server_key){b->link, b->at});
}

static void sort_spots(rf_coverage *map) {
    rf_sort(map->spot.at, map->spot.n, sizeof(rf_spot), by_link);
    rf_cell *cells = rf_alloc(map->cell.capacity = map->cell.n, sizeof *cells);
    float *power = map->sector_power ? rf_alloc(map->server.n * map->cell.n, sizeof *power) : NULL;
    for (size_t i = 0; i < map->spot.n; i++) {
        const size_t from = rf_table_find(&map->spots, &map->spot.at[i]);
        cells[i] = map->cell.at[from];
        for (size_t k = 0; power && k < map->server.n; k++)
            power[k * map->cell.n + i] = map->sector_power[k * map->cell.n + from];
    }
    free(map->sector_power);
    map->sector_power = power;
    free(map->cell.at);
    map->cell.at = cells;
}

bool rf_coverage_settle(rf_coverage *map, rf_error *err) {
    size_t servers = map->server.n;
    rf_sort(map->server.at, servers, sizeof(rf_server), by_server);
    settlement s = {rf_cell_sums_open(map), rf_alloc(servers, 2 * sizeof(uint32_t))};
    uint32_t *turn_of = s.server_at + servers;
    for (uint32_t i = 0; i < servers; i++) s.server_at[i] = i;
    qsort_r(s.server_at, servers, sizeof(uint32_t), by_frequency, map->server.at);
    for (uint32_t turn = 0; turn < servers; turn++)
        turn_of[rf_table_find(&map->servers, &map->server.at[s.server_at[turn]].key)] = turn;
    bool ok = rf_partial_sums_settle(&map->partial_sums, turn_of, deliver, &s, err);
    rf_cell_sums_close(&s.sums);
    rf_partial_sums_free(&map->partial_sums);

    free(s.server_at);
    if (ok && !map->grid.nx) sort_spots(map);
    return ok;
}
