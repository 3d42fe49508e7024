#include "options/search.h"

#include <strings.h>

/* rayflow(7) lists these, and pipelines/README.md has the measurements that chose them. */
static const rf_rules presets[] = {
    {0, 3, .reflections = RF_MAX_ORDER, .diffractions = 1, .transmissions = 3, .extras = 0,
     .wall_reflections = 0, .rooftop = true, .scatter = true, .scattering = 0.5, .within = 30},
    {0, RF_MAX_ORDER, .reflections = 3, .diffractions = 1, .transmissions = RF_MAX_ORDER, .extras = 1,
     .wall_reflections = 3, .scatter = true, .scattering = 0.3, .within = 40}};

bool rf_option_within(const rf_option *option, const char *text, rf_error *err) {
    *(double *)option->target = INFINITY;
    return !strcasecmp(text, "none") || !strcasecmp(text, "inf") || rf_option_number(option, text, err);
}

rf_search_settings rf_search_of(const rf_search_options *o, rf_option *table) {
    rf_search_settings s = rf_default_search();
    rf_rules *rules = &s.rules;
    if (rf_first_given(table, "preset")) *rules = presets[o->preset];
    if (rf_first_given(table, "order")) {
        rules->min_order = o->orders.low;
        rules->max_order = o->orders.high;
    }
    if (rf_first_given(table, "reflections")) rules->reflections = (int)o->reflections;
    if (rf_first_given(table, "diffractions")) rules->diffractions = (int)o->diffractions;
    if (rf_first_given(table, "transmissions")) rules->transmissions = (int)o->transmissions;
    if (rf_first_given(table, "diffraction-extras")) rules->extras = (int)o->extras;
    if (rf_first_given(table, "wall-reflections")) rules->wall_reflections = (int)o->wall_reflections;
    if (rf_first_given(table, "within")) rules->within = o->within;
    if (rf_first_given(table, "scatter")) {
        rules->scatter = true;
        rules->scattering = o->scattering;
    }
    rules->rooftop = (rules->rooftop || o->rooftop) && !o->no_rooftop;
    rules->frequency = o->frequency;
    rules->seed = rules->scatter ? o->seed : 0;
    s.chosen = rf_first_given(table, RF_SEARCH_NAMES);
    s.force = o->force;
    s.reverse = o->reverse;
    if (o->megabytes) s.megabytes = o->megabytes;
    return s;
}
