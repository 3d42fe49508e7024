/* Two by two complex matrices, which take a wave's two polarisations to two others. */
#ifndef RF_PHYSICS_FIELD_JONES_H
#define RF_PHYSICS_FIELD_JONES_H

#include "scene/geom/vec.h"

#include "core/complex.h"

#define RF_LIGHT_SPEED 299792458.0

typedef struct {
    rf_complex at[2][2]; /* [out][in] */
} rf_jones;

/* Two unit vectors across a ray. */
typedef struct {
    rf_v3 axis[2];
} rf_basis;

RF_SHARED double rf_power_of(rf_complex gain) {
    return creal(gain) * creal(gain) + cimag(gain) * cimag(gain);
}

RF_SHARED double rf_decibels(double power) {
    return 10 * log10(power);
}

RF_SHARED double rf_from_decibels(double decibels) {
    return pow(10, decibels / 10);
}

RF_SHARED rf_complex rf_phasor(double angle) {
    return cos(angle) + I * sin(angle);
}

RF_SHARED rf_jones rf_jones_diagonal(rf_complex first, rf_complex second) {
    return (rf_jones){{{first, 0}, {0, second}}};
}

/* b, and then a. */
RF_SHARED rf_jones rf_jones_product(rf_jones a, rf_jones b) {
    rf_jones c;
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++) c.at[i][j] = a.at[i][0] * b.at[0][j] + a.at[i][1] * b.at[1][j];
    return c;
}

/* a + s b */
RF_SHARED rf_jones rf_jones_step(rf_jones a, rf_complex s, rf_jones b) {
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++) a.at[i][j] += s * b.at[i][j];
    return a;
}

RF_SHARED rf_jones rf_jones_scale(rf_jones a, rf_complex s) {
    return rf_jones_step(rf_jones_diagonal(0, 0), s, a);
}

/* A matrix whose output is in one basis, with its output in another across the same ray. */
RF_SHARED rf_jones rf_jones_turn(rf_jones a, const rf_basis *from, const rf_basis *to) {
    rf_jones b;
    for (int i = 0; i < 2; i++) {
        double first = rf_dot(to->axis[i], from->axis[0]), second = rf_dot(to->axis[i], from->axis[1]);
        for (int j = 0; j < 2; j++) b.at[i][j] = first * a.at[0][j] + second * a.at[1][j];
    }
    return b;
}

/* The zenith and azimuth directions at a unit direction. Straight up or down, the azimuth is taken as
 * zero. */
RF_SHARED rf_basis rf_spherical(rf_v3 direction) {
    double sine = sqrt(direction.x * direction.x + direction.y * direction.y);
    rf_v3 around = sine < 1e-12 ? rf_vec(0, 1, 0) : rf_scale(rf_vec(-direction.y, direction.x, 0), 1 / sine);
    return (rf_basis){{rf_cross(around, direction), around}};
}

#endif
