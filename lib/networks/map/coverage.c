#include "networks/map/coverage.h"

#include "networks/predict/link_matrix.h"

#define USUAL_ERROR 8.0 /* dB, of a prediction that is not tuned */

/* At the antenna's port. A calibration to measured powers has found the power that was sent. */
static double power_of(const rf_coverage_options *o, uint64_t number, const rf_site *site,
                       const rf_antenna *antenna) {
    const rf_calibration *calibration = o->radio->calibration;
    const double feeder_loss = site ? site->feeder_loss : 0;
    if (o->powers) return o->power[RF_MIN(number, o->powers - 1)] - feeder_loss;
    if (calibration && isfinite(calibration->power)) return calibration->power;
    return site && !isnan(site->power) ? rf_power_at_port(site, antenna) : RF_USUAL_POWER - feeder_loss;
}

double rf_sent_power(const rf_coverage_options *o, uint64_t number, const rf_site *site,
                     const rf_antenna *antenna) {
    return rf_from_decibels(power_of(o, number, site, antenna));
}

bool rf_coverage_add_server(rf_coverage *map, rf_server_key key, double frequency, const rf_site *site,
                            const rf_site_table *table, rf_error *err) {
    rf_coverage_options *o = &map->options;
    const rf_antenna antenna = rf_transmit_antenna(o->radio, key.number, site, table, key.at);
    rf_server server = {.key = key,
                        .frequency = frequency,
                        .power = site && site->is_off ? 0
                                 : frequency > 0      ? rf_sent_power(o, key.number, site, &antenna)
                                                      : 1,
                        .load = !isnan(o->load)          ? o->load
                                : site && site->has_load ? site->load
                                                         : 1,
                        .feeders = rf_from_decibels(site ? -site->feeder_loss : 0),
                        .boresight = rf_antenna_aims(&antenna) ? antenna.axis[0] : rf_vec(0, 0, 0)};
    if (!rf_plan_carrier(&o->air, frequency, &server.carrier, err)) return false;
    if (frequency > 0)
        server.noise = isnan(o->noise) && o->air.technology
                           ? server.carrier.noise
                           : rf_from_decibels(isnan(o->noise) ? RF_DEFAULT_NOISE : o->noise);
    if (site && *site->name) server.name = rf_strdup(site->name);
    RF_PUSH(map->server, server);
    const rf_calibration *calibration = o->radio->calibration;
    if (!(o->sigma > 0)) o->sigma = calibration && calibration->error > 0 ? calibration->error : USUAL_ERROR;
    return true;
}

static bool adopt_scene(rf_coverage *map, const rf_batch *batch, rf_error *err) {
    const rf_grid *g = map->options.grid ? map->options.grid : &batch->scene->grid;
    if (!map->scene) {
        map->grid = *g;
        map->spots.key_size = offsetof(rf_spot, link);
        map->servers.key_size = sizeof(rf_server_key);
        map->cell.n = rf_grid_cells(g);
        map->cell.at = rf_zalloc(map->cell.capacity = map->cell.n, sizeof(rf_cell));
        if (g->draped || g->layers) map->z = rf_zalloc(map->cell.n, sizeof *map->z);
        for (size_t i = 0; g->on_floors && i < map->cell.n; i++) {
            map->cell.at[i].is_absent = true;
            map->z[i] = NAN;
        }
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
    const size_t below = rf_layer_of_link(g, batch->link.at[link]) * rf_layer_cells(g);
    if (g->nx) return rf_grid_cell_at(g, (rf_v2){rx.x, rx.y}, &cell) ? &map->cell.at[below + cell] : NULL;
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
        if ((!i || rf_compare_servers(&key, &map->server.at[number].key)) &&
            (number = rf_table_add(&map->servers, &key)) == map->server.n &&
            !rf_coverage_add_server(map, key, received->frequency, rf_scene_site(batch->scene, key.number),
                                    &batch->scene->sites, err))
            return false;
        if (map->server.at[number].frequency != received->frequency)
            return rf_fail(err, "the streams were searched at different frequencies; choose one with --freq");
        rf_cell *cell = cell_of(map, batch, i);
        if (!cell)
            return rf_fail(err, "link %llu lies outside its scene's grid",
                           (unsigned long long)batch->link.at[i]);
        if (map->cell.n > RF_MAX_CELLS)
            return rf_fail(err, "the map is past the limit of %u cells", RF_MAX_CELLS);
        cell->indoors = received->indoors[i];
        cell->is_absent = false;
        if (map->z) map->z[cell - map->cell.at] = batch->rx.at[i].z;
        if (!received->link[i].paths && !(received->link[i].gain > 0)) continue;
        part.cell = (uint32_t)(cell - map->cell.at);
        part.reception = received->link[i];
        if (!rf_partial_sums_add(&map->partial_sums, number, &part, err)) return false;
    }
    return true;
}

/* Each of `runs` runs of a layer's length keeps `count` items from its `first` on. */
static void keep_rows(void *items, size_t size, size_t runs, size_t length, size_t first, size_t count) {
    for (size_t k = 0; items && k < runs; k++)
        memmove((char *)items + k * count * size, (char *)items + (k * length + first) * size, count * size);
}

void rf_coverage_crop(rf_coverage *map, rf_rows kept) {
    const size_t layers = rf_grid_layers(&map->grid), length = rf_layer_cells(&map->grid);
    const size_t first = kept.first * map->grid.nx, count = (kept.end - kept.first) * map->grid.nx;
    keep_rows(map->cell.at, sizeof *map->cell.at, layers, length, first, count);
    keep_rows(map->z, sizeof *map->z, layers, length, first, count);
    keep_rows(map->sector_power, sizeof *map->sector_power, layers * map->server.n, length, first, count);
    map->grid.y += (double)kept.first * map->grid.step;
    map->grid.ny = (uint32_t)(kept.end - kept.first);
    map->cell.n = layers * count;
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

rf_coverage rf_coverage_layer(const rf_coverage *map, size_t layer) {
    rf_coverage view = *map;
    if (!map->grid.layers) return view;
    view.grid = rf_grid_layer(&map->grid, layer);
    view.cell.n = rf_layer_cells(&map->grid);
    view.cell.at += layer * view.cell.n;
    view.z += layer * view.cell.n;
    view.sector_power = NULL;
    return view;
}
