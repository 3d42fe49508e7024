#include "networks/map/coverage.h"

#include "networks/predict/link_matrix.h"

#define USUAL_POWER 30.0 /* dBm */

/* At the antenna's port. A calibration to measured powers has found the power that was sent. */
static double power_of(const rf_coverage_options *o, uint64_t number, const rf_site *site,
                       const rf_antenna *antenna) {
    const rf_calibration *calibration = o->radio->calibration;
    const double feeder_loss = site ? site->feeder_loss : 0;
    if (o->powers) return o->power[RF_MIN(number, o->powers - 1)] - feeder_loss;
    if (calibration && isfinite(calibration->power)) return calibration->power;
    return site && !isnan(site->power) ? rf_power_at_port(site, antenna) : USUAL_POWER - feeder_loss;
}

rf_server rf_server_of(const rf_coverage_options *o, rf_server_key key, double frequency, const rf_site *site,
                       const rf_site_table *table) {
    const rf_antenna antenna = rf_transmit_antenna(o->radio, key.number, site, table, key.at);
    const bool aims = rf_antenna_aims(&antenna);
    rf_server server = {.key = key,
                        .frequency = frequency,
                        .power =
                            frequency > 0 ? rf_from_decibels(power_of(o, key.number, site, &antenna)) : 1,
                        .boresight = aims ? antenna.axis[0] : rf_vec(0, 0, 0),
                        .name = site && *site->name ? rf_strdup(site->name) : NULL,
                        .load = site && site->has_load ? site->load : 1};
    if (site && site->is_off) server.power = 0;
    return server;
}

static int compare_servers(const rf_server_key *a, const rf_server_key *b) {
    const double difference[4] = {(double)a->number - (double)b->number, a->at.x - b->at.x, a->at.y - b->at.y,
                                  a->at.z - b->at.z};
    for (int k = 0; k < 4; k++)
        if (difference[k] != 0) return difference[k] < 0 ? -1 : 1;
    return 0;
}

static bool adopt_scene(rf_coverage *map, const rf_batch *batch, rf_error *err) {
    const rf_grid *g = map->options.grid ? map->options.grid : &batch->scene->grid;
    if (!map->scene) {
        map->grid = *g;
        map->spots.key_size = offsetof(rf_spot, link);
        map->servers.key_size = sizeof(rf_server_key);
        map->cell.n = (size_t)g->nx * g->ny;
        map->cell.at = rf_zalloc(map->cell.capacity = map->cell.n, sizeof(rf_cell));
        if (g->draped) map->z = rf_zalloc(map->cell.n, sizeof *map->z);
    } else if (!rf_check_same_grid(g, &map->grid, err)) return false;
    if (map->scene && map->scene != batch->scene && !map->many_scenes)
        map->many_scenes = rf_identity_of(map->scene).geometry != rf_identity_of(batch->scene).geometry;
    if (!map->scene || batch->link.at[0] < map->first_link) {
        rf_scene *old = map->scene;
        map->scene = rf_scene_retain(batch->scene);
        map->first_link = batch->link.at[0];
        map->sites_state_power = rf_sites_state_power(&batch->scene->sites);
        rf_scene_release(old);
    }
    return true;
}

static rf_cell *cell_of(rf_coverage *map, const rf_batch *batch, size_t link) {
    rf_v3 rx = batch->rx.at[link];
    const rf_grid *g = &map->grid;
    size_t cell;
    if (g->nx) return rf_grid_cell_at(g, (rf_v2){rx.x, rx.y}, &cell) ? &map->cell.at[cell] : NULL;
    rf_spot spot = {rx, rf_batch_link(batch, link).rx_copy, batch->link.at[link]};
    uint32_t index = rf_table_add(&map->spots, &spot);
    if (index == map->spot.n) {
        RF_PUSH(map->spot, spot);
        RF_PUSH(map->cell, (rf_cell){0});
    }
    map->spot.at[index].link = RF_MIN(map->spot.at[index].link, spot.link);
    return &map->cell.at[index];
}

