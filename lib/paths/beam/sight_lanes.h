/* A sight's horizon, for eight offsets from its eye at once. */
#ifndef RF_PATHS_BEAM_SIGHT_LANES_H
#define RF_PATHS_BEAM_SIGHT_LANES_H

#include "core/lanes.h"
#include "paths/beam/sight.h"

/* As rf_bearing. */
static inline rf_float8 rf_bearings(rf_float8 x, rf_float8 y) {
    rf_float8 share = y / (rf_abs8(x) + rf_abs8(y) + 1e-30f);
    return rf_where(x < 0, 2 - share, share + rf_only(y < 0, rf_all(4))) * (0.25f * RF_BEARINGS);
}

static inline rf_int8 rf_sight_hides8(const rf_sight *sight, rf_float8 x, rf_float8 y, rf_float8 z) {
    rf_float8 run = rf_sqrt8(x * x + y * y);
    rf_int8 k = rf_whole8(rf_bearings(x, y)) & (RF_BEARINGS - 1);
    return (z < rf_lookup8(sight->slope, k) * run) & (run * rf_lookup8(sight->nearness, k) > 1);
}

#endif
