/* The level way between an antenna indoors and the open air. It gives a link with such an antenna the least
 * power that it has, whichever paths the search finds: that of TR 38.901's model, with our own loss up to the
 * facade. */
#ifndef RF_PHYSICS_ENVIRONMENT_WAY_IN_H
#define RF_PHYSICS_ENVIRONMENT_WAY_IN_H

#include "physics/environment/link_ends.h"
#include "physics/environment/transfer.h"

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

#endif
