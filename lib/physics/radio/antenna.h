/* Antennas, as Sionna defines them: a pattern, its polarisations, and a planar array of such elements. */
#ifndef RF_PHYSICS_RADIO_ANTENNA_H
#define RF_PHYSICS_RADIO_ANTENNA_H

#include "physics/field/field.h"
#include "scene/model/site.h"

#include <stddef.h>

#define RF_MAX_PORTS 4096

/* In its own frame a dipole lies along z, other elements look along x, and an array lies in the plane of y
 * and z. */
typedef struct {
    rf_pattern pattern;
    const rf_cuts *cuts;        /* for RF_MEASURED */
    const rf_gain_table *table; /* for RF_GAIN_TABLE */
    rf_main_lobe beam;          /* for RF_PANEL */
    int polarisations;          /* 1 or 2 */
    rf_v2 slant[2];             /* of each: its parts along the zenith and the azimuth direction */
    int rows, columns;
    double spacing[2];      /* of the rows and of the columns, in wavelengths */
    rf_v3 turn;             /* as rf_antenna_turn was given it */
    rf_v3 axis[3];          /* its own x, y and z in the scene */
    double electrical_tilt; /* degrees by which the pattern is lowered all the way round */
    bool looks, steers;
    bool is_unknown;          /* in a search: a plain one stands for any that a later stage may choose */
    rf_v3 look_at, steer_to;  /* points of the scene, which rf_antenna_at makes use of */
    const rf_complex *weight; /* for each port; NULL for equal ones */
    rf_v3 velocity;           /* metres a second */
} rf_antenna;

/* One vertical, isotropic element. */
rf_antenna rf_plain_antenna(void);

/* Likewise, in the place of one that is not known yet. */
rf_antenna rf_unknown_antenna(void);

/* False if the text names no polarisation. */
bool rf_antenna_polarise(rf_antenna *antenna, const char *text);
/* Gives it a site's pattern, which it borrows from the table. */
void rf_antenna_take_pattern(rf_antenna *antenna, const rf_site *site, const rf_site_table *table);
/* The peak gain of a site's own antenna, in dBi. */
double rf_site_gain(const rf_site *site, const rf_site_table *table);

/* Whether its pattern has a direction in plan. */
static inline bool rf_antenna_aims(const rf_antenna *antenna) {
    return antenna->pattern >= RF_TR38901 &&
           !(antenna->pattern == RF_PANEL && antenna->beam.width >= RF_ALL_ROUND);
}

/* Yaw, pitch and roll in degrees: about z, then the new y, then the new x. */
void rf_antenna_turn(rf_antenna *antenna, rf_v3 turn);

/* The antenna as it stands at a place: turned to look at its point, and with steer_to as a unit direction. */
rf_antenna rf_antenna_at(const rf_antenna *antenna, rf_v3 place);

/* Ports run down each column in turn, and then again for the second polarisation. */
static inline size_t rf_antenna_ports(const rf_antenna *antenna) {
    return (size_t)antenna->polarisations * (size_t)antenna->rows * (size_t)antenna->columns;
}

static inline bool rf_antenna_has_beam(const rf_antenna *antenna) {
    return antenna->pattern != RF_ISOTROPIC || antenna->rows * antenna->columns > 1;
}

/* Whether it is one upright, isotropic element with this polarisation. */
static inline bool rf_antenna_is_plain(const rf_antenna *antenna, rf_v2 slant) {
    const bool upright = antenna->axis[2].z == 1 && !antenna->looks;
    return !rf_antenna_has_beam(antenna) && antenna->polarisations == 1 && upright &&
           antenna->slant[0].x == slant.x && antenna->slant[0].y == slant.y;
}

/* The zenith and azimuth parts, in the scene's frame, of a field. Its squared length is the gain. */
typedef struct {
    rf_complex part[2];
} rf_response;

/* What each port sends along a unit direction. */
void rf_port_responses(const rf_antenna *antenna, rf_v3 direction, rf_response *port);

static inline rf_complex rf_couple(const rf_response *rx, const rf_jones *gain, const rf_response *tx) {
    return rx->part[0] * (gain->at[0][0] * tx->part[0] + gain->at[0][1] * tx->part[1]) +
           rx->part[1] * (gain->at[1][0] * tx->part[0] + gain->at[1][1] * tx->part[1]);
}

/* What the antenna's gain cannot pass in any direction. */
double rf_peak_gain(const rf_antenna *antenna);

/* dBm, after the feeders; NaN if the site states no power. A stated EIRP holds with whatever antenna it has.
 */
static inline double rf_power_at_port(const rf_site *site, const rf_antenna *antenna) {
    return site->has_eirp ? site->eirp - rf_decibels(rf_peak_gain(antenna)) : site->power - site->feeder_loss;
}

/* One element of the array, with its first polarisation. */
rf_antenna rf_one_element(rf_antenna antenna);

/* Without weights, two polarisations are two ports that carry signals of their own, so their powers add and
 * their fields do not. This gives the response of each such port, and returns how many there are. */
int rf_feed_responses(const rf_antenna *antenna, rf_v3 direction, rf_response feed[2]);

/* The complex gain of a path, without exp(-j 2 pi f delay). Between several feeds, its power is their mean
 * over all pairs, and its phase that of the strongest pair. */
rf_complex rf_gain_between(const rf_antenna *tx, const rf_antenna *rx, const rf_transfer *transfer);

#endif
