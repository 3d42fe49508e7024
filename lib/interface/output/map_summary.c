#include "interface/output/map_summary.h"
#include "core/file.h"
#include "core/quantile.h"
#include "files/stream/csv.h"

static const double percentiles[] = {0.05, 0.5, 0.95};

static void put_spread(const rf_coverage *map, rf_quantity quantity, const char *name, rf_bytes *out) {
    float *values = rf_alloc(map->cell.n, sizeof *values);
    for (size_t i = 0; i < map->cell.n; i++) values[i] = rf_map_level(map, i, quantity);
    double q[3];
    if (rf_quantiles(values, map->cell.n, (const double[]){0, 0.5, 1}, 3, q))
        rf_bytes_printf(out,
                        rf_quantities[quantity].decimals < 0 ? "%s: least %.3g, median %.3g, most %.3g\n"
                                                             : "%s: least %.2f, median %.2f, most %.2f\n",
                        name, q[0], q[1], q[2]);
    free(values);
}

/* A cell with no signal counts as under every threshold. */
static void put_share(const rf_coverage *map, rf_quantity quantity, double threshold, rf_bytes *out) {
    size_t cells[2] = {0, 0}, over[2] = {0, 0}; /* outdoors, and indoors */
    for (size_t i = 0; i < map->cell.n; i++) {
        bool indoors = map->cell.at[i].indoors;
        cells[indoors] += !map->cell.at[i].is_absent;
        over[indoors] += rf_coverage_value(map, i, quantity) >= threshold;
    }
    rf_bytes_printf(out, quantity == RF_SHOW_POWER ? "power over %g dBm:" : "SINR over %g dB:", threshold);
    if (cells[0])
        rf_bytes_printf(out, " %.1f %% outdoors%s", 100.0 * (double)over[0] / (double)cells[0],
                        cells[1] ? "," : "");
    if (cells[1]) rf_bytes_printf(out, " %.1f %% indoors", 100.0 * (double)over[1] / (double)cells[1]);
    rf_bytes_printf(out, "\n");
}

static void put_shares(const rf_map_result *r, rf_bytes *out) {
    for (size_t k = 0; !isnan(rf_power_threshold(r->style, k)); k++)
        put_share(r->map, RF_SHOW_POWER, rf_power_threshold(r->style, k), out);
    for (size_t k = 0; !isnan(rf_sinr_threshold(r->style, k)); k++)
        put_share(r->map, RF_SHOW_SINR, rf_sinr_threshold(r->style, k), out);
    for (size_t layer = 0; layer < r->map->grid.layers; layer++) {
        const rf_coverage one = rf_coverage_layer(r->map, layer);
        char *name = rf_layer_name(&r->map->grid, layer);
        rf_bytes_printf(out, "%s: ", name);
        put_share(&one, RF_SHOW_POWER, rf_power_threshold(r->style, 0), out);
        free(name);
    }
}

static void put_change(const rf_map_result *r, rf_bytes *out) {
    const size_t cells = r->map->cell.n;
    const char *name = rf_quantities[r->style->show].column;
    float *change = rf_alloc(cells, sizeof *change);
    size_t lost = 0, gained = 0, higher = 0, lower = 0;
    double sum = 0, q[RF_COUNT(percentiles)];
    for (size_t i = 0; i < cells; i++) {
        const bool has_signal = r->map->cell.at[i].best > 0, had_signal = !isnan(r->before[i]);
        change[i] = rf_map_change(r, i);
        lost += had_signal && !has_signal;
        gained += has_signal && !had_signal;
        higher += change[i] >= 1;
        lower += change[i] <= -1;
        if (isfinite(change[i])) sum += change[i];
    }
    const double both = (double)rf_quantiles(change, cells, percentiles, RF_COUNT(q), q);
    if (both > 0 && rf_is_category(r->style->show))
        rf_bytes_printf(out, "change in %s: %.1f %% of cells\n", name, 100 * (double)higher / both);
    else if (both > 0)
        rf_bytes_printf(out,
                        "change in %s: mean %+.2f, 5th percentile %+.2f, median %+.2f, 95th %+.2f\n"
                        "changed by 1 or more: %.1f %% of cells up, %.1f %% down\n",
                        name, sum / both, q[0], q[1], q[2], 100 * (double)higher / both,
                        100 * (double)lower / both);
    rf_bytes_printf(out, "signal: %zu cells gained, %zu lost\n", gained, lost);
    free(change);
}

