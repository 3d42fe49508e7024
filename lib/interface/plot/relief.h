/* The shading of hills. */
#ifndef RF_INTERFACE_PLOT_RELIEF_H
#define RF_INTERFACE_PLOT_RELIEF_H

#include "networks/map/coverage.h"

/* A brightness for each cell, with the light from the north-west and 1 on level ground. NULL unless the map
 * is a grid on hilly ground. The caller frees it. */
float *rf_hill_shade(const rf_coverage *map);

#endif
