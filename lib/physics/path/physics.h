/* What is modelled beside the bare rays: see man/theory.md. All zero is none of it. */
#ifndef RF_PHYSICS_PATH_PHYSICS_H
#define RF_PHYSICS_PATH_PHYSICS_H

#include <stdbool.h>

/* Stored in streams: never renumber. */
typedef enum { RF_HOLLOW, RF_TRADITIONAL, RF_EFFICIENT } rf_buildings;

typedef struct {
    rf_buildings buildings; /* what it costs to enter a shell */
    bool terrain; /* Bullington's loss over hills and the Earth's curve; creases are no wedges or mirrors */
    bool reciprocal;  /* modelled legs start at the higher antenna */
    bool solid_walls; /* a thin closed body is one wall */
    bool vegetation, air;
    double foliage_rate, foliage_limit; /* dB a metre, and dB; 0 for those of ITU-R P.833 */
    double rain;                        /* millimetres an hour */
    double distrust; /* the share of a link's loss in dB that the statistical reference gives: 1 - trust */
} rf_physics;

/* Each member, as X(name), for whatever treats them all alike. */
#define RF_PHYSICS_SWITCHES(X) X(terrain) X(reciprocal) X(solid_walls) X(vegetation) X(air)
#define RF_PHYSICS_NUMBERS(X) X(foliage_rate) X(foliage_limit) X(rain) X(distrust)
#define RF_PHYSICS_MEMBERS(X) X(buildings) RF_PHYSICS_SWITCHES(X) RF_PHYSICS_NUMBERS(X)

/* Values for some of the members, which a later stage puts over those of the search. */
typedef struct {
    rf_physics value;
    struct {
#define RF_DECLARE(name) bool name;
        RF_PHYSICS_MEMBERS(RF_DECLARE)
#undef RF_DECLARE
    } is_set;
} rf_physics_change;

static inline void rf_physics_apply(rf_physics *physics, const rf_physics_change *change) {
#define RF_APPLY(name)                                                                                       \
    if (change->is_set.name) physics->name = change->value.name;
    RF_PHYSICS_MEMBERS(RF_APPLY)
#undef RF_APPLY
}

static inline bool rf_physics_agree(const rf_physics *a, const rf_physics *b) {
    bool agree = true;
#define RF_AGREE(name) agree &= a->name == b->name;
    RF_PHYSICS_MEMBERS(RF_AGREE)
#undef RF_AGREE
    return agree;
}

#endif
