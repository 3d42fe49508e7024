/* Paths that start with a rooftop leg: to the receiver, to a last reflection, or into the receiver's
 * building. */
#ifndef RF_PATHS_MODELLED_ROOFTOPS_H
#define RF_PATHS_MODELLED_ROOFTOPS_H

#include "paths/beam/sight.h"
#include "paths/search/finder.h"
#include "physics/environment/terrain.h"
#include "physics/environment/walls.h"

/* For a receiver that the transmitter does not see, outdoors and indoors. `screens` is scratch space. */
void rf_find_over_roofs(rf_finder *finder, rf_screens *screens);
void rf_find_into_building(rf_finder *finder, rf_screens *screens);

/* Likewise if the facade is known: a point just outside it. */
void rf_find_through_facade(rf_finder *finder, rf_v3 outside, rf_screens *screens);

/* The facet under a receiver, if it is level and a mirror; or RF_ABSENT. */
uint32_t rf_mirror_under(const rf_space *space, rf_v3 rx, rf_crossings *scratch);
/* With a reflection off that, or off a wall in the receiver's sight. `known` says that the screens are those
 * up to the receiver. */
void rf_find_off_ground(rf_finder *finder, uint32_t facet, rf_screens *screens, bool known);
void rf_find_off_wall(rf_finder *finder, const rf_sight *sight, const rf_panel *panel, rf_screens *screens);

#define RF_WALL_END_SLACK 1.1f /* of a wall's half length */

/* Where the antennas stand in the plan of a wall, times its length. It spares reading the wall's surface. */
typedef struct {
    float along[2], away[2], squared;
} rf_wall_sides;

static inline rf_wall_sides rf_sides_of(const rf_wall_occluder *occluder, const float tx[2],
                                        const float rx[2]) {
    float x = occluder->x[1] - occluder->x[0], y = occluder->y[1] - occluder->y[0];
    rf_wall_sides sides = {.squared = x * x + y * y};
    for (int end = 0; end < 2; end++) {
        const float *antenna = end ? rx : tx;
        sides.along[end] = x * (antenna[0] - occluder->x[0]) + y * (antenna[1] - occluder->y[0]);
        sides.away[end] = x * (antenna[1] - occluder->y[0]) - y * (antenna[0] - occluder->x[0]);
    }
    return sides;
}

/* A quick test of whether it may reflect from one to the other. */
static inline bool rf_may_reflect(const rf_wall_sides *sides) {
    float middle = sides->squared / 2 * (sides->away[0] + sides->away[1]);
    return fabsf(sides->along[0] * sides->away[1] + sides->along[1] * sides->away[0] - middle) <=
           RF_WALL_END_SLACK * fabsf(middle);
}

#endif
