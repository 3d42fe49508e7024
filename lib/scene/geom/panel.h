/* The surfaces in pieces of a building's size, so that what a receiver sees of them is a short list. */
#ifndef RF_SCENE_GEOM_PANEL_H
#define RF_SCENE_GEOM_PANEL_H

#include "scene/geom/hull.h"
#include "scene/geom/surface.h"

/* An upright rectangle that a panel covers, about the origin of the panels' BVH. */
typedef struct {
    float x[2], y[2];  /* its ends in plan */
    float bottom, top; /* the bottom is minus infinity on the ground, and the top if there is no rectangle */
} rf_wall_occluder;

typedef struct {
    uint32_t polygon, surface;
    rf_v2 low, high; /* it is the part of the polygon within these, in the surface's coordinates */
    rf_wall_occluder occluder;
} rf_panel;

typedef struct {
    RF_VEC(rf_panel)
    panel; /* the walls, in the order of the BVH's leaves, and then roofs, floors and ground */
    size_t walls;
    rf_bvh bvh; /* over the walls, one in each leaf */
} rf_panels;

/* The mesh needs its BVH. */
void rf_panels_build(rf_panels *panels, const rf_surfaces *surfaces, const rf_mesh *mesh);
void rf_panels_free(rf_panels *panels);

/* The part of a panel's polygon within a rectangle. Returns its corners' count. */
size_t rf_panel_part(const rf_surfaces *surfaces, const rf_panel *panel, rf_v2 low, rf_v2 high,
                     rf_v2 corner[RF_CLIP_CORNERS]);

/* Cell (column, row) of a rectangle that is cut into `columns` by `rows`. */
static inline void rf_rectangle_cell(rf_v2 low, rf_v2 high, const int cell[2], const int cells[2],
                                     rf_v2 part[2]) {
    for (int k = 0; k < 2; k++)
        part[k] = (rf_v2){low.x + (high.x - low.x) * (cell[0] + k) / cells[0],
                          low.y + (high.y - low.y) * (cell[1] + k) / cells[1]};
}

#endif
