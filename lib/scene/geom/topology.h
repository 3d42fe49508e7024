/* Which facets meet. Vertices at the same place are one, whatever their numbers. Side 3 f + k of facet f runs
 * from its corner k to the next. */
#ifndef RF_SCENE_GEOM_TOPOLOGY_H
#define RF_SCENE_GEOM_TOPOLOGY_H

#include "scene/geom/mesh.h"

/* Bounds the work at an edge that very many triangles share. A neighbour that is missed only costs speed. */
#define RF_MOST_NEIGHBOURS 32

typedef struct {
    uint32_t *welded; /* for each vertex, a number that equal vertices share */
    uint32_t *ring;   /* for each side, the next side on the same edge, in a circle */
} rf_topology;

void rf_topology_build(rf_topology *topology, const rf_mesh *mesh);
void rf_topology_free(rf_topology *topology);

static inline uint32_t rf_next_side(uint32_t side) {
    return side % 3 == 2 ? side - 2 : side + 1;
}

static inline uint32_t rf_side_start(const rf_topology *topology, const rf_mesh *mesh, uint32_t side) {
    return topology->welded[mesh->triangle[side / 3].corner[side % 3]];
}

/* True of one side of each edge: the lowest. Later sides lie in the ring in falling order, after it. */
static inline bool rf_side_leads(const rf_topology *topology, uint32_t side) {
    return topology->ring[side] >= side;
}

#endif
