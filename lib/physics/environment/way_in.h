/* The level way between an antenna indoors and the open air. It gives a link with such an antenna the least
 * power that it has, whichever paths the search finds: that of TR 38.901's model, with our own loss up to the
 * facade. */
#ifndef RF_PHYSICS_ENVIRONMENT_WAY_IN_H
#define RF_PHYSICS_ENVIRONMENT_WAY_IN_H

#include "physics/environment/link_ends.h"
#include "physics/environment/transfer.h"

#define RF_DEEPEST_INDOORS 150.0 /* metres inside a building, from its face */

/* The nearest place outdoors in a direction in plan, through at most so many walls and no farther than that
 * vector reaches. On success, `walls` holds those that it crosses. */
bool rf_find_facade(const rf_mesh *mesh, rf_v3 inside, rf_v3 direction, size_t most, rf_crossings *walls,
                    rf_v3 *outside);

typedef struct {
    bool exists;
    rf_transfer transfer; /* its entry_loss is that of the whole way in */
} rf_way_in;

/* Whether the environment's rules give links such a least power. */
static inline bool rf_has_ways_in(const rf_environment *environment) {
    const rf_rules *rules = &environment->rules;
    return environment->facade > 0 && rules->rooftop && rules->transmissions && !rules->min_order &&
           rules->max_order;
}

/* Of the link from end 0 to end 1. It does not exist if both are outdoors, or if the rules have none. */
rf_way_in rf_way_in_of(const rf_environment *environment, const rf_antenna_place end[2]);

/* From an antenna to the open air. The loss is infinite if there is no way. */
typedef struct {
    rf_v3 outside;      /* a point just past the last wall */
    double depth, loss; /* metres, and dB */
    size_t walls;
} rf_way_out;

/* For a map, which finds many. Ready when zeroed. */
typedef struct {
    rf_fan *fan;       /* of the transmitter, which is then outdoors; or NULL */
    rf_way_out facing; /* the latest receiver's way toward the transmitter */
    bool has_nearest;  /* whether `nearest` is the shortest way from `inside` */
    rf_v3 inside;
    rf_way_out nearest;
    rf_screens screens;
    rf_crossings walls;
} rf_way_finder;

/* That of a link that starts at its transmitter, and has an end indoors. */
rf_way_in rf_find_way_in(const rf_environment *environment, const rf_antenna_place *tx,
                         const rf_antenna_place *rx, rf_way_finder *finder);
void rf_way_finder_free(rf_way_finder *finder);

#endif
