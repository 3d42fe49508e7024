#include "physics/radio/channel.h"

bool rf_radio_is_plain(const rf_radio *radio) {
    rf_v2 slant = radio->rx.slant[0];
    bool plain = slant.x * slant.y == 0 && rf_antenna_is_plain(&radio->rx, slant);
    for (size_t i = 0; i < radio->transmitters; i++) plain &= rf_antenna_is_plain(&radio->tx[i], slant);
    return plain;
}

rf_antenna rf_transmit_antenna(const rf_radio *radio, uint64_t number, const rf_site *site,
                               const rf_site_table *table, rf_v3 at) {
    rf_antenna tx = radio->tx[RF_MIN(number, radio->transmitters - 1)];
    if (site && !radio->tx_stated.pattern) rf_antenna_take_pattern(&tx, site, table);
    if (site && *site->polarisation && !radio->tx_stated.polarisation)
        rf_antenna_polarise(&tx, site->polarisation);
    if (site && !radio->tx_stated.turn) {
        rf_antenna_turn(&tx, site->turn);
        tx.electrical_tilt = site->electrical_tilt;
    }
    return rf_antenna_at(&tx, at);
}

rf_antenna rf_receive_antenna(const rf_radio *radio, const rf_link *link) {
    rf_antenna rx = radio->rx;
    if (!radio->rx_stated.turn && rf_norm1(link->rx_turn) > 0) rf_antenna_turn(&rx, link->rx_turn);
    if (!radio->rx_stated.velocity) rx.velocity = link->rx_velocity;
    return rf_antenna_at(&rx, link->rx);
}

rf_ends rf_ends_of(const rf_radio *radio, const rf_scene *scene, double frequency, const rf_link *link) {
    const rf_site *site = scene ? rf_scene_site(scene, link->transmitter) : NULL;
    return (rf_ends){
        rf_transmit_antenna(radio, link->transmitter, site, scene ? &scene->sites : NULL, link->tx),
        rf_receive_antenna(radio, link), link->tx, link->rx, frequency};
}

double rf_incident_power(const rf_antenna *tx, const rf_transfer *transfer) {
    const rf_response along[2] = {{{1, 0}}, {{0, 1}}};
    rf_response sent[2];
    const int feeds = rf_feed_responses(tx, transfer->leaving, sent);
    double power = 0;
    for (int k = 0; k < 2 * feeds; k++)
        power += rf_power_of(rf_couple(&along[k % 2], &transfer->gain, &sent[k / 2]));
    return power / feeds;
}

rf_tap rf_tap_of(const rf_ends *ends, const rf_transfer *transfer, bool baseband) {
    const rf_v3 way[2] = {transfer->leaving, transfer->arriving};
    rf_tap tap = {rf_path_gain(ends, transfer), transfer->length, .delay = transfer->length / RF_LIGHT_SPEED};
    if (baseband) tap.gain *= rf_carrier(ends->frequency, tap.length);
    double shortening =
        rf_dot(ends->tx.velocity, way[0]) + rf_dot(ends->rx.velocity, way[1]) + transfer->shortening;
    tap.doppler = shortening * ends->frequency / RF_LIGHT_SPEED;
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

void rf_warn_of_spare_settings(size_t settings, uint64_t transmitters) {
    if (settings > transmitters)
        rf_warn("the options describe %zu transmitters, but the links have %llu, so the rest are not used; "
                "for sectors, repeat --tx for each or give --sites",
                settings, (unsigned long long)transmitters);
}
