#include "output/map_output.h"

#include "core/quantile.h"

#include "core/npy.h"
#include "stream/csv.h"

double rf_map_residual(const rf_map_result *r, size_t cell, bool decibels) {
    /* Rounded as an .npy file holds them, so that a map is no different from itself. */
    double truth = (float)r->truth[cell], gain = (float)rf_coverage_value(&r->map, cell, RF_SHOW_GAIN);
    return !(truth > 0) ? NAN
           : !decibels  ? (truth - gain) / truth
           : gain > 0   ? rf_decibels(truth / gain)
                        : INFINITY;
}

double rf_map_rmse(const rf_map_result *r, size_t *compared, size_t *missed) {
    double sum = 0;
    *compared = *missed = 0;
    for (size_t i = 0; i < r->map.cell.n; i++) {
        double residual = rf_map_residual(r, i, true);
        *missed += isinf(residual) != 0;
        *compared += isfinite(residual) != 0;
        if (isfinite(residual)) sum += residual * residual;
    }
    return *compared ? sqrt(sum / (double)*compared) : NAN;
}

bool rf_map_write_npy(const rf_map_result *r, const char *path, rf_error *err) {
    const rf_coverage *map = &r->map;
    char header[RF_NPY_HEADER];
    rf_npy_header(&(rf_npy){"<f4", map->grid.nx ? 2 : 1,
                            .shape = {map->grid.nx ? map->grid.ny : map->cell.n, map->grid.nx}},
                  header);
    rf_output out = {0};
    bool ok = rf_output_open(&out, path, err) && rf_output_write(&out, header, sizeof header, err);
    float block[RF_BATCH_LINKS];
    for (size_t first = 0, count; ok && first < map->cell.n; first += count) {
        count = RF_MIN(map->cell.n - first, RF_COUNT(block));
        for (size_t i = 0; i < count; i++)
            block[i] = (float)rf_coverage_value(map, first + i, r->request->show);
        ok = rf_output_write(&out, block, count * sizeof *block, err);
    }
    return rf_output_close(&out, ok, err);
}

static bool shows_kinds(const rf_map_result *r) {
    return r->map.has_kinds || r->request->show >= RF_SHOW_KIND;
}

static void put_row(const rf_map_result *r, size_t cell, rf_bytes *out) {
    const rf_coverage *map = &r->map;
    rf_v3 at = rf_coverage_point(map, cell);
    double gain = rf_coverage_value(map, cell, RF_SHOW_GAIN);
    rf_csv_point(out, at);
    if (map->scene->placed) {
        rf_place place = rf_geo_from_local(map->scene->origin, (rf_v2){at.x, at.y});
        rf_csv_number(out, place.latitude, 8);
        rf_csv_number(out, place.longitude, 8);
    }
    rf_csv_count(out, map->cell.at[cell].indoors);
    rf_csv_count(out, map->cell.at[cell].paths);
    rf_csv_real(out, gain);
    rf_csv_number(out, rf_decibels(gain), 4);
    if (map->frequency > 0) rf_csv_number(out, rf_coverage_value(map, cell, RF_SHOW_POWER), 4);
    rf_csv_number(out, rf_coverage_value(map, cell, RF_SHOW_SERVER), 0);
    rf_csv_number(out, rf_coverage_value(map, cell, RF_SHOW_SINR), 4);
    if (r->truth) {
        rf_csv_real(out, r->truth[cell]);
        rf_csv_number(out, rf_map_residual(r, cell, false), 6);
        rf_csv_number(out, rf_map_residual(r, cell, true), 4);
    }
    if (shows_kinds(r)) {
        static const char *const names[] = RF_MAIN_KIND_NAMES;
        rf_csv_word(out, gain > 0 ? names[map->cell.at[cell].kind] : "");
        rf_csv_number(out, rf_coverage_value(map, cell, RF_SHOW_SPREAD), 3);
    }
    rf_csv_end(out);
}

bool rf_map_write_csv(const rf_map_result *r, const char *path, rf_error *err) {
    rf_bytes row = {0};
    rf_bytes_printf(
        &row, "x,y,z,%sindoors,paths,gain,gain_db,%sserver,sinr_db%s%s\n",
        r->map.scene->placed ? "latitude,longitude," : "", r->map.frequency > 0 ? "power_dbm," : "",
        r->truth ? ",truth_gain,residual,residual_db" : "", shows_kinds(r) ? ",kind,delay_spread_ns" : "");
    rf_output out = {0};
    bool ok = rf_output_open(&out, path, err);
    for (size_t i = 0; ok && i < r->map.cell.n; i++, row.n = 0) {
        put_row(r, i, &row);
        ok = rf_output_write(&out, row.at, row.n, err);
    }
    free(row.at);
    return rf_output_close(&out, ok, err);
}

static void put_spread(const rf_coverage *map, rf_quantity quantity, const char *name, rf_bytes *out) {
    float *values = rf_alloc(map->cell.n, sizeof *values);
    for (size_t i = 0; i < map->cell.n; i++)
        values[i] = (float)(quantity == RF_SHOW_GAIN ? rf_decibels(rf_coverage_value(map, i, quantity))
                                                     : rf_coverage_value(map, i, quantity));
    double q[3];
    if (rf_quantiles(values, map->cell.n, (const double[]){0, 0.5, 1}, 3, q))
        rf_bytes_printf(out, "%s: least %.2f, median %.2f, most %.2f\n", name, q[0], q[1], q[2]);
    free(values);
}

void rf_map_summary(const rf_map_result *r, rf_bytes *out) {
    const rf_coverage *map = &r->map;
    size_t lit = 0, indoors = 0, paths = 0, compared, missed;
    RF_EACH(const rf_cell, cell, map->cell) {
        lit += cell->best > 0;
        indoors += !(cell->best > 0) && cell->indoors;
        paths += cell->paths;
    }
    rf_bytes_printf(out, "cells: %zu", map->cell.n);
    if (map->grid.nx)
        rf_bytes_printf(out, " (%u x %u, %g m apart, %s%g%s)", map->grid.nx, map->grid.ny, map->grid.step,
                        map->z ? "" : "at z = ", map->grid.z, map->z ? " m up" : "");
    rf_bytes_printf(
        out, "\nwith signal: %zu\nno signal: %zu outdoors, %zu indoors\ntransmitters: %zu\npaths: %zu\n", lit,
        map->cell.n - lit - indoors, indoors, map->server.n, paths);
    put_spread(map, RF_SHOW_GAIN, "gain (dB)", out);
    if (map->frequency > 0) put_spread(map, RF_SHOW_POWER, "power (dBm)", out);
    if (map->server.n > 1) put_spread(map, RF_SHOW_SINR, "SINR (dB)", out);
    if (!r->truth) return;
    double rmse = rf_map_rmse(r, &compared, &missed);
    if (compared) rf_bytes_printf(out, "RMSE: %.4f dB over %zu cells\n", rmse, compared);
    else rf_bytes_printf(out, "RMSE: none, as no cell has signal in both\n");
    rf_bytes_printf(out, "signal in the truth only: %zu\n", missed);
}
