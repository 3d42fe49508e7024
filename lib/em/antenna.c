#include "em/antenna.h"

rf_antenna rf_antenna_of(rf_pattern pattern, bool horizontal, rf_v3 turn) {
    turn = rf_scale(turn, RF_DEGREE);
    rf_v3 ahead = {cos(turn.x), sin(turn.x), 0}, left = {-ahead.y, ahead.x, 0}, up = {0, 0, 1};
    rf_v3 x = rf_step(rf_scale(ahead, cos(turn.y)), -sin(turn.y), up), above = rf_cross(x, left);
    rf_v3 y = rf_step(rf_scale(left, cos(turn.z)), sin(turn.z), above);
    return (rf_antenna){pattern, horizontal, {x, y, rf_cross(x, y)}};
}

static double amplitude(rf_pattern pattern, rf_v3 local, double sine) {
    if (pattern == RF_SHORT_DIPOLE) return sqrt(1.5) * sine;
    if (pattern == RF_HALF_WAVE_DIPOLE)
        return sine < 1e-8 ? 0 : sqrt(1.643) * cos(RF_PI / 2 * local.z) / sine;
    if (pattern != RF_TR38901) return 1;
    /* TR 38.901, table 7.3-1: beams 65 degrees wide, 8 dBi at the peak, and a floor 30 dB below it. */
    double elevation = atan2(local.z, sine) / (65 * RF_DEGREE),
           azimuth = atan2(local.y, local.x) / (65 * RF_DEGREE);
    return pow(10, (8 - fmin(30, 12 * (elevation * elevation + azimuth * azimuth))) / 20);
}

rf_v3 rf_antenna_field(const rf_antenna *antenna, rf_v3 direction) {
    const rf_v3 *axis = antenna->axis;
    rf_v3 local = {rf_dot(axis[0], direction), rf_dot(axis[1], direction), rf_dot(axis[2], direction)};
    double sine = sqrt(local.x * local.x + local.y * local.y);
    /* Straight up or down, the azimuth is taken as zero. */
    rf_v3 around =
        sine < 1e-12 ? axis[1] : rf_step(rf_scale(axis[1], local.x / sine), -local.y / sine, axis[0]);
    return rf_scale(antenna->horizontal ? around : rf_cross(around, direction),
                    amplitude(antenna->pattern, local, sine));
}
