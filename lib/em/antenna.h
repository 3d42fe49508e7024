/* Antenna patterns, as Sionna defines them. */
#ifndef RF_EM_ANTENNA_H
#define RF_EM_ANTENNA_H

#include "geom/vec.h"

typedef enum { RF_ISOTROPIC, RF_SHORT_DIPOLE, RF_HALF_WAVE_DIPOLE, RF_TR38901 } rf_pattern;

/* In its own frame a dipole lies along z, and a TR 38.901 element looks along x. */
typedef struct {
    rf_pattern pattern;
    bool horizontal; /* polarised along the azimuth direction, not the zenith direction */
    rf_v3 axis[3];   /* its own x, y and z in the scene */
} rf_antenna;

/* `turn` is yaw, pitch and roll in degrees: about z, then the new y, then the new x. */
rf_antenna rf_antenna_of(rf_pattern pattern, bool horizontal, rf_v3 turn);
/* The field sent along a unit direction. Its squared length is the gain. */
rf_v3 rf_antenna_field(const rf_antenna *antenna, rf_v3 direction);

#endif
