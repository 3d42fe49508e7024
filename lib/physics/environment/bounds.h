/* The most power that each surface can reflect or let through, for a search to prune by. */
#ifndef RF_PHYSICS_ENVIRONMENT_BOUNDS_H
#define RF_PHYSICS_ENVIRONMENT_BOUNDS_H

#include "physics/environment/environment.h"

#define RF_BOUND_STEPS 32 /* of the cosine of incidence */

typedef struct {
    float reflected[RF_BOUND_STEPS];   /* at cosines from the start of each step up */
    float transmitted[RF_BOUND_STEPS]; /* and from the end of each step down */
} rf_bound_table;

typedef struct {
    rf_bound_table *table; /* for each material, and one for surfaces of several; then each again, for shells
                              and solid walls */
    int8_t
        *inside; /* for each surface, the sign of the side that lies within a solid wall, or 0; may be NULL */
    uint32_t *table_of; /* for each surface */
} rf_wall_bounds;

void rf_wall_bounds_build(rf_wall_bounds *bounds, const rf_environment *environment);
void rf_wall_bounds_free(rf_wall_bounds *bounds);

/* For rays whose cosine is at least this, if they reflect, and at most this, if they go through. */
static inline double rf_wall_bound(const rf_wall_bounds *bounds, uint32_t surface, bool through,
                                   double cosine) {
    const rf_bound_table *table = &bounds->table[bounds->table_of[surface]];
    return (through ? table->transmitted
                    : table->reflected)[(int)fmin(cosine * RF_BOUND_STEPS, RF_BOUND_STEPS - 1)];
}

#endif
