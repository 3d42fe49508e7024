#include "physics/radio/mimo.h"

void rf_add_path_channel(const rf_ends *ends, const rf_transfer *transfer, const rf_tap *tap,
                         const rf_sampling *s, rf_port_view cir, rf_port_view cfr) {
    size_t sending = rf_antenna_ports(&ends->tx), receiving = rf_antenna_ports(&ends->rx);
    rf_response *sent = rf_alloc(sending + receiving, sizeof *sent), *taken = sent + sending;
    double complex *in_time = rf_alloc(s->steps + s->subcarriers, sizeof *in_time),
                   *in_band = in_time + s->steps;
    rf_port_responses(&ends->tx, transfer->leaving, sent);
    rf_port_responses(&ends->rx, transfer->arriving, taken);
    for (size_t t = 0; t < s->steps; t++)
        in_time[t] = rf_carrier(ends->frequency, tap->length) *
                     rf_phasor(2 * RF_PI * tap->doppler * (double)t / s->rate);
    for (size_t k = 0; k < s->subcarriers; k++) in_band[k] = rf_carrier(rf_subcarrier(s, k), tap->length);
    for (size_t r = 0; r < receiving; r++)
        for (size_t p = 0; p < sending; p++) {
            double complex gain = rf_couple(&taken[r], &transfer->gain, &sent[p]);
            for (size_t t = 0; t < s->steps; t++) {
                double complex now = cir.at[r * cir.rx_stride + p * cir.tx_stride + t] = gain * in_time[t];
                for (size_t k = 0; k < s->subcarriers; k++)
                    cfr.at[r * cfr.rx_stride + p * cfr.tx_stride + t * s->subcarriers + k] +=
                        now * in_band[k];
            }
        }
    free(sent);
    free(in_time);
}
