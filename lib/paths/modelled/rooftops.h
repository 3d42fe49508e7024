/* Paths that start with a rooftop leg: to the receiver, to a last reflection, or into the receiver's
 * building. */
#ifndef RF_PATHS_MODELLED_ROOFTOPS_H
#define RF_PATHS_MODELLED_ROOFTOPS_H

#include "paths/search/finder.h"
#include "physics/environment/terrain.h"
#include "physics/environment/walls.h"

/* For a receiver that the transmitter does not see, outdoors and indoors. `screens` is scratch space. */
void rf_find_over_roofs(rf_finder *finder, rf_screens *screens);
void rf_find_into_building(rf_finder *finder, rf_screens *screens);

/* With a reflection off the ground under the receiver, or off a wall. `known` says that the screens are those
 * up to the receiver. */
void rf_find_off_ground(rf_finder *finder, rf_screens *screens, bool known);
/* Where in plan a wall's panel would reflect such a leg, level with the receiver. False if nowhere. */
bool rf_wall_turn(const rf_finder *finder, const rf_panel *panel, rf_v3 *turn);
void rf_find_off_wall(rf_finder *finder, const rf_panel *panel, rf_v3 turn, rf_screens *screens);

#endif
