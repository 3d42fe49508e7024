#include "interface/options/map.h"

#include <strings.h>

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
    return (rf_coverage_options){.coherent = o->coherent,
                                 .power = o->power.at,
                                 .powers = o->power.n,
                                 .noise = o->noise,
                                 .radio = radio};
}

bool rf_settle_style(rf_map_options *o, rf_option *table, rf_error *err) {
    o->style.has_show = rf_first_given(table, "show");
    o->style.has_range = rf_first_given(table, "range");
    if (o->power.n && !o->style.has_show) o->style.show = RF_SHOW_POWER;
    return !o->style.has_range || o->style.range[0] != o->style.range[1] ||
           rf_fail(err, "--range: give two different numbers");
}

void rf_map_options_free(rf_map_options *o) {
    free(o->power.at);
    free(o->style.power_threshold.at);
    free(o->style.sinr_threshold.at);
}
