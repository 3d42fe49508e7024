#include "interface/output/map_result.h"

rf_quantity rf_map_shown(const rf_map_result *r) {
    const bool has_power = r->map->frequency > 0 && r->map->sites_state_power;
    return has_power && !r->style->has_show ? RF_SHOW_POWER : r->style->show;
}

float rf_map_level(const rf_coverage *map, size_t cell, rf_quantity quantity) {
    if (!(map->cell.at[cell].best > 0)) return NAN;
    double value = rf_coverage_value(map, cell, quantity);
    return (float)(quantity == RF_SHOW_GAIN ? rf_decibels(value) : value);
}

double rf_map_residual(const rf_map_result *r, size_t cell, bool decibels) {
    /* Rounded as an .npy file holds them, so that a map is no different from itself. */
    double truth = (float)r->truth[cell], gain = (float)rf_coverage_value(r->map, cell, RF_SHOW_GAIN);
    if (!(truth > 0)) return NAN;
    if (!decibels) return (truth - gain) / truth;
    return gain > 0 ? rf_decibels(truth / gain) : INFINITY;
}

double rf_map_rmse(const rf_map_result *r, size_t *compared, size_t *missed) {
    double sum = 0;
    *compared = *missed = 0;
    for (size_t i = 0; i < r->map->cell.n; i++) {
        double residual = rf_map_residual(r, i, true);
        *missed += isinf(residual) != 0;
        *compared += isfinite(residual) != 0;
        if (isfinite(residual)) sum += residual * residual;
    }
    return *compared ? sqrt(sum / (double)*compared) : NAN;
}

float rf_map_change(const rf_map_result *r, size_t cell) {
    const float change = rf_map_level(r->map, cell, r->style->show) - r->before[cell];
    return rf_is_category(r->style->show) && !isnan(change) ? (float)(change != 0) : change;
}

static double threshold_of(const rf_numbers *given, const double usual[3], size_t number) {
    return number >= (given->n ? given->n : 3) ? NAN : given->n ? given->at[number] : usual[number];
}

double rf_power_threshold(const rf_map_style *style, size_t number) {
    return threshold_of(&style->power_threshold, (const double[]){-100, -85, -70}, number);
}

double rf_sinr_threshold(const rf_map_style *style, size_t number) {
    return threshold_of(&style->sinr_threshold, (const double[]){0, 10, 20}, number);
}

bool rf_map_lists(const rf_map_result *r, rf_quantity quantity) {
    const rf_coverage_options *o = &r->map->options;
    const bool is_wanted = o->air.technology || quantity == r->style->show || quantity >= RF_SHOW_FIELD ||
                           (quantity == RF_SHOW_PROBABILITY && o->asks_probability);
    return quantity >= RF_SHOW_RSRP && is_wanted && rf_map_has(o, quantity);
}

bool rf_expect_quantity(const rf_coverage_options *o, rf_quantity quantity, rf_error *err) {
    if (rf_map_has(o, quantity)) return true;
    if (quantity >= RF_SHOW_FIELD)
        return rf_fail(err, "the field strength needs a map that was made with --show field or --technology, "
                            "and with an isotropic receiver or --exact-cells");
    return rf_fail(err, "--show %s needs --technology %s", rf_quantities[quantity].array,
                   quantity <= RF_SHOW_RSRQ ? "lte or nr" : "lte, nr or wifi");
}

char *rf_layer_name(const rf_grid *grid, size_t layer) {
    return grid->on_floors ? rf_format("floor %zu", layer) : rf_format("%g m", rf_grid_layer(grid, layer).z);
}

char *rf_server_column(const rf_coverage *map, size_t server) {
    const char *name = map->server.at[server].name;
    bool is_own = name != NULL;
    for (size_t k = 0; is_own && k < map->server.n; k++)
        is_own = k == server || !map->server.at[k].name || strcmp(map->server.at[k].name, name) != 0;
    return is_own ? rf_format("power_dbm_%s", name)
           : name ? rf_format("power_dbm_%s_%zu", name, server)
                  : rf_format("power_dbm_%zu", server);
}
