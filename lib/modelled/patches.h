/* Rough surfaces in patches, as a transmitter lights them. A wall's are worked out when a receiver first sees
 * it. Level surfaces and far walls are many, so of them only those in the transmitter's view are lit, all at
 * once. Both are kept with the transmitter's tree. */
#ifndef RF_MODELLED_PATCHES_H
#define RF_MODELLED_PATCHES_H

#include "em/rooftop.h"
#include "search/space.h"

/* What a receiver reads of every patch that it may see, for eight of them. Spare lanes have no power. */
typedef struct {
    float at[3][RF_LANES];           /* about the origin of the panels' BVH */
    float front[3][RF_LANES];        /* the normal of the lit side */
    float power[2][RF_LANES];        /* in proportion to what it scatters back, and through */
    float near[RF_LANES];            /* the squared distance within which it is no point */
    float priority_factor[RF_LANES]; /* 1 over a uniform random number that is the patch's own; see
                                        modelled/scatter.h */
} rf_patch_block;

/* And of those that it picks. */
typedef struct {
    rf_v3 point;
    rf_v3 in; /* the direction in which the wave arrives */
    uint32_t facet;
    float half[2]; /* its sides, as a rectangle */
    float shadow;
    uint32_t first_roof, roofs;
} rf_patch;

typedef struct {
    size_t count;
    bool lambertian;
    rf_patch_block *block;
    rf_patch *way;
    rf_screen *roof;
} rf_patches;

typedef struct rf_lighting rf_lighting;

/* It belongs to the tree. */
rf_lighting *rf_lighting_of(const rf_space *space, rf_tree *tree);

/* From any thread. */
const rf_patches *rf_wall_patches(rf_lighting *lighting, const rf_space *space, uint32_t panel);

/* Patches in the transmitter's view, with neighbours in one block. Item i of the BVH is block i. */
typedef struct {
    const rf_patches *patches;
    rf_bvh bvh;
} rf_patch_tree;

typedef enum { RF_LEVEL_PATCHES, RF_WALL_PATCHES } rf_patch_set;

/* From any thread. The first call lights the whole set. */
const rf_patch_tree *rf_patches_in_view(rf_lighting *lighting, const rf_space *space, rf_patch_set set);

#endif
