/* The exact search without beams: every sequence of surfaces, for when they are so few that trying them
 * all costs less than finding out what is visible. */
#ifndef RF_PATHS_EXACT_DIRECT_H
#define RF_PATHS_EXACT_DIRECT_H

#include "paths/beam/beam.h"
#include "paths/beam/mirrors.h"
#include "physics/path/list.h"

typedef struct {
    const rf_surfaces *surfaces;
    const rf_mesh *mesh;
    rf_v3 tx, rx;
    int min_order, max_order;
} rf_direct_link;

typedef struct {
    /* Appends the link's valid paths. */
    void (*search)(const rf_direct_link *link, rf_path_list *out);
} rf_direct_kernel;

RF_ISA_DECLARE(rf_direct_kernel, rf_direct);

/* Measured: a sequence costs about a nanosecond, and the beams of a small scene a third of a millisecond.
 * The table of receiver images grows with the square of the surfaces, and costs ten times as much. */
static inline bool rf_direct_is_cheaper(size_t surfaces, size_t receivers, int max_order) {
    double n = (double)surfaces;
    return max_order < 2 ? receivers <= 16 : (double)receivers * (pow(n, max_order) + 10 * n * n) <= 2e5;
}

#endif
