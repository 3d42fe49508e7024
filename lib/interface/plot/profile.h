/* A link from the side: its ground, buildings and trees, and its first Fresnel zone. */
#ifndef RF_INTERFACE_PLOT_PROFILE_H
#define RF_INTERFACE_PLOT_PROFILE_H

#include "physics/environment/link_profile.h"

/* `total` is the link's loss in dB, with all of its paths and its antennas. It makes a PNG. */
bool rf_plot_profile(const rf_environment *environment, rf_v3 tx, rf_v3 rx, double total, rf_bytes *png,
                     rf_error *err);

#endif
