/* What a map's pictures show, and on what scales. */
#ifndef RF_INTERFACE_OUTPUT_MAP_PANELS_H
#define RF_INTERFACE_OUTPUT_MAP_PANELS_H

#include "interface/output/map_result.h"
#include "interface/plot/map.h"

/* The panels of one picture. */
rf_map_panels rf_map_picture(const rf_map_result *result);
/* What a viewer offers, first that which is shown. Returns their count. */
size_t rf_viewed_quantities(const rf_map_result *result, rf_quantity quantities[RF_QUANTITIES]);
/* The layers that a viewer switches between, the first being the one that is shown. */
rf_map_panels rf_map_layers(const rf_map_result *result);
void rf_map_panels_free(rf_map_panels *panels);

#endif
