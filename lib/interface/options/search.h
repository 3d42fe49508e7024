/* The options that say which paths to find, and the presets. */
#ifndef RF_INTERFACE_OPTIONS_SEARCH_H
#define RF_INTERFACE_OPTIONS_SEARCH_H

#include "interface/options/option.h"
#include "learning/searcher/searcher.h"

/* Zero it. Which were given is known from their table. */
typedef struct {
    int preset;
    rf_orders orders;
    uint64_t reflections, diffractions, transmissions, extras, wall_reflections, near_walls, seed, megabytes;
    double scattering, within, frequency;
    double max_loss, trust;
    bool rooftop, no_rooftop, force, reverse, exact_cells;
    int method;
    rf_physics physics;
    bool no_scatter, no_air, no_vegetation, no_terrain, no_reciprocal, no_solid_walls;
} rf_search_options;

rf_option_parser rf_option_within; /* double; "none" is INFINITY */

/* The preset, and then the options that were given. */
rf_search_settings rf_search_of(const rf_search_options *options, rf_option *table);
/* Likewise, starting from other settings than the defaults. A preset replaces them. */
rf_search_settings rf_search_over(rf_search_settings base, const rf_search_options *options,
                                  rf_option *table);

#define RF_SEARCH_NAMES                                                                                      \
    "preset order diffractions transmissions rooftop no-rooftop scatter no-scatter within reflections "      \
    "diffraction-extras wall-reflections near-walls max-loss search terrain no-terrain reciprocal "          \
    "no-reciprocal"
/* Those that a later stage can still apply to paths that are found. */
#define RF_PHYSICS_NAMES                                                                                     \
    "buildings vegetation no-vegetation foliage-rate foliage-limit air no-air rain trust solid-walls "       \
    "no-solid-walls"

/* clang-format off */
#define RF_SEARCH_OPTIONS(s) \
    {"preset", "outdoor|indoor|street", "choose all the options of the search; any that is given overrides it", \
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
    RF_SWITCH("no-scatter", "leave it out of a preset", &(s).no_scatter), \
    {"within", "DB|none", "leave out paths more than DB under their link's strongest (default none)", \
     rf_option_within, &(s).within, 0, .high = 1000}, \
    {"reflections", "N", "at most N are reflections (default: any)", rf_option_count, &(s).reflections, 0, \
     .high = RF_MAX_ORDER}, \
    {"diffraction-extras", "N", "at most N other interactions on a path that diffracts (default: any)", \
     rf_option_count, &(s).extras, 0, .high = RF_MAX_ORDER}, \
    {"wall-reflections", "N", "at most N reflections on a path that crosses a wall (default: any)", \
     rf_option_count, &(s).wall_reflections, 0, .high = RF_MAX_ORDER}, \
    {"near-walls", "N", "only the N nearest walls in a receiver's view pass on light that came over the roofs (default 0, for all; outdoor and street: 160)", \
     rf_option_count, &(s).near_walls, 0, .high = 1e9}, \
    {"max-loss", "DB", "spend nothing on paths that lose more than DB between isotropic antennas (default: no limit)", \
     rf_option_number, &(s).max_loss, 1, .high = 1000}, \
    {"buildings", "hollow|traditional|efficient", "what it costs to enter a building that has no rooms (default hollow; outdoor and street: traditional)", \
     rf_option_choice, .target = &(s).physics.buildings}, \
    RF_SWITCH("terrain", "charge hills and the Earth's curve by the Bullington method (outdoor and street)", &(s).physics.terrain), \
    RF_SWITCH("no-terrain", "leave that out of a preset", &(s).no_terrain), \
    RF_SWITCH("vegetation", "charge the metres in woods and trees (outdoor and street)", &(s).physics.vegetation), \
    RF_SWITCH("no-vegetation", "leave that out of a preset", &(s).no_vegetation), \
    {"foliage-rate", "DB", "the loss in the first metre of foliage (default 0.2 for each GHz, and less above 6 GHz)", \
     rf_option_number, &(s).physics.foliage_rate, 1e-6, .high = 100}, \
    {"foliage-limit", "DB", "the most that foliage takes from a path (default 42 at 3.5 GHz)", \
     rf_option_number, &(s).physics.foliage_limit, 1e-3, .high = 1000}, \
    RF_SWITCH("air", "charge oxygen and water vapour (outdoor and street)", &(s).physics.air), \
    RF_SWITCH("no-air", "leave that out of a preset", &(s).no_air), \
    {"rain", "MM_PER_HOUR", "charge rain along every path (default 0)", rf_option_number, &(s).physics.rain, 0, .high = 500}, \
    {"trust", "W", "a link's loss in dB is W times the traced one, and the rest a statistical estimate (default 1)", \
     rf_option_number, &(s).trust, 0, .high = 1}, \
    RF_SWITCH("reciprocal", "start modelled paths at the higher antenna, whichever transmits (every preset)", &(s).physics.reciprocal), \
    RF_SWITCH("no-reciprocal", "start them at the transmitter under a preset too", &(s).no_reciprocal), \
    RF_SWITCH("solid-walls", "charge a closed body up to 0.5 m thick as one wall (every preset)", &(s).physics.solid_walls), \
    RF_SWITCH("no-solid-walls", "charge both of its faces under a preset too", &(s).no_solid_walls), \
    RF_SEED_OPTION(&(s).seed), \
    RF_SWITCH("force", "run a search even if it would take hours", &(s).force)
#define RF_EXACT_CELLS_OPTION(s) \
    RF_SWITCH("exact-cells", "under a preset too, search every link of the map, and interpolate none", &(s).exact_cells)
#define RF_METHOD_OPTION(s) \
    {"search", "auto|exact|learned", "find the paths exactly, by the learned sampler, or by the faster (default exact; street: auto)", \
     rf_option_choice, .target = &(s).method}
/* clang-format on */

#endif
