#include "scene/geom/topology.h"

#include "core/table.h"

void rf_topology_build(rf_topology *t, const rf_mesh *mesh) {
    t->welded = rf_alloc(mesh->vertices, sizeof *t->welded);
    t->ring = rf_alloc(mesh->facets, 3 * sizeof *t->ring);
    rf_table points = {.key_size = sizeof(rf_v3)};
    rf_table_reserve(&points, mesh->vertices);
    for (uint32_t i = 0; i < mesh->vertices; i++) {
        rf_v3 point = rf_add(mesh->vertex[i], rf_vec(0, 0, 0)); /* -0 becomes 0 */
        t->welded[i] = rf_table_add(&points, &point);
    }
    /* Each edge is listed under its lower vertex. */
    uint32_t sides = 3 * mesh->facets;
    uint32_t *newest = memset(rf_alloc(points.count, sizeof *newest), 0xff, points.count * sizeof *newest);
    uint32_t *older = rf_alloc(sides, 2 * sizeof *older), *far_end = older + sides;
    for (uint32_t side = 0; side < sides; side++) {
        uint32_t from = rf_side_start(t, mesh, side), to = rf_side_start(t, mesh, rf_next_side(side));
        uint32_t low = RF_MIN(from, to), twin = newest[low];
        far_end[side] = RF_MAX(from, to);
        for (int tries = 0; twin != RF_ABSENT && far_end[twin] != far_end[side]; tries++)
            twin = tries < 8 * RF_MOST_NEIGHBOURS ? older[twin] : RF_ABSENT;
        if (twin == RF_ABSENT) {
            older[side] = newest[low];
            t->ring[side] = newest[low] = side;
        } else {
            t->ring[side] = t->ring[twin];
            t->ring[twin] = side;
        }
    }
    free(newest);
    free(older);
    rf_table_free(&points);
}

void rf_topology_free(rf_topology *topology) {
    free(topology->welded);
    free(topology->ring);
    *topology = (rf_topology){0};
}
