/* Which end of a link its modelled paths start from. A model that is not reciprocal by itself becomes so if
 * it always starts from the same end. */
#ifndef RF_PHYSICS_ENVIRONMENT_LINK_ENDS_H
#define RF_PHYSICS_ENVIRONMENT_LINK_ENDS_H

#include "physics/path/rules.h"
#include "scene/model/roles.h"

/* What decides which end they start from. */
typedef struct {
    rf_v3 at;
    bool indoors;
    double height; /* over the ground, to a millimetre */
} rf_antenna_place;

double rf_height_over_ground(rf_scene *scene, rf_v3 point); /* to a millimetre */
rf_antenna_place rf_antenna_place_at(rf_scene *scene, rf_v3 point);

/* An antenna outdoors comes before one indoors, and then the higher before the lower. */
bool rf_starts_at_receiver(const rf_antenna_place *tx, const rf_antenna_place *rx);

/* Whether the rules have modelled paths that start at that end, whichever transmits. */
static inline bool rf_rules_orient(const rf_rules *rules) {
    return rules->physics.reciprocal && (rules->rooftop || rules->scatter);
}

#endif
