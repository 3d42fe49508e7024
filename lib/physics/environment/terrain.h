/* The loss over hills and over the curve of the Earth, by the Bullington method of ITU-R P.1812, and how it
 * joins that of the roofs. */
#ifndef RF_PHYSICS_ENVIRONMENT_TERRAIN_H
#define RF_PHYSICS_ENVIRONMENT_TERRAIN_H

#include "physics/environment/environment.h"
#include "physics/environment/rooftop.h"

/* As rf_rooftop_over, with what the environment has of terrain. */
rf_rooftop rf_leg_over(const rf_environment *environment, const rf_screen *screens, size_t count,
                       double start_z, rf_screen end);

/* The share of its power that the terrain leaves to a path with no rooftop leg. The straight way pays for
 * ground in its Fresnel zone; the long legs of other paths pay only for the Earth's curve. */
double rf_terrain_share(const rf_environment *environment, const rf_path *path);

#endif
