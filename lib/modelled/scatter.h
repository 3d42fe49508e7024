/* Diffuse paths. A receiver weighs every lit patch that it may see, and a few stand for them all: those whose
 * power times their luck passes a threshold. So each is drawn with a chance in proportion to its power, and a
 * receiver that moves keeps its patches, which fade in and out. They share out the power of all. */
#ifndef RF_MODELLED_SCATTER_H
#define RF_MODELLED_SCATTER_H

#include "beam/sight.h"
#include "modelled/patches.h"
#include "search/finder.h"

/* A block of patches, with the power that each may send to the receiver. */
typedef struct {
    float power[RF_LANES];
    const rf_patches *patches;
    uint32_t block;
    float sum, priority;     /* of the powers; and the greatest power times its luck */
    unsigned near;           /* a bit for each that is too near to be a point */
    unsigned tested, hidden; /* and for each that a ray has been sent to, and has not reached */
} rf_offer;

typedef struct {
    uint32_t offer, lane;
    double own,
        others; /* its own power as it fades in; and in proportion, that of the patches it stands for */
} rf_pick;

typedef struct {
    /* Fills an offer's powers as if its patches were Lambertian points. Returns a bit for each that is too
     * near for that. */
    unsigned (*weigh)(const rf_sight *sight, const rf_patch_block *block, bool through, rf_offer *offer);
} rf_gather_kernel;

RF_ISA_DECLARE(rf_gather_kernel, rf_gather_code);

/* Scratch space, empty when zeroed. */
typedef struct {
    RF_VEC(rf_offer) offer;
    RF_VEC(rf_pick) pick;
    uint32_t occluder;
    const rf_gather_kernel *code;
} rf_gather;

/* Offers some blocks of patches. With `through`, also those that the receiver is behind. */
void rf_gather_blocks(rf_gather *gather, const rf_finder *finder, const rf_sight *sight,
                      const rf_patches *patches, size_t first, size_t end, bool through);

/* Draws the link's paths, and empties the gather. */
void rf_gather_draw(rf_gather *gather, rf_finder *finder);
void rf_gather_free(rf_gather *gather);

#endif
