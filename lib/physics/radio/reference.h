/* The statistical estimate of a link that --trust blends with the traced one. It knows no map. */
#ifndef RF_PHYSICS_RADIO_REFERENCE_H
#define RF_PHYSICS_RADIO_REFERENCE_H

#include "physics/radio/channel.h"

/* The loss between isotropic antennas, in dB: the greater of free space and TR 38.901's urban macro cell with
 * no line of sight (table 7.4.1-1). */
double rf_reference_loss(double distance, double frequency);

/* The gains of both antennas' patterns along the straight line, in dB. */
double rf_straight_gain(const rf_ends *ends);

#endif
