#include "paths/modelled/scatter.h"

#include "paths/beam/sight_lanes.h"

static unsigned weigh(const rf_sight *sight, const rf_patch_block *block, rf_patch_filter filter,
                      rf_patch_weights *weights) {
    const float clear = (float)(2 * RF_SAME_WALL);
    rf_float8 x = rf_load8(block->at[0]) - sight->eye[0], y = rf_load8(block->at[1]) - sight->eye[1],
              z = rf_load8(block->at[2]) - sight->eye[2];
    rf_float8 depth =
        x * rf_load8(block->front[0]) + y * rf_load8(block->front[1]) + z * rf_load8(block->front[2]);
    rf_float8 power = rf_only(depth < -clear, rf_load8(block->power[0]));
    if (filter.through) power += rf_only(depth > clear, rf_load8(block->power[1]));
    const rf_float8 run_squared = x * x + y * y;
    const rf_ring ring = filter.ring;
    rf_int8 shows =
        (power > 0) & (run_squared >= ring.least * ring.least) & (run_squared < ring.most * ring.most);
    weights->sum = 0;
    if (!rf_bits8(shows) || !rf_bits8(shows &= ~rf_sight_hides8(sight, x, y, z))) return 0;
    rf_float8 squared = x * x + y * y + z * z;
    power = rf_only(shows, power * rf_abs8(depth) / (squared * rf_sqrt8(squared)));
    rf_store8(weights->power, power);
    weights->sum = rf_sum8(power);
    rf_float8 priority = power * rf_load8(block->priority_factor);
    weights->priority = 0;
    for (int lane = 0; lane < RF_LANES; lane++) weights->priority = RF_MAX(weights->priority, priority[lane]);
    return rf_bits8(shows & (squared < rf_load8(block->near)));
}

const rf_gather_kernel RF_ISA_NAME(rf_gather_code) = {weigh};
