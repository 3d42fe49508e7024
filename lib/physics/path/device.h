/* Where the heavy steps run. learning/nn/cpu_device.c fills this table for the CPU, and cuda/ fills another.
 * Compiles as C and as CUDA device code. */
#ifndef RF_PHYSICS_PATH_DEVICE_H
#define RF_PHYSICS_PATH_DEVICE_H

#include "core/error.h"
#include "physics/path/check.h"

/* The paths of a batch, each addressable on its own. */
typedef struct {
    size_t links, paths, bounces;
    const rf_v3 *tx, *rx;         /* for each link */
    const uint32_t *link, *first; /* for each path: its link, and its first bounce */
    const uint8_t *order;
    uint8_t *status;
    const uint32_t *facet;
    const uint8_t *kind, *side;
    rf_v3 *point;
} rf_path_set;

typedef enum { RF_TRACE, RF_CHECK } rf_path_step;

/* A path that has already failed keeps its reason. */
RF_SHARED void rf_path_set_step(const rf_mesh *mesh, const rf_path_set *set, rf_path_step step, size_t i) {
    if (set->status[i] != RF_PATH_OK) return;
    uint32_t link = set->link[i], first = set->first[i];
    rf_path path = {set->tx[link],
                    set->rx[link],
                    set->order[i],
                    set->facet + first,
                    set->kind + first,
                    set->side + first,
                    set->point + first,
                    1,
                    1};
    rf_wedge wedge[RF_MAX_DIFFRACTIONS];
    set->status[i] = (uint8_t)(step == RF_TRACE ? rf_path_solve(mesh, &path, set->point + first)
                                                : rf_path_check(mesh, &path, wedge));
}

/* Receives a candidate, from any thread. */
typedef void rf_candidate_sink(void *context, const uint32_t *facets, int order);

/* Every sequence of reflections of one link and order: N (N - 1)^(order - 1) of them. */
typedef struct {
    rf_v3 tx, rx;
    int order;
    uint64_t count;
    rf_candidate_sink *sink; /* gets those that hit their facets */
    void *context;
} rf_enumeration;

typedef struct {
    const struct rf_ops *ops; /* for networks */
    /* RF_CHECK needs the mesh's BVH. `key` tells meshes apart, so that a device can keep one. */
    bool (*paths)(const rf_mesh *mesh, uint64_t key, const rf_path_set *set, rf_path_step step,
                  rf_error *err);
    bool (*enumerate)(const rf_mesh *mesh, uint64_t key, const rf_enumeration *job, rf_error *err);
} rf_device;

#endif