void rf_map_summary(const rf_map_result *r, rf_bytes *out) {
    const rf_coverage *map = r->map;
    size_t cells = 0, lit = 0, indoors = 0, paths = 0, compared, missed;
    RF_EACH(const rf_cell, cell, map->cell) {
        cells += !cell->is_absent;
        lit += cell->best > 0;
        indoors += !(cell->best > 0) && cell->indoors;
        paths += cell->paths;
    }
    rf_bytes_printf(out, "cells: %zu", cells);
    if (map->grid.layers)
        rf_bytes_printf(out, " (%u layers of %u x %u, %g m apart)", map->grid.layers, map->grid.nx,
                        map->grid.ny, map->grid.step);
    else if (map->grid.nx)
        rf_bytes_printf(out, " (%u x %u, %g m apart, %s%g%s)", map->grid.nx, map->grid.ny, map->grid.step,
                        map->z ? "" : "at z = ", map->grid.z, map->z ? " m up" : "");
    rf_bytes_printf(
        out, "\nwith signal: %zu\nno signal: %zu outdoors, %zu indoors\ntransmitters: %zu\npaths: %zu\n", lit,
        cells - lit - indoors, indoors, map->server.n, paths);
    if (map->is_estimated) rf_bytes_printf(out, "estimated: yes; --exact-cells searches every link\n");
    if (map->learned.links)
        rf_bytes_printf(out, "search: learned; a link may lack %.2f dB on average, and %.2f dB at most\n",
                        map->learned.mean_missing, map->learned.most_missing);
    else if (map->search_was_chosen) rf_bytes_printf(out, "search: exact\n");
    put_spread(map, RF_SHOW_GAIN, "gain (dB)", out);
    if (map->frequency > 0) put_spread(map, RF_SHOW_POWER, "power (dBm)", out);
    if (map->server.n > 1) put_spread(map, RF_SHOW_SINR, "SINR (dB)", out);
    for (rf_quantity q = RF_SHOW_RSRP; q < RF_QUANTITIES; q++)
        if (rf_map_lists(r, q))
            put_spread(map, q, q == RF_SHOW_OVERLAP ? "overlap" : rf_quantities[q].unit, out);
    if (map->frequency > 0) put_shares(r, out);
    if (r->before) put_change(r, out);
    if (!r->truth) return;
    double rmse = rf_map_rmse(r, &compared, &missed);
    if (compared) rf_bytes_printf(out, "RMSE: %.4f dB over %zu cells\n", rmse, compared);
    else rf_bytes_printf(out, "RMSE: none, as no cell has signal in both\n");
    rf_bytes_printf(out, "signal in the truth only: %zu\n", missed);
}

/* Of the cells that one transmitter serves. */
typedef struct {
    rf_floats power, sinr;
    size_t indoors;
} service;

static void put_percentiles(const rf_floats *values, rf_bytes *out) {
    double q[RF_COUNT(percentiles)];
    bool any = rf_quantiles(values->at, values->n, percentiles, RF_COUNT(q), q);
    for (size_t k = 0; k < RF_COUNT(q); k++) rf_csv_number(out, any ? q[k] : NAN, 2);
}

static void put_server(const rf_coverage *map, size_t number, const service *served, size_t cells,
                       rf_bytes *out) {
    const rf_server *server = &map->server.at[number];
    bool has_radio = server->frequency > 0;
    rf_csv_count(out, number);
    rf_put_csv_text(out, server->name ? server->name : "");
    RF_PUSH(*out, ',');
    rf_csv_point(out, server->key.at);
    if (map->scene->placed) {
        rf_place place = rf_scene_place_of(map->scene, (rf_v2){server->key.at.x, server->key.at.y});
        rf_csv_number(out, place.latitude, 8);
        rf_csv_number(out, place.longitude, 8);
    }
    rf_csv_number(out, has_radio ? server->frequency / 1e6 : NAN, 3);
    rf_csv_number(out, has_radio ? rf_decibels(server->power) : NAN, 2);
    rf_csv_count(out, served->sinr.n);
    rf_csv_count(out, served->indoors);
    rf_csv_number(out, map->grid.nx ? (double)served->sinr.n * map->grid.step * map->grid.step : NAN, 2);
    rf_csv_number(out, (double)served->sinr.n / (double)cells, 6);
    put_percentiles(&served->power, out);
    put_percentiles(&served->sinr, out);
    rf_csv_end(out);
}

bool rf_map_write_servers(const rf_coverage *map, const char *path, rf_error *err) {
    service *served = rf_zalloc(map->server.n, sizeof *served);
    size_t cells = 0;
    for (size_t i = 0; i < map->cell.n; i++) {
        cells += !map->cell.at[i].is_absent;
        if (!(map->cell.at[i].best > 0)) continue;
        service *s = &served[map->cell.at[i].server];
        if (map->frequency > 0) RF_PUSH(s->power, rf_map_level(map, i, RF_SHOW_POWER));
        RF_PUSH(s->sinr, rf_map_level(map, i, RF_SHOW_SINR));
        s->indoors += map->cell.at[i].indoors;
    }
    rf_bytes table = {0};
    rf_bytes_printf(&table,
                    "transmitter,name,x,y,z,%sfrequency_mhz,tx_power_dbm,cells,indoor_cells,area_m2,share,"
                    "power_p5_dbm,power_p50_dbm,power_p95_dbm,sinr_p5_db,sinr_p50_db,sinr_p95_db\n",
                    map->scene->placed ? "latitude,longitude," : "");
    for (size_t i = 0; i < map->server.n; i++) {
        put_server(map, i, &served[i], cells, &table);
        free(served[i].power.at);
        free(served[i].sinr.at);
    }
    bool ok = rf_write_file(path, table.at, table.n, err);
    free(table.at);
    free(served);
    return ok;
}
