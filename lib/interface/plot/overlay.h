/* A map as a picture in degrees, to lay over a globe. The map is a grid in a scene that is placed. */
#ifndef RF_INTERFACE_PLOT_OVERLAY_H
#define RF_INTERFACE_PLOT_OVERLAY_H

#include "interface/plot/figure.h"
#include "interface/plot/map.h"

/* The least box that holds the grid. Across 180 degrees, its east is over 180. */
rf_geo_box rf_overlay_box(const rf_coverage *map);
/* Clear where there is no signal. */
cairo_t *rf_draw_overlay(const rf_coverage *map, const rf_map_panel *panel, rf_geo_box box);
cairo_t *rf_draw_overlay_legend(const rf_map_panel *panel);

#endif
