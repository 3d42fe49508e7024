/* The level way between an antenna indoors and the open air. It gives a link with such an antenna the least
 * power that it has, whichever paths the search finds: that of TR 38.901's model, with our own loss up to the
 * facade. */
#ifndef RF_EM_WAY_IN_H
#define RF_EM_WAY_IN_H

#include "em/field.h"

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

/* It does not exist if both antennas are outdoors. `indoors` says which are not. */
rf_way_in rf_way_in_between(const rf_environment *environment, rf_v3 tx, rf_v3 rx, const bool indoors[2]);

#endif
