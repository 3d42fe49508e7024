/* The walls that a point may see, nearest first, for a hundredth of what its exact view costs. Upright walls
 * raise a horizon in each of many bearings, and what lies under it is passed over. It gives some panels that
 * are hidden, and misses none that is seen. */
#ifndef RF_PATHS_BEAM_SIGHT_H
#define RF_PATHS_BEAM_SIGHT_H

#include "core/isa.h"
#include "scene/geom/panel.h"

#define RF_BEARINGS 256
#define RF_SIGHT_SPARE 16  /* so that a vector may reach past the last */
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
    rf_v3 at;
    bool enclosed;
    float eye[3]; /* about the origin of the panels' BVH */
    float slope[RF_BEARINGS + RF_SIGHT_SPARE], nearness[RF_BEARINGS + RF_SIGHT_SPARE];
    rf_part_cover part[RF_BEARINGS][2];
    /* x and y of the unit vector at the start of each bearing */
    float ray[2][RF_BEARINGS + RF_SIGHT_SPARE + 1];
    int32_t ring[RF_SIGHT_RINGS];
    int at_ring;
    float passed; /* every wall that is nearer than this in plan has been given, or is hidden */
    uint32_t latest;
    RF_VEC(rf_waiting_box) waiting;
} rf_sight;

typedef RF_VEC(int32_t) rf_leaves;

/* Distances in plan from an eye: from `least`, and under `most`. */
typedef struct {
    float least, most;
} rf_ring;
#define RF_EVERYWHERE ((rf_ring){0, INFINITY})

typedef struct {
    /* An `enclosed` eye is under a roof, and so sees over no wall that stands on the ground. */
    void (*start)(rf_sight *sight, const rf_panels *panels, rf_v3 eye, bool enclosed);
    /* RF_ABSENT at the end. A panel joins the horizon only at the next call, so it does not hide itself. */
    uint32_t (*next)(rf_sight *sight);
    /* In place of `next`, for a caller who knows from an earlier sight of this eye what it would give.
     * RF_ABSENT ends the walls. */
    void (*repeat)(rf_sight *sight, uint32_t panel);
    /* After the last wall: replaces `out` by the leaves of any BVH that reach into a ring and show over the
     * horizon. Gives up, and returns false, once they are more than `most`. */
    bool (*leaves)(const rf_sight *sight, const rf_bvh *bvh, rf_ring ring, size_t most, rf_leaves *out);
} rf_sight_kernels;

RF_ISA_DECLARE(rf_sight_kernels, rf_sight_code);

/* From 0 to RF_BEARINGS. It grows with the angle, and needs no arc tangent. */
static inline float rf_bearing(float x, float y) {
    float share = y / (fabsf(x) + fabsf(y) + 1e-30f), east = share + (y < 0 ? 4.0f : 0.0f), west = 2 - share;
    return (x < 0 ? west : east) * (0.25f * RF_BEARINGS);
}

/* Whether the horizon so far hides an offset from the eye. */
static inline bool rf_sight_hides(const rf_sight *sight, float x, float y, float z) {
    float run = sqrtf(x * x + y * y);
    int k = (int)rf_bearing(x, y) & (RF_BEARINGS - 1);
    return (z < sight->slope[k] * run) & (run * sight->nearness[k] > 1);
}

/* Likewise for a point. */
static inline bool rf_is_out_of_sight(const rf_sight *sight, rf_v3 point) {
    const rf_v3 offset = rf_sub(point, sight->at);
    return rf_sight_hides(sight, (float)offset.x, (float)offset.y, (float)offset.z);
}

#endif
