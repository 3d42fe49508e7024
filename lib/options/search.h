/* The options that say which paths to find, and the presets. */
#ifndef RF_OPTIONS_SEARCH_H
#define RF_OPTIONS_SEARCH_H

#include "options/option.h"
#include "searcher/searcher.h"

/* Zero it. Which were given is known from their table. */
typedef struct {
    int preset;
    rf_orders orders;
    uint64_t reflections, diffractions, transmissions, extras, wall_reflections, seed, megabytes;
    double scattering, within, frequency;
    bool rooftop, no_rooftop, force, reverse;
} rf_search_options;

rf_option_parser rf_option_within; /* double; "none" is INFINITY */

/* The preset, and then the options that were given. */
rf_search_settings rf_search_of(const rf_search_options *options, rf_option *table);

#define RF_SEARCH_NAMES                                                                                      \
    "preset order diffractions transmissions rooftop no-rooftop scatter within reflections "                 \
    "diffraction-extras wall-reflections"

/* clang-format off */
#define RF_SEARCH_OPTIONS(s) \
    {"preset", "outdoor|indoor", "choose all the options of the search; any that is given overrides it", \
     rf_option_choice, .target = &(s).preset}, \
    {"order", "K|A-B", "interactions: exactly K, or from A to B, at most 12 (default 0-3)", rf_option_order, \
     .target = &(s).orders}, \
    {"diffractions", "N", "at most N of them are diffractions at wedges, up to 2 (default 0)", rf_option_count, \
     &(s).diffractions, 0, .high = RF_MAX_DIFFRACTIONS}, \
    {"transmissions", "N", "at most N go through walls (default 0)", rf_option_count, &(s).transmissions, 0, \
     .high = RF_MAX_ORDER}, \
    RF_SWITCH("rooftop", "add modelled legs over roofs and terrain", &(s).rooftop), \
    RF_SWITCH("no-rooftop", "leave them out of a preset", &(s).no_rooftop), \
    {"scatter", "S", "add diffuse scattering; S is the coefficient of materials that state none", \
     rf_option_number, &(s).scattering, 0, .high = 1}, \
    {"within", "DB|none", "leave out paths more than DB under their link's strongest (default none)", \
     rf_option_within, &(s).within, 0, .high = 1000}, \
    {"reflections", "N", "at most N are reflections (default: any)", rf_option_count, &(s).reflections, 0, \
     .high = RF_MAX_ORDER}, \
    {"diffraction-extras", "N", "at most N other interactions on a path that diffracts (default: any)", \
     rf_option_count, &(s).extras, 0, .high = RF_MAX_ORDER}, \
    {"wall-reflections", "N", "at most N reflections on a path that crosses a wall (default: any)", \
     rf_option_count, &(s).wall_reflections, 0, .high = RF_MAX_ORDER}, \
    RF_SEED_OPTION(&(s).seed), \
    RF_SWITCH("force", "run a search that would take hours, or more than 10^10 candidates of --brute", &(s).force)
/* clang-format on */

#endif
