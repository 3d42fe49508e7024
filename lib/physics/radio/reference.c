#include "physics/radio/reference.h"
#include "physics/environment/link_ends.h"

#define HIGHEST_PHONE 22.5 /* metres, for which the formula holds */
#define LONGEST_LINK 5e3
#define DEEPEST_NULL 1e-4 /* of a pattern: scattered power fills any deeper one */

double rf_reference_loss(double distance, double frequency, double phone_height) {
    distance = fmax(distance, RF_SAME_POINT);
    double free_space = 20 * log10(4 * RF_PI * distance * frequency / RF_LIGHT_SPEED);
    const double height_gain =
        0.6 * (rf_clamp(phone_height, RF_USUAL_PHONE_HEIGHT, HIGHEST_PHONE) - RF_USUAL_PHONE_HEIGHT);
    return fmax(free_space, 13.54 + 39.08 * log10(distance) + 20 * log10(frequency / 1e9) - height_gain);
}

double rf_reference_weight(double distance, double phone_height) {
    return rf_clamp(2 - distance / LONGEST_LINK, 0, 1) * rf_clamp(2 - phone_height / HIGHEST_PHONE, 0, 1);
}

double rf_phone_height(rf_scene *scene, const rf_ends *ends) {
    return fmin(rf_height_over_ground(scene, ends->tx_at), rf_height_over_ground(scene, ends->rx_at));
}

double rf_pattern_gain(const rf_antenna *antenna, rf_v3 direction) {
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
    return rf_decibels(rf_pattern_gain(&ends->tx, way) * rf_pattern_gain(&ends->rx, rf_negated(way)));
}
