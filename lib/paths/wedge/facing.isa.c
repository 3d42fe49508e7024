#include "paths/wedge/facing.h"

#include "paths/wedge/keller_lanes.h"

static void list(const rf_space *space, const rf_segment_index *index, int depth,
                 const rf_candidate_wedge *last, rf_indices *out) {
    const rf_bvh *bvh = &index->bvh[depth];
    const rf_keller_fan fan = rf_fan_of_candidate(space, last, bvh);
    int32_t stack[RF_BVH_DEPTH * RF_LANES];
    stack[0] = 0;
    out->n = 0;
    for (int top = bvh->items > 0; top;) {
        const int32_t child = stack[--top];
        if (child >= 0) {
            const rf_boxes8 boxes = rf_boxes_of(&bvh->node[child]);
            for (unsigned met = rf_fan_reaches(&fan, &boxes); met; met &= met - 1)
                stack[top++] = bvh->node[child].child[rf_first_lane(met)];
            continue;
        }
        for (uint32_t i = rf_leaf_first(child); i < rf_leaf_first(child) + rf_leaf_count(child); i++)
            if (rf_segments_face(&index->segment[depth][i], &last->segment)) RF_PUSH(*out, i);
    }
}

const rf_facing_kernel RF_ISA_NAME(rf_facing_code) = {list};
