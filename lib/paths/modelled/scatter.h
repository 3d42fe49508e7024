/* Diffuse paths. A receiver weighs every lit patch that it may see, and a few stand for them all: those whose
 * power times their priority_factor passes a threshold. So each is drawn with a chance in proportion to its
 * power, and a receiver that moves keeps its patches, which fade in and out. They share out the power of all.
 */
#ifndef RF_PATHS_MODELLED_SCATTER_H
#define RF_PATHS_MODELLED_SCATTER_H

#include "paths/beam/sight.h"
#include "paths/modelled/patches.h"
#include "paths/search/finder.h"

#define RF_LINK_DRAWS 24

/* A block of patches, with the power that each may send to the receiver. */
typedef struct {
    float power[RF_LANES];
    const rf_patches *patches;
    uint32_t block;
    float sum, priority;     /* of the powers; and the greatest power times its priority_factor */
    unsigned near;           /* a bit for each that is too near to be a point */
    unsigned tested, hidden; /* and for each that a ray has been sent to, and has not reached */
} rf_patch_weights;

typedef struct {
    uint32_t weights, lane;
    double own,
        others;   /* its own power as it fades in; and in proportion, that of the patches it stands for */
    double power; /* of both together */
} rf_pick;

static inline const rf_patch *rf_weighed_patch(const rf_patch_weights *weights, size_t lane) {
    return &weights->patches->way[(size_t)weights->block * RF_LANES + lane];
}

/* Which of some patches are to count. */
typedef struct {
    bool through; /* also those that the receiver is behind */
    rf_ring ring;
} rf_patch_filter;

typedef struct {
    /* Fills a block's powers as if its patches were Lambertian points. Returns a bit for each that is too
     * near for that. */
    unsigned (*weigh)(const rf_sight *sight, const rf_patch_block *block, rf_patch_filter filter,
                      rf_patch_weights *weights);
} rf_gather_kernel;

RF_ISA_DECLARE(rf_gather_kernel, rf_gather_code);

/* Scratch space, empty when zeroed. */
typedef struct {
    RF_VEC(rf_patch_weights) weights;
    RF_VEC(rf_pick) pick;
    uint32_t occluder;
    const rf_gather_kernel *code;
    /* For a caller who may know already; or NULL. */
    bool (*is_hidden)(void *context, const rf_patch *patch);
    void *context;
} rf_gather;

/* Weighs some blocks of patches, and keeps them for the draw. */
void rf_gather_blocks(rf_gather *gather, const rf_finder *finder, const rf_sight *sight,
                      const rf_patches *patches, size_t first, size_t end, rf_patch_filter filter);
/* Forgets the patches so far that are not nearer in plan than `run`. */
void rf_gather_keep_within(rf_gather *gather, const rf_sight *sight, float run);

/* *occluder is as for rf_is_cut_off. */
bool rf_patch_is_hidden(const rf_mesh *mesh, const rf_patch *patch, rf_v3 rx, uint32_t *occluder);

/* Fills the picks with about so many patches that the receiver sees. */
void rf_gather_pick(rf_gather *gather, const rf_finder *finder, double draws);
/* The square metres that a pick stands for. */
double rf_picked_area(const rf_gather *gather, const rf_finder *finder, const rf_pick *pick);

/* Draws the link's paths, and empties the gather. */
void rf_gather_draw(rf_gather *gather, rf_finder *finder);
void rf_gather_free(rf_gather *gather);

#endif
