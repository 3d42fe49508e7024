/* A map's values as they are: NumPy's .npy, and CSV. */
#include "core/file.h"
#include "interface/output/map_formats.h"

#include "core/quantile.h"

#include "core/npy.h"
#include "files/stream/csv.h"

/* Its axes are the transmitters, if it has their powers; the layers, if there are several; and y and x. */
bool rf_map_write_npy(const rf_map_result *r, const char *path, rf_error *err) {
    const rf_coverage *map = r->map;
    rf_npy array = {"<f4", .axes = 0};
    if (map->sector_power) array.shape[array.axes++] = map->server.n;
    if (map->grid.layers) array.shape[array.axes++] = map->grid.layers;
    if (map->grid.nx) array.shape[array.axes++] = map->grid.ny;
    array.shape[array.axes++] = map->grid.nx ? map->grid.nx : map->cell.n;
    char header[RF_NPY_HEADER];
    rf_npy_header(&array, header);
    rf_output out = {0};
    bool ok = rf_output_open(&out, path, err) && rf_output_write(&out, header, sizeof header, err);
    if (map->sector_power)
        ok = ok && rf_output_write(&out, map->sector_power, map->server.n * map->cell.n * sizeof(float), err);
    float block[RF_BATCH_LINKS];
    for (size_t first = 0, count; ok && !map->sector_power && first < map->cell.n; first += count) {
        count = RF_MIN(map->cell.n - first, RF_COUNT(block));
        for (size_t i = 0; i < count; i++)
            block[i] = (float)rf_coverage_value(map, first + i, r->style->show);
        ok = rf_output_write(&out, block, count * sizeof *block, err);
    }
    return rf_output_close(&out, ok, err);
}

static bool shows_kinds(const rf_map_result *r) {
    return r->map->has_kinds || r->style->show == RF_SHOW_KIND || r->style->show == RF_SHOW_SPREAD;
}

static const char *const kind_names[] = RF_MAIN_KIND_NAMES;

static void put_change(const rf_map_result *r, size_t cell, rf_bytes *out) {
    const rf_quantity shown = r->style->show;
    const int decimals = rf_is_category(shown) || shown == RF_SHOW_PATHS ? 0 : 4;
    const float before = r->before[cell];
    if (shown == RF_SHOW_KIND) rf_csv_word(out, isnan(before) ? "" : kind_names[(int)before]);
    else
        rf_csv_number(out, shown == RF_SHOW_SERVER && before == (float)r->map->server.n ? -1 : before,
                      decimals);
    rf_csv_number(out, rf_map_change(r, cell), decimals);
}

static void put_row(const rf_map_result *r, size_t cell, rf_bytes *out) {
    const rf_coverage *map = r->map;
    rf_v3 at = rf_coverage_point(map, cell);
    double gain = rf_coverage_value(map, cell, RF_SHOW_GAIN);
    rf_csv_point(out, at);
    if (map->scene->placed) {
        rf_place place = rf_scene_place_of(map->scene, (rf_v2){at.x, at.y});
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
        rf_csv_word(out, gain > 0 ? kind_names[map->cell.at[cell].kind] : "");
        rf_csv_number(out, rf_coverage_value(map, cell, RF_SHOW_SPREAD), 3);
    }
    if (r->before) put_change(r, cell, out);
    for (rf_quantity q = RF_SHOW_RSRP; q < RF_QUANTITIES; q++) {
        if (!rf_map_lists(r, q)) continue;
        if (rf_quantities[q].decimals < 0) rf_csv_real(out, rf_coverage_value(map, cell, q));
        else rf_csv_number(out, rf_coverage_value(map, cell, q), rf_quantities[q].decimals);
    }
    if (map->grid.layers) rf_csv_count(out, cell / rf_layer_cells(&map->grid));
    for (size_t k = 0; map->sector_power && k < map->server.n; k++)
        rf_csv_number(out, map->sector_power[k * map->cell.n + cell], 4);
    rf_csv_end(out);
}

bool rf_map_write_csv(const rf_map_result *r, const char *path, rf_error *err) {
    rf_bytes row = {0};
    rf_bytes_printf(
        &row, "x,y,z,%sindoors,paths,gain,gain_db,%sserver,sinr_db%s%s",
        r->map->scene->placed ? "latitude,longitude," : "", r->map->frequency > 0 ? "power_dbm," : "",
        r->truth ? ",truth_gain,residual,residual_db" : "", shows_kinds(r) ? ",kind,delay_spread_ns" : "");
    const char *shown = rf_quantities[r->style->show].column;
    if (r->before) rf_bytes_printf(&row, ",before_%s,change_%s", shown, shown);
    for (rf_quantity q = RF_SHOW_RSRP; q < RF_QUANTITIES; q++)
        if (rf_map_lists(r, q)) rf_bytes_printf(&row, ",%s", rf_quantities[q].column);
    if (r->map->grid.layers) rf_bytes_printf(&row, ",layer");
    for (size_t k = 0; r->map->sector_power && k < r->map->server.n; k++) {
        char *heading = rf_server_column(r->map, k);
        RF_PUSH(row, ',');
        rf_put_csv_text(&row, heading);
        free(heading);
    }
    RF_PUSH(row, '\n');
    rf_output out = {0};
    bool ok = rf_output_open(&out, path, err);
    for (size_t i = 0; ok && i < r->map->cell.n; i++, row.n = 0) {
        if (!r->map->cell.at[i].is_absent) put_row(r, i, &row);
        ok = rf_output_write(&out, row.at, row.n, err);
    }
    free(row.at);
    return rf_output_close(&out, ok, err);
}
