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

const char *rf_quantity_column(rf_quantity quantity) {
    static const char *const names[] = {
        [RF_SHOW_GAIN] = "gain_db",          [RF_SHOW_POWER] = "power_dbm", [RF_SHOW_SERVER] = "server",
        [RF_SHOW_SINR] = "sinr_db",          [RF_SHOW_PATHS] = "paths",     [RF_SHOW_KIND] = "kind",
        [RF_SHOW_SPREAD] = "delay_spread_ns"};
    return names[quantity];
}
