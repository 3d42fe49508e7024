#include "interface/output/zone_table.h"

#include "core/file.h"
#include "core/quantile.h"
#include "files/stream/csv.h"
#include "networks/map/zones.h"
#include "scene/geom/query.h"
#include "scene/model/objects.h"

static bool is_listed(const rf_map_result *r, rf_quantity q) {
    return q == RF_SHOW_SINR || q == (r->map->frequency > 0 ? RF_SHOW_POWER : RF_SHOW_GAIN) ||
           rf_map_lists(r, q);
}

static void put_headings(const rf_map_result *r, const char *first, rf_bytes *out) {
    rf_bytes_printf(out, "%s,cells,area_m2,length_m,", first);
    for (size_t k = 0; r->map->frequency > 0 && !isnan(rf_power_threshold(r->style, k)); k++)
        rf_bytes_printf(out, "share_over_%g_dbm,", rf_power_threshold(r->style, k));
    for (size_t k = 0; !isnan(rf_sinr_threshold(r->style, k)); k++)
        rf_bytes_printf(out, "share_sinr_over_%g_db,", rf_sinr_threshold(r->style, k));
    for (rf_quantity q = 0; q < RF_QUANTITIES; q++) {
        const char *name = rf_quantities[q].column;
        if (is_listed(r, q)) rf_bytes_printf(out, "%s_mean,%s_p5,%s_p50,%s_p95,", name, name, name, name);
    }
    rf_csv_end(out);
}

static double share_over(const rf_coverage *map, const rf_indices *cells, rf_quantity quantity,
                         double threshold) {
    double over = 0;
    RF_EACH(const uint32_t, cell, *cells) over += rf_coverage_value(map, *cell, quantity) >= threshold;
    return over / (double)cells->n;
}

enum { MEAN, LOW, MEDIAN, HIGH, FIGURES };

/* A level in dB leaves out the cells that have no signal. */
static void find_figures(const rf_coverage *map, const rf_indices *cells, rf_quantity quantity,
                         double figure[FIGURES]) {
    float *value = rf_alloc(cells->n, sizeof *value);
    double sum = 0;
    for (size_t i = 0; i < cells->n; i++) {
        value[i] = quantity == RF_SHOW_GAIN ? rf_map_level(map, cells->at[i], quantity)
                                            : (float)rf_coverage_value(map, cells->at[i], quantity);
        if (isfinite(value[i])) sum += value[i];
    }
    const size_t count =
        rf_quantiles(value, cells->n, (const double[]){0.05, 0.5, 0.95}, FIGURES - LOW, figure + LOW);
    for (int k = 0; !count && k < FIGURES; k++) figure[k] = NAN;
    if (count) figure[MEAN] = sum / (double)count;
    free(value);
}

static void put_row(const rf_map_result *r, const rf_indices *cells, bool is_area, rf_bytes *out) {
    const rf_coverage *map = r->map;
    const double count = (double)cells->n, step = map->grid.nx ? map->grid.step : NAN;
    rf_csv_count(out,
                 is_area || !map->grid.nx ? cells->n : (cells->n + RF_STEPS_A_CELL - 1) / RF_STEPS_A_CELL);
    rf_csv_number(out, is_area ? count * step * step : NAN, 1);
    rf_csv_number(out, is_area ? NAN : count * step / RF_STEPS_A_CELL, 1);
    for (size_t k = 0; map->frequency > 0 && !isnan(rf_power_threshold(r->style, k)); k++)
        rf_csv_number(out, share_over(map, cells, RF_SHOW_POWER, rf_power_threshold(r->style, k)), 4);
    for (size_t k = 0; !isnan(rf_sinr_threshold(r->style, k)); k++)
        rf_csv_number(out, share_over(map, cells, RF_SHOW_SINR, rf_sinr_threshold(r->style, k)), 4);
    for (rf_quantity q = 0; q < RF_QUANTITIES; q++) {
        double figure[FIGURES];
        if (!is_listed(r, q)) continue;
        find_figures(map, cells, q, figure);
        for (int k = 0; k < FIGURES; k++) {
            if (rf_quantities[q].decimals < 0) rf_csv_real(out, figure[k]);
            else rf_csv_number(out, figure[k], 3);
        }
    }
    rf_csv_end(out);
}

