/* Where the heavy steps run. The CPU fills this table here, and cuda/ fills another. Compiles as C and
 * as CUDA device code. */
#ifndef RF_SEARCH_DEVICE_H
#define RF_SEARCH_DEVICE_H

#include "geom/path.h"
#include "nn/ops.h"

/* The paths of a batch, each addressable on its own. */
typedef struct {
    size_t links, paths, bounces;
    const rf_v3 *tx, *rx;         /* for each link */
    const uint32_t *link, *first; /* for each path: its link, and its first bounce */
    const uint8_t *order;
    uint8_t *status;
    const uint32_t *facet;
    rf_v3 *point;
} rf_path_set;

typedef enum { RF_TRACE, RF_CHECK } rf_path_step;

/* A path that has already failed keeps its reason. */
RF_SHARED void rf_path_set_step(const rf_mesh *mesh, const rf_path_set *set, rf_path_step step, size_t i) {
    if (set->status[i] != RF_PATH_OK) return;
    rf_v3 tx = set->tx[set->link[i]], rx = set->rx[set->link[i]];
    const uint32_t *facets = set->facet + set->first[i];
    rf_v3 *points = set->point + set->first[i];
    set->status[i] = (uint8_t)(step == RF_TRACE ? rf_path_trace(mesh, tx, rx, facets, set->order[i], points)
                                                : rf_path_check(mesh, tx, rx, facets, set->order[i], points));
}

/* Receives a candidate, from any thread. */
typedef void rf_candidate_sink(void *context, const uint32_t *facets, int order);

/* Every candidate of one link and order: N (N - 1)^(order - 1) of them. */
typedef struct {
    rf_v3 tx, rx;
    int order;
    uint64_t count;
    rf_candidate_sink *sink; /* gets those that hit their facets */
    void *context;
} rf_enumeration;

typedef struct {
    const rf_ops *ops;
    /* RF_CHECK needs the mesh's BVH. `key` tells meshes apart, so that a device can keep one. */
    bool (*paths)(const rf_mesh *mesh, uint64_t key, const rf_path_set *set, rf_path_step step,
                  rf_error *err);
    bool (*enumerate)(const rf_mesh *mesh, uint64_t key, const rf_enumeration *job, rf_error *err);
} rf_device;

rf_device rf_cpu_device(void);

#endif