static uint16_t search_number(rf_coverage *map, const rf_rules *rules) {
    size_t number = 0;
    while (number < map->search.n && !rf_rules_agree(&map->search.at[number], rules)) number++;
    if (number == map->search.n) RF_PUSH(map->search, *rules);
    map->has_kinds |= rf_rules_have_kinds(rules);
    return (uint16_t)number;
}

bool rf_coverage_add(rf_coverage *map, const rf_batch *batch, const rf_rules *rules,
                     const rf_received *received, rf_error *err) {
    if (!batch->link.n) return true;
    bool differs = map->scene && received->frequency != map->frequency;
    if (differs && !(batch->scene->sites.site.n && received->frequency * map->frequency > 0))
        return rf_fail(err, "the streams were searched at different frequencies; choose one with --freq");
    if (!adopt_scene(map, batch, err)) return false;
    map->frequency = differs ? fmin(map->frequency, received->frequency) : received->frequency;
    map->many_frequencies |= differs;
    rf_partial_sum part = {.orders = (uint16_t)rf_rules_orders(rules), .search = search_number(map, rules)};
    uint32_t number = 0;
    for (size_t i = 0; i < batch->link.n; i++) {
        rf_server_key key = {batch->transmitter.at[i], batch->tx.at[i]};
        if ((!i || compare_servers(&key, &map->server.at[number].key)) &&
            (number = rf_table_add(&map->servers, &key)) == map->server.n)
            RF_PUSH(map->server, rf_server_of(&map->options, key, received->frequency,
                                              rf_scene_site(batch->scene, key.number), &batch->scene->sites));
        if (map->server.at[number].frequency != received->frequency)
            return rf_fail(err, "the streams were searched at different frequencies; choose one with --freq");
        rf_cell *cell = cell_of(map, batch, i);
        if (!cell)
            return rf_fail(err, "link %llu lies outside its scene's grid",
                           (unsigned long long)batch->link.at[i]);
        if (map->cell.n > RF_MAX_CELLS)
            return rf_fail(err, "the map is past the limit of %u cells", RF_MAX_CELLS);
        cell->indoors = received->indoors[i];
        if (map->z) map->z[cell - map->cell.at] = batch->rx.at[i].z;
        if (!received->link[i].paths && !(received->link[i].gain > 0)) continue;
        part.cell = (uint32_t)(cell - map->cell.at);
        part.reception = received->link[i];
        if (!rf_partial_sums_add(&map->partial_sums, number, &part, err)) return false;
    }
    return true;
}

/* Servers come one frequency after another. Within one, they come in their order, so of equal ones the first
 * is the best. */
typedef struct {
    rf_coverage *map;
    uint32_t *server_at; /* for each turn */
    double frequency;
    rf_cell *band; /* the cells, with the servers on this frequency alone */
} settlement;

void rf_coverage_merge_band(rf_coverage *map, rf_cell *band) {
    for (size_t i = 0; band != map->cell.at && i < map->cell.n; i++) {
        rf_cell *cell = &map->cell.at[i];
        band[i].indoors = cell->indoors;
        band[i].paths = cell->paths += band[i].paths;
        if (band[i].best > cell->best) *cell = band[i];
        band[i] = (rf_cell){0};
    }
}

static void deliver(void *context, uint32_t turn, const rf_partial_sum *part) {
    settlement *s = context;
    uint32_t server = s->server_at[turn];
    if (s->map->server.at[server].frequency != s->frequency) rf_coverage_merge_band(s->map, s->band);
    s->frequency = s->map->server.at[server].frequency;
    const rf_reception *r = &part->reception;
    rf_cell *cell = &s->band[part->cell];
    const double gain = s->map->options.coherent ? rf_power_of(r->field) : r->gain;
    cell->paths += r->paths;
    if (!rf_cell_receive(cell, server, gain * s->map->server.at[server].power)) return;
    cell->spread = rf_delay_spread(r->gain, r->length[0], r->length[1]);
    cell->kind = rf_main_kind(r->by_kind);
}

static int by_server(const void *a, const void *b) {
    return compare_servers(&((const rf_server *)a)->key, &((const rf_server *)b)->key);
}

