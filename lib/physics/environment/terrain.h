/* The loss over hills and over the curve of the Earth, by the delta-Bullington method of ITU-R P.1812, and
 * how it joins that of the roofs. */
#ifndef RF_PHYSICS_ENVIRONMENT_TERRAIN_H
#define RF_PHYSICS_ENVIRONMENT_TERRAIN_H

#include "physics/environment/environment.h"
#include "physics/environment/rooftop.h"
#include "scene/geom/fan.h"

/* The longest way across the top of a wall that counts as one edge: its thickness, crossed at 60 degrees. */
static inline double rf_thin_wall(const rf_environment *environment) {
    return environment->rules.physics.solid_walls ? 2 * RF_THICKEST_WALL : 0;
}

/* Whether hills or the Earth may take anything from a leg. */
bool rf_has_terrain(const rf_environment *environment, rf_v3 from, rf_v3 to);
/* Whether a path turns only by bouncing off the ground. */
bool rf_is_straight(const rf_environment *environment, const rf_path *path);

/* As rf_rooftop_over, with what the environment has of terrain. */
rf_rooftop rf_leg_over(const rf_environment *environment, const rf_screen *screens, size_t count, rf_v3 from,
                       rf_v3 to);

/* A fan whose profiles serve it. */
rf_fan *rf_fan_for_legs(const rf_environment *environment, rf_v3 centre);

/* The share of its power that the terrain leaves to a path with no rooftop leg. The straight way pays for
 * ground in its Fresnel zone; the long legs of other paths pay only for the Earth's curve. `fan` is the
 * transmitter's, or NULL. */
double rf_terrain_share(const rf_environment *environment, const rf_path *path, rf_fan *fan);
/* What the Earth's curve leaves to one such leg. */
double rf_curve_share(const rf_environment *environment, rf_v3 from, rf_v3 to);

#endif
