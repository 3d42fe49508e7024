/* The polygons that the lobes of some wedges light, as launched rays find them. In a town those are a few in
 * a hundred, and only they are worth trying as mirrors between two wedges. A small or distant one can slip
 * between the rays, so only the samplers go by this. */
#ifndef RF_PATHS_WEDGE_LIT_POLYGONS_H
#define RF_PATHS_WEDGE_LIT_POLYGONS_H

#include "paths/wedge/lobes.h"

/* The lit wedges of one antenna. */
typedef struct {
    const rf_candidate_wedges *candidates;
    const rf_lobes *lobes; /* for each candidate */
    const float *heed;     /* likewise: its rays are in proportion to this */
} rf_launchers;

typedef struct {
    uint8_t *sides;    /* for each polygon: bit 0 if its front is lit, and bit 1 if its back is */
    uint8_t *children; /* for each node of their BVH: a bit for each child that holds a lit one */
} rf_lit_polygons;

/* Those that either antenna's wedges light. */
rf_lit_polygons rf_light_polygons(const rf_space *space, const rf_launchers from[2]);
void rf_lit_polygons_free(rf_lit_polygons *lit);

#endif
