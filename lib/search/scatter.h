/* Diffuse paths. A receiver weighs every lit patch that it may see, and a few are drawn in proportion to
 * stand for them all. The draws are evenly spaced, so their sum is nearly free of noise. */
#ifndef RF_SEARCH_SCATTER_H
#define RF_SEARCH_SCATTER_H

#include "beam/sight.h"
#include "search/finder.h"
#include "search/patches.h"

typedef struct {
    const rf_lit_panel *panel;
    uint32_t first, end; /* of its offers */
    float trust;         /* scales their chances */
} rf_seen_panel;

typedef struct {
    float power;
    uint32_t patch;
} rf_offer;

typedef struct {
    uint32_t panel, offer;
    float weight; /* how many like it it stands for */
} rf_pick;

/* Scratch space, empty when zeroed. */
typedef struct {
    RF_VEC(rf_seen_panel) panel;
    RF_VEC(rf_offer) offer;
    RF_VEC(rf_pick) pick;
} rf_gather;

/* Offers the patches of the sight's latest panel. With `through`, also if the receiver is behind it. */
void rf_gather_panel(rf_gather *gather, const rf_finder *finder, const rf_sight *sight,
                     const rf_lit_panel *panel, bool through);

/* Draws the link's paths, and empties the gather. */
void rf_gather_draw(rf_gather *gather, rf_finder *finder);
void rf_gather_free(rf_gather *gather);

#endif
