/* The statistical estimate of a link that --trust blends with the traced one. It knows no map. */
#ifndef RF_PHYSICS_RADIO_REFERENCE_H
#define RF_PHYSICS_RADIO_REFERENCE_H

#include "physics/radio/channel.h"

/* The loss between isotropic antennas, in dB: the greater of free space and TR 38.901's urban macro cell with
 * no line of sight (table 7.4.1-1). */
double rf_reference_loss(double distance, double frequency, double phone_height);

#define RF_USUAL_PHONE_HEIGHT 1.5

/* How much the reference counts for a link: 1 within the formula's range, and 0 from twice that on. */
double rf_reference_weight(double distance, double phone_height);
/* That of the lower antenna, over the ground. */
double rf_phone_height(rf_scene *scene, const rf_ends *ends);

/* The mean over its feeds, as a ratio. Its nulls are filled to -40 dBi. */
double rf_pattern_gain(const rf_antenna *antenna, rf_v3 direction);
/* The gains of both antennas' patterns along the straight line, in dB. */
double rf_straight_gain(const rf_ends *ends);

#endif
