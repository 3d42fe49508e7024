/* One link's picture: its paths over the plan of the scene, and its power delay profile. */
#ifndef RF_INTERFACE_PLOT_LINK_H
#define RF_INTERFACE_PLOT_LINK_H

#include "physics/radio/channel.h"

typedef struct {
    rf_scene *scene;
    uint64_t number;
    rf_v3 tx, rx;
    size_t count;
    const rf_path *path;
    const rf_tap *tap; /* for each path */
    double frequency;
} rf_link_view;

/* Paths are coloured by their order if all only reflect, and otherwise by their main kind. */
bool rf_plot_link(const rf_link_view *link, const char *path, rf_error *err);

#endif
