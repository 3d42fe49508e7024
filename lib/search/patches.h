/* Rough walls as a transmitter lights them: each panel in patches, worked out when a receiver first sees it,
 * and kept with the transmitter's tree. */
#ifndef RF_SEARCH_PATCHES_H
#define RF_SEARCH_PATCHES_H

#include "em/rooftop.h"
#include "search/space.h"

/* What a receiver reads of every patch that it may see. */
typedef struct {
    float at[3];    /* about the origin of the panels' BVH */
    float power[2]; /* in proportion to what a square metre scatters back, and through */
    float area;
    float near; /* the squared distance within which it is no point */
} rf_patch;

/* And of those that it picks. */
typedef struct {
    rf_v3 point, in; /* the direction in which the wave arrives */
    uint32_t facet;
    float half[2]; /* its sides, as a rectangle */
    float shadow;
    uint32_t first_roof, roofs;
} rf_patch_way;

typedef struct {
    size_t count;
    rf_v3 front; /* the normal of the lit side */
    bool lambertian;
    rf_patch *patch;
    rf_patch_way *way;
    rf_screen *roof;
} rf_lit_panel;

typedef struct rf_lighting rf_lighting;

/* It belongs to the tree. */
rf_lighting *rf_lighting_of(const rf_space *space, rf_tree *tree);

/* From any thread. */
const rf_lit_panel *rf_lit_panel_of(rf_lighting *lighting, const rf_space *space, uint32_t panel);

#endif
