/* What a map's picture shows, and on what scale. */
#ifndef RF_OUTPUT_MAP_PANELS_H
#define RF_OUTPUT_MAP_PANELS_H

#include "plot/map.h"
#include "output/map_output.h"

#define RF_MOST_PANELS 4

/* Returns how many it filled. The caller frees their values. */
size_t rf_map_panels(const rf_map_result *result, rf_map_panel panels[RF_MOST_PANELS]);

#endif
