/* Points that fill a square evenly, however many of them are taken. */
#ifndef RF_SCENE_GEOM_SPREAD_H
#define RF_SCENE_GEOM_SPREAD_H

#include "scene/geom/vec.h"

#define RF_ROOT_2_STEP 0.41421356237309515 /* the root of 2, less 1 */
#define RF_GOLDEN_STEP 0.6180339887498949  /* the golden ratio, less 1 */

/* In the unit square. `number` grows by 1 from each point to the next. */
static inline rf_v2 rf_spread_point(double number) {
    const rf_v2 sum = {number * RF_ROOT_2_STEP, number * RF_GOLDEN_STEP};
    return (rf_v2){sum.x - floor(sum.x), sum.y - floor(sum.y)};
}

#endif
