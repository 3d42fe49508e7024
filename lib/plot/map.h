/* Coverage maps as pictures, and as coloured text for a terminal. */
#ifndef RF_PLOT_MAP_H
#define RF_PLOT_MAP_H

#include "map/coverage.h"
#include "plot/colour.h"

/* One value for each cell of a map. NaN is no signal. */
typedef struct {
    char title[120];
    const char *unit;
    rf_colour_scale scale;
    float *value;
    const char *const *names; /* of its categories, if they have any */
    bool misses;              /* whether infinity marks cells where only the truth has signal */
} rf_map_panel;

bool rf_plot_map(const rf_coverage *map, const rf_map_panel *panels, size_t count, const char *path,
                 rf_error *err);
/* Appends nothing unless the map is a grid. */
void rf_preview_map(const rf_coverage *map, const rf_map_panel *panel, size_t columns, rf_bytes *out);

#endif
