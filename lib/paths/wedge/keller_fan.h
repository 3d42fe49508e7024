/* The rays that a lit segment diffracts, in single precision, for the tests of paths/wedge/keller_lanes.h. */
#ifndef RF_PATHS_WEDGE_KELLER_FAN_H
#define RF_PATHS_WEDGE_KELLER_FAN_H

#include "paths/wedge/wedge_pairs.h"

/* What a segment's float tests lose, in RF_FLOAT_TEST of the scene's size: they chain several steps. */
#define RF_CONE_SLACK 4

/* A lit segment with the faces of its wedge, about the origin of a BVH. */
typedef struct {
    float centre[3], along[3];
    float half, offset, away;
    float normal[2][3]; /* into the free sector */
    float slack;
} rf_keller_fan;

/* Eight of them. */
typedef struct {
    float centre[3][RF_LANES], along[3][RF_LANES];
    float half[RF_LANES], offset[RF_LANES], away[RF_LANES];
    float normal[2][3][RF_LANES];
} rf_fan_block;

typedef RF_VEC(rf_fan_block) rf_fan_blocks;

static inline void rf_set_floats(float out[3], rf_v3 v) {
    out[0] = (float)v.x;
    out[1] = (float)v.y;
    out[2] = (float)v.z;
}

static inline rf_keller_fan rf_keller_fan_of(const rf_lit_segment *segment, const rf_wedge *wedge,
                                             const rf_bvh *bvh, double metre) {
    rf_keller_fan fan = {.half = segment->half, .offset = segment->offset, .away = segment->away};
    rf_set_floats(fan.centre, rf_sub(segment->centre, bvh->origin));
    rf_set_floats(fan.along, segment->along);
    for (int face = 0; face < 2; face++) rf_set_floats(fan.normal[face], rf_wedge_normal(wedge, face));
    fan.slack = (float)(RF_CONE_SLACK * rf_bvh_slack(bvh, segment->centre) + 2 * RF_SAME_WALL * metre);
    return fan;
}

static inline rf_keller_fan rf_fan_of_candidate(const rf_space *space, const rf_candidate_wedge *candidate,
                                                const rf_bvh *bvh) {
    const rf_wedge *wedge = &rf_scene_edges(space->scene)->edge.at[candidate->edge].wedge;
    return rf_keller_fan_of(&candidate->segment, wedge, bvh, space->mesh->metre);
}

/* Puts a fan at a place in a row of blocks, whose earlier places are filled. */
static inline void rf_fan_blocks_put(rf_fan_blocks *blocks, size_t place, const rf_keller_fan *fan) {
    const size_t lane = place % RF_LANES;
    rf_fan_block *block = RF_RESIZE(*blocks, place / RF_LANES + 1) + place / RF_LANES;
    if (!lane) memset(block, 0, sizeof *block);
    for (int k = 0; k < 3; k++) {
        block->centre[k][lane] = fan->centre[k];
        block->along[k][lane] = fan->along[k];
        block->normal[0][k][lane] = fan->normal[0][k];
        block->normal[1][k][lane] = fan->normal[1][k];
    }
    block->half[lane] = fan->half;
    block->offset[lane] = fan->offset;
    block->away[lane] = fan->away;
}

#endif
