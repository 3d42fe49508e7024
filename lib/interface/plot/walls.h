/* A scene as it was understood: its walls at the height of a grid, by their materials, and its transmitters.
 */
#ifndef RF_INTERFACE_PLOT_WALLS_H
#define RF_INTERFACE_PLOT_WALLS_H

#include "files/request/link_layout.h"

bool rf_plot_walls(const rf_link_layout *layout, const char *path, rf_error *err);

#endif
