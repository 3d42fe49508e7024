/* The pairs of lit wedges, one from each antenna, that a mirror between them may join.
 *
 * The wedges of both antennas go down the polygons' BVH together. A wedge drops out where its Keller cones
 * miss a box or its edge cannot see it, and the descent ends where either antenna has none left. Those that
 * come to a polygon are paired by where the ray between them would bounce. */
#ifndef RF_WEDGE_MIRROR_PAIRS_H
#define RF_WEDGE_MIRROR_PAIRS_H

#include "core/isa.h"
#include "wedge/wedge_pairs.h"

#define RF_MIRROR_TASKS ((size_t)RF_LANES * RF_LANES)

/* Side 0 is the transmitter's. The segments and the mirror are as rf_join_twice takes them. */
typedef struct {
    const rf_wedge_offer *offer[2];
    const rf_lit_segment *segment[2];
    uint32_t mirror; /* a polygon */
} rf_mirror_pair;

typedef struct {
    const rf_space *space;
    const rf_wedge_offers *offers[2];
    /* `task` is under RF_MIRROR_TASKS, and is all that calls on different threads are sure to differ in. */
    void (*visit)(void *context, size_t task, const rf_mirror_pair *pair);
    void *context;
    bool shares_work; /* among threads */
} rf_mirror_search;

typedef struct {
    /* Visits every pair that carries a path within the rules, and some that do not. */
    void (*pair)(const rf_mirror_search *search);
} rf_mirror_kernel;
RF_ISA_DECLARE(rf_mirror_kernel, rf_mirror_code);

#endif
