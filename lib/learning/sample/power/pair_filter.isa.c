#include "learning/sample/power/pair_filter.h"

#include "paths/wedge/keller_lanes.h"

static void add(rf_pair_filter *filter, const rf_space *space, const rf_candidate_wedges *candidates,
                uint32_t place) {
    const rf_keller_fan fan = rf_fan_of_candidate(space, &candidates->at[place], &space->surfaces->bvh);
    rf_fan_blocks_put(&filter->block, filter->candidate.n, &fan);
    RF_PUSH(filter->candidate, place);
}

static void pass(const rf_pair_filter *filter, size_t first, const rf_space *space,
                 const rf_candidate_wedge *near, rf_indices *out) {
    if (first >= filter->candidate.n) return;
    const rf_keller_fan fan = rf_fan_of_candidate(space, near, &space->surfaces->bvh);
    for (size_t b = first / RF_LANES; b < filter->block.n; b++)
        for (unsigned met = rf_fan_faces(&fan, &filter->block.at[b], RF_ALL_LANES); met; met &= met - 1) {
            size_t index = b * RF_LANES + rf_first_lane(met);
            if (index >= first && index < filter->candidate.n) RF_PUSH(*out, filter->candidate.at[index]);
        }
}

const rf_pair_filter_kernel RF_ISA_NAME(rf_pair_filter_code) = {add, pass};
