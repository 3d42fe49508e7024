/* What LTE, NR and Wi-Fi make of a power: resource blocks, noise, reference signals and rates. And the limits
 * of exposure. */
#ifndef RF_PHYSICS_RADIO_TECHNOLOGY_H
#define RF_PHYSICS_RADIO_TECHNOLOGY_H

#include "core/error.h"

typedef enum { RF_NO_TECHNOLOGY, RF_LTE, RF_NR, RF_WIFI } rf_technology;

/* What the user says. Zero or NaN is the technology's usual value. */
typedef struct {
    rf_technology technology;
    double bandwidth, spacing; /* Hz; the latter of NR's subcarriers */
    double noise_figure;       /* dB, of the phone; NaN for the usual */
    double uplink_power;       /* dBm; likewise */
} rf_air_interface;

/* That, at one frequency. */
typedef struct {
    rf_technology technology;
    double blocks, occupied;                  /* resource blocks, or Wi-Fi's data subcarriers; and their Hz */
    double always_on;                         /* the share of a cell's power that it sends with no load */
    double noise, uplink_noise, uplink_power; /* mW */
} rf_carrier_plan;

/* Fails for a bandwidth that the standard does not have there. */
bool rf_plan_carrier(const rf_air_interface *air, double frequency, rf_carrier_plan *plan, rf_error *err);

/* The powers of one frequency at a receiver, in mW, as they are at full load. */
typedef struct {
    double best, others;
    double best_load, loaded_others; /* the latter has each times its load */
    double noise;
} rf_received_powers;

double rf_rsrp(const rf_carrier_plan *plan, double power);              /* mW */
double rf_rsrq(const rf_carrier_plan *plan, rf_received_powers powers); /* a ratio */
/* Bits a second, for one user who has the whole cell, with one stream. */
double rf_downlink_rate(const rf_carrier_plan *plan, double sinr);
/* Likewise against noise alone. `gain` is from the phone's port to the base station's. */
double rf_uplink_rate(const rf_carrier_plan *plan, double gain);

/* Watts a square metre, from the mW that an isotropic antenna takes in both polarisations. */
double rf_power_density(double power, double frequency);
/* ICNIRP's reference level for the public, in the same unit. */
double rf_public_limit(double frequency);
#define RF_FREE_SPACE_IMPEDANCE 376.730 /* ohms */

#endif