static int by_frequency(const void *left, const void *right, void *servers) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    const rf_server *server = servers;
    return server[a].frequency != server[b].frequency ? RF_COMPARE(server[a].frequency, server[b].frequency)
                                                      : RF_COMPARE(a, b);
}

static int by_link(const void *left, const void *right) {
    const rf_spot *a = left, *b = right;
    return compare_servers(&(rf_server_key){a->link, a->at}, &(rf_server_key){b->link, b->at});
}

static void sort_spots(rf_coverage *map) {
    rf_sort(map->spot.at, map->spot.n, sizeof(rf_spot), by_link);
    rf_cell *cells = rf_alloc(map->cell.capacity = map->cell.n, sizeof *cells);
    for (size_t i = 0; i < map->spot.n; i++)
        cells[i] = map->cell.at[rf_table_find(&map->spots, &map->spot.at[i])];
    free(map->cell.at);
    map->cell.at = cells;
}

bool rf_coverage_settle(rf_coverage *map, rf_error *err) {
    size_t servers = map->server.n;
    rf_sort(map->server.at, servers, sizeof(rf_server), by_server);
    settlement s = {map, rf_alloc(servers, 2 * sizeof(uint32_t)), map->frequency,
                    map->many_frequencies ? rf_zalloc(map->cell.n, sizeof(rf_cell)) : map->cell.at};
    uint32_t *turn_of = s.server_at + servers;
    for (uint32_t i = 0; i < servers; i++) s.server_at[i] = i;
    qsort_r(s.server_at, servers, sizeof(uint32_t), by_frequency, map->server.at);
    for (uint32_t turn = 0; turn < servers; turn++)
        turn_of[rf_table_find(&map->servers, &map->server.at[s.server_at[turn]].key)] = turn;
    bool ok = rf_partial_sums_settle(&map->partial_sums, turn_of, deliver, &s, err);
    rf_coverage_merge_band(map, s.band);
    rf_partial_sums_free(&map->partial_sums);
    if (map->many_frequencies) free(s.band);
    free(s.server_at);
    if (ok && !map->grid.nx) sort_spots(map);
    return ok;
}

void rf_coverage_crop(rf_coverage *map, rf_rows kept) {
    size_t first = kept.first * map->grid.nx;
    map->grid.y += (double)kept.first * map->grid.step;
    map->grid.ny = (uint32_t)(kept.end - kept.first);
    map->cell.n = (size_t)map->grid.ny * map->grid.nx;
    memmove(map->cell.at, map->cell.at + first, map->cell.n * sizeof *map->cell.at);
    if (map->z) memmove(map->z, map->z + first, map->cell.n * sizeof *map->z);
}

void rf_coverage_free(rf_coverage *map) {
    for (size_t i = 0; i < map->server.n; i++) free(map->server.at[i].name);
    rf_scene_release(map->scene);
    free(map->cell.at);
    free(map->spot.at);
    free(map->z);
    free(map->sector_power);
    free(map->search.at);

    rf_partial_sums_free(&map->partial_sums);
    free(map->server.at);
    rf_table_free(&map->spots);
    rf_table_free(&map->servers);
}

double rf_coverage_value(const rf_coverage *map, size_t index, rf_quantity quantity) {
    const rf_cell *cell = &map->cell.at[index];
    if (quantity == RF_SHOW_PATHS) return cell->paths;
    if (!(cell->best > 0)) return quantity == RF_SHOW_GAIN ? 0 : NAN;
    if (quantity == RF_SHOW_GAIN) return cell->best / map->server.at[cell->server].power;
    if (quantity == RF_SHOW_KIND) return cell->kind;
    if (quantity == RF_SHOW_SPREAD) return 1e9 * cell->spread;
    if (quantity == RF_SHOW_SERVER) return cell->server;
    if (quantity == RF_SHOW_POWER) return rf_decibels(cell->best);
    return rf_decibels(cell->best /
                       (cell->others + (map->frequency > 0 ? pow(10, map->options.noise / 10) : 0)));
}
