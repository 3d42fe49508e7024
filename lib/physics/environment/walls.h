/* What a path pays for the walls that it goes through, where that is not one thin slab for each facet: at the
 * shell of a building, and in a wall that is modelled as a closed body. */
#ifndef RF_PHYSICS_ENVIRONMENT_WALLS_H
#define RF_PHYSICS_ENVIRONMENT_WALLS_H

#include "physics/environment/environment.h"

#define RF_OUTSIDE 0.05 /* metres from a wall, at which it is asked whether that side is outdoors */

/* How a path crosses the facets at its points. */
typedef struct {
    bool stopped;  /* as light scattered through a shell's roof is, or because a solid wall's slab already
                      holds its inner echoes */
    unsigned free; /* a bit for each point whose slab is not charged */
    double thickness[RF_MAX_POINTS]; /* metres, where a slab is not as thick as its material says; or 0 */
    double entry_loss;    /* dB, for facades and roofs, and for the metres and floors inside shells */
    unsigned indoor_legs; /* a bit for each whose metres are charged */
} rf_crossing_rules;

rf_crossing_rules rf_crossing_rules_of(const rf_environment *environment, const rf_path *path);

/* Whether a point beside a wall is under the roof of a shell. */
bool rf_is_in_shell(const rf_environment *environment, rf_v3 point);

#endif
