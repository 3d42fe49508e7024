/* Where the rays of a lit segment can go, for eight boxes or segments at once, in float and on the safe side.
 * For the files that are compiled once for each instruction set. */
#ifndef RF_PATHS_WEDGE_KELLER_LANES_H
#define RF_PATHS_WEDGE_KELLER_LANES_H

#include "core/lanes.h"
#include "paths/wedge/keller_fan.h"

static inline rf_float8 rf_dot8(const float a[3], const rf_float8 b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* How far boxes reach from their centres along a direction. */
static inline rf_float8 rf_extent8(const float direction[3], const rf_float8 half[3]) {
    return fabsf(direction[0]) * half[0] + fabsf(direction[1]) * half[1] + fabsf(direction[2]) * half[2];
}

/* The children of a node. */
typedef struct {
    rf_float8 centre[3], half[3], radius;
    unsigned present;
} rf_boxes8;

static inline rf_boxes8 rf_boxes_of(const rf_node *node) {
    rf_boxes8 boxes;
    rf_int8 present = rf_load8(node->bound[1]) >= rf_load8(node->bound[0]);
    for (size_t k = 0; k < 3; k++) {
        rf_float8 low = rf_only(present, rf_load8(node->bound[2 * k])),
                  high = rf_only(present, rf_load8(node->bound[2 * k + 1]));
        boxes.centre[k] = 0.5f * (low + high);
        boxes.half[k] = 0.5f * (high - low);
    }
    boxes.radius = rf_sqrt8(boxes.half[0] * boxes.half[0] + boxes.half[1] * boxes.half[1] +
                            boxes.half[2] * boxes.half[2]);
    boxes.present = rf_bits8(present);
    return boxes;
}

/* Something, as a segment has it: where its middle lies along the edge and away from it, and how far it
 * reaches each way from there. */
typedef struct {
    rf_float8 along, across, axial, radius;
} rf_approach8;

static inline rf_approach8 rf_approach_of(const rf_float8 gap[3], const rf_float8 direction[3],
                                          rf_float8 axial, rf_float8 radius) {
    rf_float8 along = gap[0] * direction[0] + gap[1] * direction[1] + gap[2] * direction[2], squared = {0};
    for (int k = 0; k < 3; k++) {
        rf_float8 aside = gap[k] - along * direction[k];
        squared += aside * aside;
    }
    return (rf_approach8){along, rf_sqrt8(squared), axial, radius};
}

/* As rf_lit_segment_reaches. */
static inline rf_int8 rf_on_cones8(rf_float8 half, rf_float8 offset, rf_float8 away, rf_approach8 to) {
    rf_float8 near = away + rf_max8(to.across - to.radius, rf_all(0)), far = away + to.across + to.radius;
    rf_float8 most = to.along + to.axial - offset, least = to.along - to.axial - offset;
    return (most * away >= (-half - offset) * rf_where(most > 0, near, far)) &
           (least * away <= (half - offset) * rf_where(least < 0, near, far));
}

static inline rf_int8 rf_on_fan8(const rf_keller_fan *fan, const rf_float8 gap[3], rf_float8 axial,
                                 rf_float8 radius) {
    const rf_float8 along[3] = {rf_all(fan->along[0]), rf_all(fan->along[1]), rf_all(fan->along[2])};
    return rf_on_cones8(rf_all(fan->half), rf_all(fan->offset), rf_all(fan->away),
                        rf_approach_of(gap, along, axial + fan->slack, radius + fan->slack));
}

/* A bit for each box that a fan's rays may reach, and that is not wholly inside its wedge. */
static inline unsigned rf_fan_reaches(const rf_keller_fan *fan, const rf_boxes8 *boxes) {
    rf_float8 gap[3];
    for (int k = 0; k < 3; k++) gap[k] = boxes->centre[k] - fan->centre[k];
    rf_int8 in_sector = {0};
    for (int face = 0; face < 2; face++)
        in_sector |=
            rf_dot8(fan->normal[face], gap) + rf_extent8(fan->normal[face], boxes->half) >= -fan->slack;
    return rf_bits8(in_sector & rf_on_fan8(fan, gap, rf_extent8(fan->along, boxes->half), boxes->radius)) &
           boxes->present;
}

/* Whether each of two wedges has some of the other's segment in its free sector. */
static inline rf_int8 rf_sectors_face8(const rf_keller_fan *fan, const rf_fan_block *block,
                                       const rf_float8 gap[3], const rf_float8 along[3]) {
    rf_int8 sees = {0}, is_seen = {0};
    for (int face = 0; face < 2; face++) {
        const rf_float8 normal[3] = {rf_load8(block->normal[face][0]), rf_load8(block->normal[face][1]),
                                     rf_load8(block->normal[face][2])};
        rf_float8 height = -(normal[0] * gap[0] + normal[1] * gap[1] + normal[2] * gap[2]);
        sees |= rf_dot8(fan->normal[face], gap) +
                    rf_load8(block->half) * rf_abs8(rf_dot8(fan->normal[face], along)) >=
                -fan->slack;
        is_seen |= height + fan->half * rf_abs8(rf_dot8(fan->along, normal)) >= -fan->slack;
    }
    return sees & is_seen;
}

/* Of some fans of a block, a bit each, those that may share a ray with one fan. */
static inline unsigned rf_fan_faces(const rf_keller_fan *fan, const rf_fan_block *block, unsigned lanes) {
    rf_float8 gap[3], back[3], along[3];
    for (int k = 0; k < 3; k++) {
        gap[k] = rf_load8(block->centre[k]) - fan->centre[k];
        back[k] = -gap[k];
        along[k] = rf_load8(block->along[k]);
    }
    const rf_float8 cosine = rf_abs8(rf_dot8(fan->along, along)), half = rf_load8(block->half);
    const rf_float8 sine = rf_sqrt8(rf_abs8(1 - cosine * cosine) + 2 * (float)RF_FLOAT_TEST);
    lanes &= rf_bits8(rf_on_fan8(fan, gap, half * cosine, half * sine));
    if (!lanes) return 0;
    lanes &= rf_bits8(rf_on_cones8(
        half, rf_load8(block->offset), rf_load8(block->away),
        rf_approach_of(back, along, fan->half * cosine + fan->slack, fan->half * sine + fan->slack)));
    return lanes ? lanes & rf_bits8(rf_sectors_face8(fan, block, gap, along)) : 0;
}

#endif
