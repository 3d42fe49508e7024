/* What stands between two points: the edges that cross their vertical plane, from a grid in plan. */
#ifndef RF_SCENE_GEOM_PROFILE_H
#define RF_SCENE_GEOM_PROFILE_H

#include "core/memory.h"
#include "scene/geom/topology.h"

typedef struct {
    rf_v3 start, span;
    uint32_t side; /* 3 f + k */
} rf_roof_edge;

typedef struct {
    rf_v2 low;
    double step;
    uint32_t nx, ny;
    uint32_t *first; /* cell c has edge[first[c]] up to edge[first[c + 1]] */
    rf_roof_edge *edge;
} rf_roof_grid;

/* An edge in the plane: its distance in plan from the first point, and its z. */
typedef struct {
    double run, z;
    uint32_t side;
} rf_screen;

typedef RF_VEC(rf_screen) rf_screens;

/* With `flags`, it holds only the edges of facets that have one of those `wanted`. */
void rf_roof_grid_build(rf_roof_grid *grid, const rf_mesh *mesh, const rf_topology *topology,
                        const uint8_t *flags, uint8_t wanted);
void rf_roof_grid_free(rf_roof_grid *grid);
/* Replaces `out` by the screens between a and b, nearest first. Of those at one place, only the highest. */
void rf_profile_between(const rf_roof_grid *grid, rf_v3 a, rf_v3 b, rf_screens *out);

/* Adds those of a further stretch, where a is at `run`. */
void rf_profile_extend(const rf_roof_grid *grid, rf_v3 a, rf_v3 b, double run, rf_screens *out);
void rf_screens_insert(rf_screens *out, rf_screen screen);

static inline double rf_plan_distance(rf_v3 a, rf_v3 b) {
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

#endif
