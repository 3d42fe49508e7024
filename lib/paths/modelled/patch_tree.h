/* Lit patches in blocks, and trees over them at several levels of detail. Each level has about a quarter of
 * the patches of the one before, enlarged to send the same power on average. A receiver that sees thousands
 * of distant patches weighs a few hundred of a coarser level, so its cost does not grow with its view. */
#ifndef RF_PATHS_MODELLED_PATCH_TREE_H
#define RF_PATHS_MODELLED_PATCH_TREE_H

#include "scene/geom/bvh.h"
#include "scene/geom/profile.h"

#define RF_DETAILS 5

/* What a receiver reads of every patch that it may see, for eight of them. Spare lanes have no power. */
typedef struct {
    float at[3][RF_LANES];    /* about the origin of the panels' BVH */
    float front[3][RF_LANES]; /* the normal of the lit side */
    float power[2][RF_LANES]; /* in proportion to what it scatters back, and through */
    float near[RF_LANES];     /* the squared distance within which it is no point */
    /* 1 over a uniform random number that is the patch's own; see paths/modelled/scatter.h */
    float priority_factor[RF_LANES];
} rf_patch_block;

/* And of those that it picks. */
typedef struct {
    rf_v3 point;
    rf_v3 in; /* the direction in which the wave arrives */
    uint32_t facet;
    float half[2]; /* its sides, as a rectangle */
    float shadow;
    uint32_t first_roof, roofs;
    float foliage_depth; /* metres, on the way to it */
    float vertical[2];   /* the share of that polarisation in what it scatters back, and through */
} rf_patch;

/* One allocation. */
typedef struct {
    size_t count, bytes;
    bool lambertian;
    rf_patch_block *block;
    rf_patch *way;
    rf_screen *roof;
} rf_patches;

/* Zeroed, but for its sizes and pointers. */
rf_patches *rf_patches_new(size_t count, size_t roofs);

/* One patch, with what its lane of a block holds. */
typedef struct {
    rf_patch way;
    rf_v3 front;
    float power[2], priority_factor;
} rf_lit_patch;

void rf_patches_set(rf_patches *patches, size_t index, const rf_lit_patch *patch, rf_v3 origin);

static inline size_t rf_blocks_for(size_t patches) {
    return (patches + RF_LANES - 1) / RF_LANES;
}

static inline double rf_patch_area(const rf_patch *patch) {
    return 4.0 * patch->half[0] * patch->half[1];
}

/* Patches with no roofs, and with neighbours in one block. Item i of the BVH is block i. */
typedef struct {
    rf_patches *patches;
    rf_bvh bvh;
} rf_patch_tree;

/* Takes over the patches as the finest level. Returns the bytes of all levels. */
size_t rf_patch_trees_build(rf_patch_tree tree[RF_DETAILS], rf_patches *patches);
void rf_patch_trees_free(rf_patch_tree tree[RF_DETAILS]);

#endif
