/* The masts of one frequency, over the tiles of a map. Only so many are open at a time, and each only for the
 * rows that it reaches. */
#ifndef RF_NETWORKS_MAP_NETWORK_H
#define RF_NETWORKS_MAP_NETWORK_H

#include "networks/map/mast.h"

typedef RF_VEC(rf_mast) rf_masts;

/* Adds what masts that are not yet open deliver to some whole rows of tiles. `corners` is the search of
 * networks/map/corners.h, or NULL if the masts' own rules are all. `cells` is the whole grid. */
bool rf_estimate_network(const rf_masts *masts, rf_rows rows, rf_searcher *corners, rf_cell *cells,
                         rf_error *err);

#endif
