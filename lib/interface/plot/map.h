/* Coverage maps as pictures, and as coloured text for a terminal. */
#ifndef RF_INTERFACE_PLOT_MAP_H
#define RF_INTERFACE_PLOT_MAP_H

#include "interface/plot/colour.h"
#include "interface/plot/figure.h"
#include "networks/map/coverage.h"

/* One value for each cell of a map. NaN is no signal. */
typedef struct {
    char title[120];
    const char *unit;
    rf_colour_scale scale;
    float *value;
    const char *const *names;   /* of its categories, if they have any */
    const rf_coverage *senders; /* whose transmitters it shows; NULL for the map's own */
    bool misses;                /* whether infinity marks cells where only the truth has signal */
} rf_map_panel;

#define RF_MOST_PANELS 20

/* It owns the values, the colours and the labels. */
typedef struct {
    rf_map_panel at[RF_MOST_PANELS];
    size_t n;
    uint32_t *server_colour;
    char **server_label; /* ends with NULL */
} rf_map_panels;

/* A map of several layers has the panels once for each, under their names. */
bool rf_plot_map(const rf_coverage *map, const rf_map_panels *panels, char *const *layer_name,
                 const char *path, rf_error *err);
rf_plan_lines rf_walls_of_layer(const rf_coverage *map);
/* Such as "-100 to -90". The caller frees it. */
char *rf_class_name(const rf_colour_scale *scale, size_t number);
/* The colour bar or the list of categories, to the right of some axes; and the pixels that it takes. */
void rf_draw_key(const rf_axes *axes, const rf_map_panel *panel);
double rf_key_width(const rf_map_panel *panel);
/* Appends nothing unless the map is a grid. */
void rf_preview_map(const rf_coverage *map, const rf_map_panel *panel, size_t columns, rf_bytes *out);

#endif