static void put_line(const rf_map_result *r, const rf_shape *zone, const rf_indices *cells, rf_bytes *out) {
    const rf_quantity shown = r->map->frequency > 0 ? RF_SHOW_POWER : RF_SHOW_GAIN;
    rf_bytes_printf(out, "%s %s: ", zone->is_area ? "zone" : "along", zone->name);
    if (!cells->n) {
        rf_bytes_printf(out, "outside the map\n");
        return;
    }
    double level[FIGURES], sinr[FIGURES];
    find_figures(r->map, cells, shown, level);
    find_figures(r->map, cells, RF_SHOW_SINR, sinr);
    if (shown == RF_SHOW_POWER)
        rf_bytes_printf(out, "%.1f %% over %g dBm, ",
                        100 * share_over(r->map, cells, shown, r->map->options.threshold),
                        r->map->options.threshold);
    if (isnan(level[MEDIAN])) rf_bytes_printf(out, "no signal\n");
    else
        rf_bytes_printf(out, "median %s %.2f, median SINR (dB) %.2f\n", rf_quantities[shown].unit,
                        level[MEDIAN], sinr[MEDIAN]);
}

bool rf_report_zones(const rf_map_result *r, rf_bytes *summary, rf_error *err) {
    rf_shapes zones = {0};
    rf_indices cells = {0};
    rf_bytes table = {0};
    bool ok = rf_read_zones(r->style->zones, r->map->scene, &zones, err), meets_map = false;
    put_headings(r, "zone", &table);
    for (size_t i = 0; ok && i < zones.shape.n; i++) {
        const rf_shape *zone = &zones.shape.at[i];
        if (!zone->lines) continue;
        rf_cells_of_zone(r->map, &zones, zone, &cells);
        meets_map |= cells.n > 0;
        rf_put_csv_text(&table, zone->name);
        RF_PUSH(table, ',');
        put_row(r, &cells, zone->is_area, &table);
        put_line(r, zone, &cells, summary);
    }
    if (ok && !meets_map)
        rf_warn("%s: none of its zones meets the map; check their coordinates", r->style->zones);
    ok = ok && (!r->style->zone_table || rf_write_file(r->style->zone_table, table.at, table.n, err));
    rf_shapes_free(&zones);
    free(cells.at);
    free(table.at);
    return ok;
}

typedef struct {
    uint32_t building, layer, cell;
} indoor_cell;

static int by_building(const void *left, const void *right) {
    const indoor_cell *a = left, *b = right;
    return a->building != b->building ? RF_COMPARE(a->building, b->building) : RF_COMPARE(a->cell, b->cell);
}

/* A cell is in the building whose roof is over it. */
bool rf_write_floor_table(const rf_map_result *r, const char *path, rf_error *err) {
    const rf_coverage *map = r->map;
    rf_scene *scene = rf_scene_with_objects(map->scene);
    RF_VEC(indoor_cell) all = {0};
    for (uint32_t i = 0; i < map->cell.n; i++) {
        const rf_v3 at = rf_coverage_point(map, i);
        const uint32_t roof =
            map->cell.at[i].indoors ? rf_span_at(rf_scene_mesh(scene), at.x, at.y).top_facet : RF_ABSENT;
        if (roof != RF_ABSENT)
            RF_PUSH(all, (indoor_cell){
                             scene->object_of.at[roof],
                             map->grid.layers ? i / (uint32_t)RF_MAX(rf_layer_cells(&map->grid), 1) : 0, i});
    }
    rf_sort(all.at, all.n, sizeof *all.at, by_building);
    rf_bytes table = {0};
    rf_indices cells = {0};
    put_headings(r, "building,layer,z", &table);
    RF_EACH(const indoor_cell, c, all) {
        RF_PUSH(cells, c->cell);
        if (c + 1 != RF_END(all) && c[1].building == c->building && c[1].layer == c->layer) continue;
        rf_put_csv_text(&table, scene->object.at[c->building].name);
        RF_PUSH(table, ',');
        rf_csv_count(&table, c->layer);
        rf_csv_number(&table, rf_coverage_point(map, cells.at[cells.n / 2]).z, 2);
        put_row(r, &cells, true, &table);
        cells.n = 0;
    }
    const bool ok = rf_write_file(path, table.at, table.n, err);
    rf_scene_release(scene);
    free(all.at);
    free(cells.at);
    free(table.at);
    return ok;
}
