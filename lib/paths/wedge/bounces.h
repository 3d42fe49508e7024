/* The last step of paths/wedge/mirror_pairs.h: the wedges that have come to one polygon, and their pairs. */
#ifndef RF_PATHS_WEDGE_BOUNCES_H
#define RF_PATHS_WEDGE_BOUNCES_H

#include "paths/wedge/keller_fan.h"
#include "paths/wedge/lit_polygons.h"
#include "paths/wedge/mirror_pairs.h"

/* What the descent needs of a candidate wedge at every node. */
typedef struct {
    rf_keller_fan fan;
    uint32_t edge;
    float reach;
} rf_descending_wedge;

typedef struct {
    const rf_mirror_search *search;
    rf_edge_views *views;
    rf_descending_wedge *wedge[2]; /* for each candidate */
    rf_lobes *lobes[2];            /* likewise, if there is pruning */
    int deepest;                   /* that the two depths of a pair may add up to */
    double weight_a_power;         /* with pruning, from `faint` to the least product of weights */
    rf_lit_polygons lit;           /* unless it is zero, the only mirrors that are tried */
} rf_mirror_descent;

/* A candidate wedge that has come to a node. Two are of no use together unless the product of their weights
 * is over the least. With pruning, a weight is a wedge's share of the pair's power. Otherwise it tells its
 * depth. */
typedef struct {
    uint32_t candidate;
    float weight;
} rf_arrival;

typedef struct {
    rf_arrival *of[2];
    size_t count[2];
    float heaviest[2];
} rf_arrivals;

static inline float rf_weight_of_depth(int depth) {
    return 1 / (float)(1 << 2 * depth);
}

static inline float rf_least_product(const rf_mirror_descent *descent) {
    const rf_mirror_pruning *pruning = descent->search->pruning;
    return pruning ? (float)(descent->weight_a_power * *pruning->faint)
                   : 0.75f * rf_weight_of_depth(descent->deepest);
}

/* One thread's scratch space. */
typedef struct rf_bounce_room rf_bounce_room;

typedef struct {
    rf_bounce_room *(*open)(size_t task);
    /* The polygon is that child of that node. */
    void (*pair)(const rf_mirror_descent *descent, int32_t node, int lane, const rf_arrivals *here,
                 rf_bounce_room *room);
    void (*close)(rf_bounce_room *room);
} rf_bounce_kernel;
RF_ISA_DECLARE(rf_bounce_kernel, rf_bounce_code);

#endif
