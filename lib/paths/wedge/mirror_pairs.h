/* The pairs of lit wedges, one from each antenna, that a mirror between them may join.
 *
 * The wedges of both antennas go down the polygons' BVH together. A wedge drops out where its Keller cones
 * miss a box, where its edge cannot see it, or where the other antenna has no wedge left that it could pair
 * with. Those that come to a polygon are paired by where the ray between them would bounce. */
#ifndef RF_PATHS_WEDGE_MIRROR_PAIRS_H
#define RF_PATHS_WEDGE_MIRROR_PAIRS_H

#include "core/isa.h"
#include "paths/wedge/wedge_pairs.h"

#define RF_MIRROR_TASKS ((size_t)RF_LANES * RF_LANES)

/* Side 0 is the transmitter's. The segments and the mirror are as rf_join_twice takes them. */
typedef struct {
    const rf_candidate_wedge *candidate[2];
    const rf_lit_segment *segment[2];
    uint32_t mirror; /* a polygon */
} rf_mirror_pair;

/* For a search that follows power. A pair is passed over if its lobes (paths/wedge/lobes.h) are likely to
 * bring less than `faint`. A mirror beyond a wedge's reach is seldom in its sight, so the wedge's power
 * counts for less there, by the square of the distance. Where the wedges are many, only the polygons that
 * their rays hit are tried (paths/wedge/lit_polygons.h). */
typedef struct {
    const rf_lit_wedges *wedges[2];
    const float *reach[2]; /* for each candidate, in metres */
    const double *faint;   /* positive; a visit may raise it */
} rf_mirror_pruning;

typedef struct {
    const rf_space *space;
    const rf_candidate_wedges *candidates[2];
    /* `task` is under RF_MIRROR_TASKS, and is all that calls on different threads are sure to differ in. */
    void (*visit)(void *context, size_t task, const rf_mirror_pair *pair);
    void *context;
    bool shares_work;                 /* among threads */
    const rf_mirror_pruning *pruning; /* NULL for none */
} rf_mirror_search;

typedef struct {
    /* Without pruning, visits every pair that carries a path within the rules, and some that do not. A task's
     * pairs come in an order that does not depend on what the scene has kept of its edges' views. */
    void (*pair)(const rf_mirror_search *search);
} rf_mirror_kernel;
RF_ISA_DECLARE(rf_mirror_kernel, rf_mirror_code);

#endif
