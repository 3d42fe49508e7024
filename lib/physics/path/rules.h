/* Which paths a search is asked for. A batch records them, since fields depend on some. */
#ifndef RF_PHYSICS_PATH_RULES_H
#define RF_PHYSICS_PATH_RULES_H

#include "physics/path/path.h"
#include "physics/path/physics.h"

#define RF_DEFAULT_MIN_ORDER 0
#define RF_DEFAULT_MAX_ORDER 3
#define RF_DEFAULT_FREQUENCY 3.5e9

typedef struct {
    int min_order, max_order;
    int reflections, diffractions, transmissions; /* the most of each on one path */
    int extras;           /* the most interactions of other kinds on a path that diffracts */
    int wall_reflections; /* the most reflections on a path that crosses a wall */
    bool rooftop, scatter;
    double scattering;    /* with `scatter`, the coefficient of materials that state none */
    double within;        /* dB under a link's strongest path; INFINITY keeps all */
    double frequency;     /* Hz; 0 if none was named */
    uint64_t seed;        /* of scattering */
    double max_loss;      /* dB between isotropic antennas, past which no path is wanted; 0 for no limit */
    bool walls_or_wedges; /* whether a path that crosses a wall may not diffract too */
    /* A receiver takes light that has come over the roofs from this many of the nearest walls that it sees; 0
     * for all. Streams do not record it. */
    int near_walls;
    rf_physics physics;
} rf_rules;

static inline rf_rules rf_reflections_only(int min_order, int max_order) {
    return (rf_rules){min_order,
                      max_order,
                      .reflections = RF_MAX_ORDER,
                      .extras = RF_MAX_ORDER,
                      .wall_reflections = RF_MAX_ORDER,
                      .within = INFINITY};
}

/* Whether paths may have other kinds than reflection. */
static inline bool rf_rules_have_kinds(const rf_rules *rules) {
    return rules->diffractions || rules->transmissions || rules->rooftop || rules->scatter;
}

/* Whether a receiver with a wide view takes a sample of its distant patches. Rules that limit its walls do.
 */
static inline bool rf_thins_far_patches(const rf_rules *rules) {
    return rules->near_walls > 0;
}

/* Whether faint paths are left out. */
static inline bool rf_rules_prune(const rf_rules *rules) {
    return isfinite(rules->within) || rules->max_loss > 0;
}

/* Whether the search must know the power of paths, and so hands on valid paths in place of candidates. */
static inline bool rf_rules_weigh(const rf_rules *rules) {
    return rules->rooftop || rules->scatter || rf_rules_prune(rules);
}

static inline double rf_rules_frequency(const rf_rules *rules) {
    return rules->frequency > 0 ? rules->frequency : RF_DEFAULT_FREQUENCY;
}

/* Whether a path with these counts stays under every upper limit. */
static inline bool rf_rules_allow(const rf_rules *rules, int reflections, int diffractions,
                                  int transmissions) {
    return reflections + diffractions + transmissions <= rules->max_order &&
           reflections <= rules->reflections && diffractions <= rules->diffractions &&
           transmissions <= rules->transmissions &&
           (!diffractions || reflections + transmissions <= rules->extras) &&
           (!transmissions || reflections <= rules->wall_reflections) &&
           !(rules->walls_or_wedges && transmissions && diffractions);
}

/* A scattered path is of order 1. */
static inline bool rf_rules_scatter(const rf_rules *rules) {
    return rules->scatter && rules->min_order <= 1 && rules->max_order >= 1;
}

/* Whether a rooftop leg may end in one reflection. */
static inline bool rf_reflects_after_roofs(const rf_rules *rules) {
    return rules->rooftop && rules->min_order <= 1 && rf_rules_allow(rules, 1, 0, 0);
}

static inline bool rf_reflects_behind_walls(const rf_rules *rules) {
    return rf_rules_allow(rules, 1, 0, 1);
}

/* Whether it may meet one more wall, and a wedge after that. */
static inline bool rf_may_light_wedges_later(const rf_rules *rules, int reflections, int transmissions) {
    return rf_rules_allow(rules, reflections + 1, 1, transmissions) ||
           rf_rules_allow(rules, reflections, 1, transmissions + 1);
}

/* How many walls a path with these counts may cross. */
static inline int rf_rules_walls(const rf_rules *rules, int reflections, int diffractions) {
    int walls = 0;
    while (rf_rules_allow(rules, reflections, diffractions, walls + 1)) walls++;
    return walls;
}

/* A bit for each order that is searched. */
static inline unsigned rf_rules_orders(const rf_rules *rules) {
    return (2u << rules->max_order) - (1u << rules->min_order);
}

/* Whether two searches find the same paths at the orders that they share. */
static inline bool rf_rules_agree(const rf_rules *a, const rf_rules *b) {
    return a->reflections == b->reflections && a->diffractions == b->diffractions &&
           a->transmissions == b->transmissions && a->extras == b->extras &&
           a->wall_reflections == b->wall_reflections && a->rooftop == b->rooftop &&
           a->scatter == b->scatter && a->scattering == b->scattering && a->within == b->within &&
           a->seed == b->seed && a->max_loss == b->max_loss && a->walls_or_wedges == b->walls_or_wedges &&
           rf_physics_agree(&a->physics, &b->physics);
}

#endif
