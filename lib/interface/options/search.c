#include "interface/options/search.h"

#include <strings.h>

/* rayflow(7) lists these, and pipelines/README.md has the measurements that chose them. */
enum { OUTDOOR, INDOOR, STREET };
#define NEAR_WALLS 160
#define OPEN_AIR                                                                                             \
    {                                                                                                        \
        RF_TRADITIONAL, .terrain = true, .reciprocal = true, .solid_walls = true, .vegetation = true,        \
                        .air = true                                                                          \
    }
static const rf_rules presets[] = {
    [OUTDOOR] = {0, 3, .reflections = RF_MAX_ORDER, .diffractions = 1, .transmissions = 3, .extras = 0,
                 .wall_reflections = 0, .rooftop = true, .scatter = true, .scattering = 0.5, .within = 30,
                 .near_walls = NEAR_WALLS, .physics = OPEN_AIR},
    [INDOOR] = {0, RF_MAX_ORDER, .reflections = 3, .diffractions = 1, .transmissions = RF_MAX_ORDER,
                .extras = 1, .wall_reflections = 3, .scatter = true, .scattering = 0.3, .within = 40,
                .physics = {.reciprocal = true, .solid_walls = true}},
    [STREET] = {0, 6, .reflections = RF_MAX_ORDER, .diffractions = 2, .transmissions = 3,
                .extras = RF_MAX_ORDER, .wall_reflections = 0, .rooftop = true, .scatter = true,
                .scattering = 0.5, .within = 30, .walls_or_wedges = true, .near_walls = NEAR_WALLS,
                .physics = OPEN_AIR}};

static rf_physics_change physics_of(const rf_search_options *o, rf_option *table) {
    rf_physics_change change = {.value = o->physics};
    change.is_set.buildings = rf_first_given(table, "buildings");
    change.is_set.foliage_rate = rf_first_given(table, "foliage-rate");
    change.is_set.foliage_limit = rf_first_given(table, "foliage-limit");
    change.is_set.rain = rf_first_given(table, "rain");
    change.is_set.distrust = rf_first_given(table, "trust");
    change.value.distrust = 1 - o->trust;
    change.value.vegetation |= change.is_set.foliage_rate || change.is_set.foliage_limit;
#define TAKE_SWITCH(name)                                                                                    \
    change.is_set.name = change.value.name || o->no_##name;                                                  \
    change.value.name &= !o->no_##name;
    RF_PHYSICS_SWITCHES(TAKE_SWITCH)
    return change;
}

bool rf_option_within(const rf_option *option, const char *text, rf_error *err) {
    *(double *)option->target = INFINITY;
    return !strcasecmp(text, "none") || !strcasecmp(text, "inf") || rf_option_number(option, text, err);
}

rf_search_settings rf_search_of(const rf_search_options *o, rf_option *table) {
    return rf_search_over(rf_default_search(), o, table);
}

rf_search_settings rf_search_over(rf_search_settings s, const rf_search_options *o, rf_option *table) {
    rf_rules *rules = &s.rules;
    const bool has_preset = rf_first_given(table, "preset");
    if (has_preset) *rules = presets[o->preset];
    if (has_preset) s.method = o->preset == STREET ? RF_SEARCH_AUTO : RF_SEARCH_EXACT;
    if (rf_first_given(table, "search")) s.method = (rf_search_method)o->method;
    s.physics = physics_of(o, table);
    rf_physics_apply(&rules->physics, &s.physics);
    s.physics.is_set.terrain = s.physics.is_set.reciprocal = false; /* these two shape the search itself */
    if (rf_first_given(table, "max-loss")) rules->max_loss = o->max_loss;
    if (rf_first_given(table, "order")) {
        rules->min_order = o->orders.low;
        rules->max_order = o->orders.high;
    }
    if (rf_first_given(table, "reflections")) rules->reflections = (int)o->reflections;
    if (rf_first_given(table, "diffractions")) rules->diffractions = (int)o->diffractions;
    if (rf_first_given(table, "transmissions")) rules->transmissions = (int)o->transmissions;
    if (rf_first_given(table, "diffraction-extras")) rules->extras = (int)o->extras;
    if (rf_first_given(table, "wall-reflections")) rules->wall_reflections = (int)o->wall_reflections;
    if (rf_first_given(table, "near-walls")) rules->near_walls = (int)o->near_walls;
    if (rf_first_given(table, "within")) rules->within = o->within;
    if (rf_first_given(table, "scatter")) {
        rules->scatter = true;
        rules->scattering = o->scattering;
    }
    if (o->no_scatter) {
        rules->scatter = false;
        rules->scattering = 0;
    }
    rules->rooftop = (rules->rooftop || o->rooftop) && !o->no_rooftop;
    rules->frequency = o->frequency;
    if (rf_first_given(table, "seed")) rules->seed = o->seed;
    if (!rules->scatter) rules->seed = 0;
    s.chosen = rf_first_given(table, RF_SEARCH_NAMES);
    s.estimates |= has_preset;
    s.estimates &= !o->exact_cells;

    s.expects_masts = has_preset && o->preset == OUTDOOR && rules->diffractions < 2 && !rules->extras;
    s.force = o->force;
    s.reverse = o->reverse;
    if (o->megabytes) s.megabytes = o->megabytes;
    return s;
}
