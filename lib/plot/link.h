/* One link's picture: its paths over the plan of the scene, and its power delay profile. */
#ifndef RF_PLOT_LINK_H
#define RF_PLOT_LINK_H

#include "em/channel.h"

/* The batch has that one link, with one tap for each of its paths. */
bool rf_plot_link(const rf_batch *link, const rf_tap *taps, double frequency, const char *path,
                  rf_error *err);

#endif
