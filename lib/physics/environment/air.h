/* What the air and rain take from a wave near the ground, in dB a metre, at a frequency in Hz. */
#ifndef RF_PHYSICS_ENVIRONMENT_AIR_H
#define RF_PHYSICS_ENVIRONMENT_AIR_H

/* Oxygen and water vapour in the standard atmosphere: 1013.25 hPa, 15 degrees, and 7.5 g a cubic metre. */
double rf_air_loss(double frequency);

/* On a level path, for a vertical field and for a horizontal one. The rate is in millimetres an hour. */
void rf_rain_loss(double frequency, double rate, double loss[2]);

#endif
