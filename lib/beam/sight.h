/* The panels that a point may see, nearest first, for a hundredth of what its exact view costs. Upright walls
 * raise a horizon in each of many bearings, and what lies under it is passed over. It gives some panels that
 * are hidden, and misses none that is seen. */
#ifndef RF_BEAM_SIGHT_H
#define RF_BEAM_SIGHT_H

#include "core/isa.h"
#include "geom/panel.h"

#define RF_BEARINGS 256
#define RF_SIGHT_RINGS 160 /* of distance, in which boxes wait for their turn: eight to an octave */

/* Whatever has a smaller slope (rise over run) and a smaller nearness (1 / run) is hidden. */
typedef struct {
    float slope, nearness;
} rf_skyline;

/* A wall that covers a bearing from one of its sides, as far as `reach`. */
typedef struct {
    float reach;
    rf_skyline line;
} rf_part_cover;

typedef struct {
    int32_t child, next;
    int16_t first, last; /* bearings; `last` may go past the full circle */
    rf_skyline top;
} rf_waiting_box;

/* Zero it once, and free `waiting` when done. */
typedef struct {
    const rf_panels *panels;
    float eye[3]; /* about the origin of the panels' BVH */
    float slope[RF_BEARINGS], nearness[RF_BEARINGS];
    rf_part_cover part[RF_BEARINGS][2];
    float ray[2][RF_BEARINGS + 1]; /* x and y of the unit vector at the start of each bearing */
    int32_t ring[RF_SIGHT_RINGS];
    int at_ring;
    uint32_t latest;
    RF_VEC(rf_waiting_box) waiting;
} rf_sight;

typedef struct {
    void (*start)(rf_sight *sight, const rf_panels *panels, rf_v3 eye);
    /* RF_ABSENT at the end. A panel joins the horizon only at the next call, so it does not hide itself. */
    uint32_t (*next)(rf_sight *sight);
} rf_sight_kernels;

RF_ISA_DECLARE(rf_sight_kernels, rf_sight_code);

/* From 0 to RF_BEARINGS. It grows with the angle, and needs no arc tangent. */
static inline float rf_bearing(float x, float y) {
    float share = y / (fabsf(x) + fabsf(y) + 1e-30f);
    return (x < 0 ? 2 - share : y < 0 ? 4 + share : share) * (0.25f * RF_BEARINGS);
}

static inline bool rf_is_under(rf_skyline line, float rise, float run) {
    return (rise < line.slope * run) & (run * line.nearness > 1);
}

/* Whether the horizon so far hides an offset from the eye. */
static inline bool rf_sight_hides(const rf_sight *sight, float x, float y, float z) {
    float bearing = rf_bearing(x, y), run = sqrtf(x * x + y * y);
    int k = (int)bearing & (RF_BEARINGS - 1);
    const rf_part_cover *part = sight->part[k];
    return rf_is_under((rf_skyline){sight->slope[k], sight->nearness[k]}, z, run) |
           ((bearing < part[0].reach) & rf_is_under(part[0].line, z, run)) |
           ((bearing > part[1].reach) & rf_is_under(part[1].line, z, run));
}

#endif
