#include "interface/options/map.h"

#include <strings.h>

#include "interface/plot/colour.h"
#include "physics/radio/calibration.h"

bool rf_option_power(const rf_option *option, const char *text, rf_error *err) {
    char *unit;
    double value = rf_strtod(text, &unit);
    bool number = unit != text;
    unit += strspn(unit, " ");
    double dbm = !*unit || !strcasecmp(unit, "dBm") ? value
                 : !strcmp(unit, "W")               ? rf_decibels(value) + 30
                 : !strcmp(unit, "mW")              ? rf_decibels(value)
                                                    : NAN;
    RF_PUSH(*(rf_numbers *)option->target, dbm);
    return (number && fabs(dbm) <= 200) || rf_fail(err, "give a power such as 30, 30dBm, 1W or 200mW");
}

rf_coverage_options rf_coverage_of(const rf_map_options *o, const rf_radio *radio) {
    rf_air_interface air = o->air;
    air.technology = (rf_technology)(o->technology + 1);
    return (rf_coverage_options){.coherent = o->coherent,
                                 .power = o->power.at,
                                 .powers = o->power.n,
                                 .noise = o->noise,
                                 .load = o->load,
                                 .threshold = rf_power_threshold(&o->style, 0),
                                 .sigma = o->sigma,
                                 .air = air,
                                 .asks_probability = o->sigma > 0,
                                 .gives_field = air.technology || o->style.show >= RF_SHOW_FIELD,
                                 .gives_sector_powers = o->per_transmitter,
                                 .radio = radio};
}

bool rf_check_network_options(const rf_map_options *o, rf_option *table, rf_error *err) {
    const rf_option *stray =
        o->technology < 0 ? rf_first_given(table, "bandwidth noise-figure uplink-power") : NULL;
    if (stray) return rf_fail(err, "--%s needs --technology lte, nr or wifi", stray->name);
    const rf_coverage_options options = rf_coverage_of(o, NULL);
    return rf_expect_quantity(&options, o->style.show, err);
}

bool rf_settle_style(rf_map_options *o, rf_option *table, rf_error *err) {
    o->style.has_show = rf_first_given(table, "show");
    o->style.has_range = rf_first_given(table, "range");
    if (o->power.n && !o->style.has_show) o->style.show = RF_SHOW_POWER;
    const rf_numbers *edge = &o->style.classes;
    bool rise = edge->n <= RF_MOST_EDGES;
    for (size_t k = 1; k < edge->n; k++) rise &= edge->at[k] > edge->at[k - 1];
    if (!rise) return rf_fail(err, "--classes: give up to %d values, from the lowest up", RF_MOST_EDGES);
    if (edge->n && (o->style.has_range || rf_is_category(o->style.show)))
        return rf_fail(err, "--classes goes with neither --range nor a map of servers or kinds");
    if (o->style.zone_table && !o->style.zones) return rf_fail(err, "--zone-summary needs --zones");
    return !o->style.has_range || o->style.range[0] != o->style.range[1] ||
           rf_fail(err, "--range: give two different numbers");
}

void rf_map_options_free(rf_map_options *o) {
    free(o->power.at);
    free(o->style.classes.at);
    free(o->style.power_threshold.at);
    free(o->style.sinr_threshold.at);
}
