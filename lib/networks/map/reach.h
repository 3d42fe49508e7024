/* Which masts are worth searching for a tile. A large network has many that no cell of it can tell from the
 * rest of its interference, and without this its time would grow with the square of its area.
 *
 * What reaches a street is light that has fallen on it, or on the walls around it. So each part of the tile
 * draws points of its cells and walls, and adds up what every mast throws on those that it sees. The faintest
 * masts are left out, as long as they make up a small share of the light of the interferers. */
#ifndef RF_NETWORKS_MAP_REACH_H
#define RF_NETWORKS_MAP_REACH_H

#include "networks/map/mast.h"

/* Sets `reaches` for each mast, which need not be open. The tile is given by its south-west cell. Returns the
 * share of the interference that the others are taken to bring. */
double rf_masts_reaching(const rf_mast *masts, size_t count, size_t column, size_t row, bool *reaches);

#endif
