#include "em/channel.h"

double complex rf_path_gain(const rf_ends *ends, const rf_transfer *transfer) {
    rf_response sent = rf_antenna_response(&ends->tx, transfer->leaving),
                taken = rf_antenna_response(&ends->rx, transfer->arriving);
    return rf_couple(&taken, &transfer->gain, &sent);
}

rf_tap rf_tap_of(const rf_ends *ends, const rf_transfer *transfer, bool baseband) {
    const rf_v3 way[2] = {transfer->leaving, transfer->arriving};
    rf_tap tap = {rf_path_gain(ends, transfer), transfer->length, .delay = transfer->length / RF_LIGHT_SPEED};
    if (baseband) tap.gain *= rf_carrier(ends->frequency, tap.length);
    tap.doppler = (rf_dot(ends->tx.velocity, way[0]) + rf_dot(ends->rx.velocity, way[1])) * ends->frequency /
                  RF_LIGHT_SPEED;
    for (size_t end = 0; end < 2; end++) {
        double run = sqrt(way[end].x * way[end].x + way[end].y * way[end].y);
        tap.angle[2 * end] = atan2(run, way[end].z);
        tap.angle[2 * end + 1] =
            run > 1e-12 ? atan2(way[end].y + 0.0, way[end].x) : 0; /* the sum turns -0 into 0 */
    }
    return tap;
}

rf_channel rf_channel_of(const rf_tap *taps, size_t count) {
    double total = 0, mean = 0, variance = 0, rest = 0;
    size_t strongest = 0;
    for (size_t i = 0; i < count; i++) {
        total += rf_power_of(taps[i].gain);
        mean += rf_power_of(taps[i].gain) * (taps[i].delay - taps->delay);
        if (rf_power_of(taps[i].gain) > rf_power_of(taps[strongest].gain)) strongest = i;
    }
    if (!(total > 0)) return (rf_channel){INFINITY, NAN, NAN};
    for (size_t i = 0; i < count; i++) {
        variance += rf_power_of(taps[i].gain) * pow(taps[i].delay - taps->delay - mean / total, 2);
        if (i != strongest) rest += rf_power_of(taps[i].gain);
    }
    return (rf_channel){-rf_decibels(total), sqrt(variance / total),
                        rest > 0 ? rf_decibels(rf_power_of(taps[strongest].gain) / rest) : INFINITY};
}
