/* Sheets: facets that are not upright and that share edges. Each is a roof, a floor, or the ground. */
#ifndef RF_SCENE_GEOM_SHEETS_H
#define RF_SCENE_GEOM_SHEETS_H

#include "core/memory.h"
#include "scene/geom/topology.h"

typedef struct {
    uint32_t first, count; /* in rf_sheets.facet */
    double area;
    bool is_roof;      /* walls hang under most of its rim */
    bool is_walled_in; /* walls stand on most of its rim */
    bool spans_scene;  /* in plan, most of it */
    bool is_narrow;    /* as the top of a solid wall is */
} rf_sheet_of_facets;

typedef struct {
    RF_VEC(rf_sheet_of_facets) sheet;
    rf_indices facet;
    uint32_t *sheet_of; /* for each facet; RF_ABSENT for an upright one */
} rf_sheets;

/* The mesh needs its BVH. */
rf_sheets rf_sheets_of(const rf_mesh *mesh, const rf_topology *topology);
void rf_sheets_free(rf_sheets *sheets);

#endif
