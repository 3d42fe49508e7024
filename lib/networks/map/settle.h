/* The last step of a map that adds up links. */
#ifndef RF_NETWORKS_MAP_SETTLE_H
#define RF_NETWORKS_MAP_SETTLE_H

#include "networks/map/coverage.h"

/* Call after the last link: fills the cells, and puts spots and servers in the order of their numbers. */
bool rf_coverage_settle(rf_coverage *map, rf_error *err);

#endif
