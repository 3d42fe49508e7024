/* What a map's picture shows, and on what scale. */
#include "report/map_output.h"

static int ascending(const void *a, const void *b) {
    return RF_COMPARE(*(const float *)a, *(const float *)b);
}

size_t rf_quantiles(const float *values, size_t count, const double *share, size_t shares, double *out) {
    rf_floats finite = {0};
    for (size_t i = 0; i < count; i++)
        if (isfinite(values[i])) RF_PUSH(finite, values[i]);
    rf_sort(finite.at, finite.n, sizeof(float), ascending);
    for (size_t k = 0; k < shares; k++)
        out[k] = finite.n ? finite.at[(size_t)(share[k] * (double)(finite.n - 1))] : 0;
    free(finite.at);
    return finite.n;
}

static rf_colour_scale fit_scale(const float *values, size_t count) {
    double q[2];
    rf_quantiles(values, count, (const double[]){0.01, 0.999}, 2, q);
    return (rf_colour_scale){RF_SEQUENTIAL, floor(q[0]), fmax(ceil(q[1]), floor(q[0]) + 1)};
}

static rf_panel panel_of(const rf_map_result *r, rf_quantity quantity) {
    static const char *const titles[] = {"Path gain", "Received power", "Best server", "SINR", "Paths"};
    static const char *const units[] = {"gain (dB)", "power (dBm)", "transmitter", "SINR (dB)", "paths"};
    const rf_coverage *map = &r->map;
    const rf_radio *radio = map->options.radio;
    rf_panel panel = {.unit = units[quantity], .value = rf_alloc(map->cell.n, sizeof(float))};
    if (radio && quantity != RF_SHOW_PATHS)
        snprintf(panel.title, sizeof panel.title, "%s at %g GHz%s", titles[quantity], radio->frequency / 1e9,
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
    return panel;
}

static void add_comparison(const rf_map_result *r, rf_panel panels[RF_MOST_PANELS]) {
    size_t cells = r->map.cell.n, compared, missed;
    panels[1] = (rf_panel){"Truth", panels->unit, .value = rf_alloc(cells, sizeof(float))};
    panels[2] = (rf_panel){"Relative residual",
                           "(truth - map) / truth",
                           {RF_DIVERGING, -1, 1},
                           rf_alloc(cells, sizeof(float)),
                           false};
    panels[3] = (rf_panel){"", "truth / map (dB)", .value = rf_alloc(cells, sizeof(float)), .misses = true};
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

size_t rf_map_panels(const rf_map_result *r, rf_panel panels[RF_MOST_PANELS]) {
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
