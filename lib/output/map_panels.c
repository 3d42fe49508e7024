
#include "output/map_panels.h"

#include "core/quantile.h"

static rf_colour_scale fit_scale(const float *values, size_t count) {
    double q[2];
    rf_quantiles(values, count, (const double[]){0.01, 0.999}, 2, q);
    return (rf_colour_scale){RF_SEQUENTIAL, floor(q[0]), fmax(ceil(q[1]), floor(q[0]) + 1)};
}

static rf_map_panel panel_of(const rf_map_result *r, rf_quantity quantity) {
    static const char *const titles[] = {"Path gain", "Received power",    "Best server",     "SINR",
                                         "Paths",     "Main kind of path", "RMS delay spread"};
    static const char *const units[] = {"gain (dB)", "power (dBm)",      "transmitter", "SINR (dB)", "paths",
                                        "",          "delay spread (ns)"};
    static const char *const kinds[] = RF_MAIN_KIND_NAMES;
    const rf_coverage *map = &r->map;

    rf_map_panel panel = {.unit = units[quantity], .value = rf_alloc(map->cell.n, sizeof(float))};
    if (map->frequency > 0 && quantity != RF_SHOW_PATHS)
        snprintf(panel.title, sizeof panel.title, "%s at %g GHz%s", titles[quantity], map->frequency / 1e9,
                 map->options.coherent ? ", coherent" : "");
    else
        snprintf(panel.title, sizeof panel.title, "%s",
                 quantity == RF_SHOW_GAIN ? "Gain, the sum of 1 / length\xc2\xb2" : titles[quantity]);
    for (size_t i = 0; i < map->cell.n; i++) {
        double value = rf_coverage_value(map, i, quantity);
        panel.value[i] =
            map->cell.at[i].best > 0 ? (float)(quantity == RF_SHOW_GAIN ? rf_decibels(value) : value) : NAN;
    }
    panel.scale = quantity == RF_SHOW_SERVER
                      ? (rf_colour_scale){RF_CATEGORIES, -0.5, (double)map->server.n - 0.5}
                      : fit_scale(panel.value, map->cell.n);
    if (quantity == RF_SHOW_KIND) {
        panel.scale = (rf_colour_scale){RF_CATEGORIES, -0.5, RF_KINDS + 0.5};
        panel.names = kinds;
    }
    return panel;
}

static void add_comparison(const rf_map_result *r, rf_map_panel panels[RF_MOST_PANELS]) {
    size_t cells = r->map.cell.n, compared, missed;
    panels[1] = (rf_map_panel){"Truth", panels->unit, .value = rf_alloc(cells, sizeof(float))};
    panels[2] = (rf_map_panel){"Relative residual",
                               "(truth - map) / truth",
                               {RF_DIVERGING, -1, 1},
                               .value = rf_alloc(cells, sizeof(float))};
    panels[3] =
        (rf_map_panel){"", "truth / map (dB)", .value = rf_alloc(cells, sizeof(float)), .misses = true};
    for (size_t i = 0; i < cells; i++) {
        panels[1].value[i] = r->truth[i] > 0 ? (float)rf_decibels(r->truth[i]) : NAN;
        panels[2].value[i] = (float)rf_map_residual(r, i, false);
        panels[3].value[i] = (float)rf_map_residual(r, i, true);
    }
    panels[0].scale = panels[1].scale = fit_scale(panels[1].value, cells);
    rf_colour_scale fitted = fit_scale(panels[3].value, cells);
    double reach = fmax(fitted.high, -fitted.low), rmse = rf_map_rmse(r, &compared, &missed);
    panels[3].scale = (rf_colour_scale){RF_DIVERGING, -reach, reach};
    snprintf(panels[3].title, sizeof panels[3].title,
             compared ? "Residual in dB: RMSE %.2f" : "Residual in dB", rmse);
}

size_t rf_map_panels(const rf_map_result *r, rf_map_panel panels[RF_MOST_PANELS]) {
    const rf_covmap_request *request = r->request;
    size_t count = 1;
    panels[0] = panel_of(r, r->truth ? RF_SHOW_GAIN : request->show);
    if (r->truth) {
        add_comparison(r, panels);
        count = 4;
    } else if (r->map.server.n > 1 && r->map.grid.nx && !request->has_show) {
        panels[count++] = panel_of(r, RF_SHOW_SERVER);
        panels[count++] = panel_of(r, RF_SHOW_SINR);
        panels[count++] = panel_of(r, RF_SHOW_PATHS);
    }
    for (size_t i = 0; request->has_range && i < (r->truth ? 2u : 1u); i++) {
        panels[i].scale.low = request->range[0];
        panels[i].scale.high = request->range[1];
    }
    return count;
}
