#include "physics/radio/reference.h"

#define DEEPEST_NULL 1e-4 /* of a pattern: scattered power fills any deeper one */

double rf_reference_loss(double distance, double frequency) {
    distance = fmax(distance, RF_SAME_POINT);
    double free_space = 20 * log10(4 * RF_PI * distance * frequency / RF_LIGHT_SPEED);
    return fmax(free_space, 13.54 + 39.08 * log10(distance) + 20 * log10(frequency / 1e9));
}

static double pattern_gain(const rf_antenna *antenna, rf_v3 direction) {
    rf_response feed[2];
    int feeds = rf_feed_responses(antenna, direction, feed);
    double gain = 0;
    for (int k = 0; k < feeds; k++)
        gain += (rf_power_of(feed[k].part[0]) + rf_power_of(feed[k].part[1])) / feeds;
    return fmax(gain, DEEPEST_NULL);
}

double rf_straight_gain(const rf_ends *ends) {
    if (rf_same(ends->rx_at, ends->tx_at)) return 0;
    rf_v3 way = rf_unit(rf_sub(ends->rx_at, ends->tx_at));
    return rf_decibels(pattern_gain(&ends->tx, way) * pattern_gain(&ends->rx, rf_negated(way)));
}
