/* A rough picture of where an antenna's power goes, from a few thousand launched rays. It is a guide for the
 * network, and no bound. A strong path bends little at its wedges. So a state is promising if its rays run
 * against those of the other antenna, or end where that antenna's power is.
 *
 * The cells lie on rings about the antenna, and grow with their distance from it. */
#ifndef RF_LEARNING_SAMPLE_POWER_SKETCH_H
#define RF_LEARNING_SAMPLE_POWER_SKETCH_H

#include "paths/search/space.h"

typedef struct rf_sketch rf_sketch;

/* `room` is a typical distance to what the antenna sees. The space has a margin. */
rf_sketch *rf_sketch_of(const rf_space *space, rf_v3 antenna, double room);
/* How many times a ray is reflected. */
int rf_sketch_bounces(const rf_rules *rules);
void rf_sketch_free(rf_sketch *sketch); /* NULL is allowed */
size_t rf_sketch_bytes(void);

/* Powers are shares of what free space would bring, roughly. */
typedef struct {
    float here, around; /* in one cell, and in a wider one that holds it */
    int bounces;        /* the fewest of any ray in the first; RF_MAX_ORDER if there is none */
} rf_sketched_power;

/* The power that comes to a point, from any direction. */
rf_sketched_power rf_sketch_at(const rf_sketch *sketch, rf_v3 point);

/* The power of the nearly level rays that pass over or under a point, against a direction in plan. */
rf_sketched_power rf_sketch_against(const rf_sketch *sketch, rf_v3 point, rf_v3 direction);

#endif
