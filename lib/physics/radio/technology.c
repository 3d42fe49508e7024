#include "physics/radio/technology.h"

#include "core/memory.h"
#include "physics/field/field.h"

#define THERMAL_NOISE (-174.0) /* dBm in a hertz */
#define SUBCARRIERS 12         /* of a resource block */
#define LEAST_SINR 0.1         /* -10 dB, under which LTE and NR carry nothing */
#define WIFI_SYMBOL 13.6e-6    /* seconds, with the shortest guard of 802.11ax */
#define SYNCHRONISATION_BLOCKS 20

/* TS 36.104, table 5.6-1; TS 38.104, tables 5.3.2-1 and 5.3.2-2; IEEE 802.11ax, table 27-13. */
static const struct {
    rf_technology technology;
    bool is_millimetric;
    double kilohertz;
    double megahertz[16], blocks[16];
} channels[] = {{RF_LTE, false, 15, {1.4, 3, 5, 10, 15, 20}, {6, 15, 25, 50, 75, 100}},
                {RF_NR,
                 false,
                 15,
                 {5, 10, 15, 20, 25, 30, 35, 40, 45, 50},
                 {25, 52, 79, 106, 133, 160, 188, 216, 242, 270}},
                {RF_NR,
                 false,
                 30,
                 {5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 70, 80, 90, 100},
                 {11, 24, 38, 51, 65, 78, 92, 106, 119, 133, 162, 189, 217, 245, 273}},
                {RF_NR,
                 false,
                 60,
                 {10, 15, 20, 25, 30, 35, 40, 45, 50, 60, 70, 80, 90, 100},
                 {11, 18, 24, 31, 38, 44, 51, 58, 65, 79, 93, 107, 121, 135}},
                {RF_NR, true, 60, {50, 100, 200}, {66, 132, 264}},
                {RF_NR, true, 120, {50, 100, 200, 400}, {32, 66, 132, 264}},
                {RF_WIFI, false, 78.125, {20, 40, 80, 160}, {234, 468, 980, 1960}}};

static const struct {
    const char *name;
    double phone_noise_figure, base_noise_figure,
        uplink_power; /* dB and dBm: TR 36.942, tables 4.6 and 4.8 */
} usual[] = {[RF_LTE] = {"LTE", 9, 5, 23}, [RF_NR] = {"NR", 9, 5, 23}, [RF_WIFI] = {"Wi-Fi", 10, 10, 15}};

static double usual_spacing(double frequency, double bandwidth) {
    return frequency > 24e9 ? 120e3 : frequency > 2.4e9 || bandwidth > 50e6 ? 30e3 : 15e3;
}

bool rf_plan_carrier(const rf_air_interface *air, double frequency, rf_carrier_plan *plan, rf_error *err) {
    const rf_technology t = air->technology;
    *plan = (rf_carrier_plan){.technology = t};
    if (!t) return true;
    const double usual_bandwidth = t == RF_NR && frequency > 2.4e9 ? 100e6 : 20e6;
    const double bandwidth = air->bandwidth > 0 ? air->bandwidth : usual_bandwidth;
    const double spacing = air->spacing > 0 ? air->spacing : usual_spacing(frequency, bandwidth);
    rf_bytes known = {0};
    for (size_t i = 0; i < RF_COUNT(channels); i++) {
        if (channels[i].technology != t || (t == RF_NR && (channels[i].kilohertz * 1e3 != spacing ||
                                                           channels[i].is_millimetric != (frequency > 24e9))))
            continue;
        for (size_t k = 0; channels[i].blocks[k] > 0; k++) {
            rf_bytes_printf(&known, "%s%g", k ? ", " : "", channels[i].megahertz[k]);
            if (fabs(channels[i].megahertz[k] * 1e6 - bandwidth) > 1) continue;
            plan->blocks = channels[i].blocks[k];
            plan->occupied =
                t == RF_WIFI ? bandwidth : plan->blocks * SUBCARRIERS * channels[i].kilohertz * 1e3;
        }
    }
    if (!known.n)
        rf_error_set(err, "NR has no subcarriers of %g kHz at %g GHz", spacing / 1e3, frequency / 1e9);
    else if (!(plan->blocks > 0))
        rf_error_set(err, "%s has no --bandwidth of %g MHz at %g GHz; give one of %s MHz", usual[t].name,
                     bandwidth / 1e6, frequency / 1e9, known.at);
    free(known.at);
    if (!(plan->blocks > 0)) return false;
    const double thermal = plan->occupied * rf_from_decibels(THERMAL_NOISE);
    plan->noise = thermal * rf_from_decibels(isnan(air->noise_figure) ? usual[t].phone_noise_figure
                                                                      : air->noise_figure);
    plan->uplink_noise = thermal * rf_from_decibels(usual[t].base_noise_figure);
    plan->uplink_power =
        rf_from_decibels(isnan(air->uplink_power) ? usual[t].uplink_power : air->uplink_power);
    /* In the symbols that RSSI is measured in, LTE has two reference signals in a block, and NR its
     * synchronisation block. */
    plan->always_on = t == RF_LTE ? 2.0 / SUBCARRIERS : fmin(1, SYNCHRONISATION_BLOCKS / plan->blocks);
    return true;
}

/* TS 36.214, 5.1.1, and TS 38.215, 5.1.1, with the power spread evenly over the resource elements. */
double rf_rsrp(const rf_carrier_plan *plan, double power) {
    return power / (SUBCARRIERS * plan->blocks);
}

/* Sections 5.1.3 of both: N RSRP / RSSI. */
double rf_rsrq(const rf_carrier_plan *plan, rf_received_powers p) {
    const double rssi = plan->always_on * (p.best + p.others) +
                        (1 - plan->always_on) * (p.best * p.best_load + p.loaded_others) + p.noise;
    return plan->blocks * rf_rsrp(plan, p.best) / rssi;
}

/* The schemes of 802.11ax. Each needs its least sensitivity (table 27-51) over the -91 dBm of noise that the
 * standard assumes. */
static double wifi_rate(const rf_carrier_plan *plan, double sinr) {
    static const double decibels[] = {9, 12, 14, 17, 21, 25, 26, 27, 32, 34, 37, 39};
    static const double bits[] = {0.5, 1, 1.5, 2, 3, 4, 4.5, 5, 6, 20.0 / 3, 7.5, 25.0 / 3};
    double rate = 0;
    for (size_t k = 0; k < RF_COUNT(bits) && rf_decibels(sinr) >= decibels[k]; k++)
        rate = bits[k] * plan->blocks / WIFI_SYMBOL;
    return rate;
}

/* The attenuated and truncated Shannon bound: TR 36.942, table A.1, and TR 38.803, table 5.2.7-1. */
static double efficiency(rf_technology technology, bool is_uplink, double sinr) {
    const double attenuation = is_uplink ? 0.4 : 0.6;
    const double most = technology == RF_LTE ? (is_uplink ? 2.0 : 4.4)
                                             : attenuation * log2(1 + rf_from_decibels(is_uplink ? 22 : 30));
    return sinr < LEAST_SINR ? 0 : fmin(most, attenuation * log2(1 + sinr));
}

double rf_downlink_rate(const rf_carrier_plan *plan, double sinr) {
    return plan->technology == RF_WIFI ? wifi_rate(plan, sinr)
                                       : plan->occupied * efficiency(plan->technology, false, sinr);
}

/* A weak phone puts its power into as many blocks as it can still be heard in. */
double rf_uplink_rate(const rf_carrier_plan *plan, double gain) {
    const double snr = plan->uplink_power * gain / plan->uplink_noise;
    if (plan->technology == RF_WIFI) return wifi_rate(plan, snr);
    const double share = fmin(1, floor(plan->blocks * snr / LEAST_SINR) / plan->blocks);
    return share > 0
               ? share * plan->occupied * efficiency(plan->technology, true, fmax(LEAST_SINR, snr / share))
               : 0;
}

double rf_power_density(double power, double frequency) {
    const double wavelength = RF_LIGHT_SPEED / frequency;
    return power / 1000 * 4 * RF_PI / (wavelength * wavelength);
}

/* The guidelines of 2020, table 5: the whole body, over 30 minutes. */
double rf_public_limit(double frequency) {
    const double megahertz = frequency / 1e6;
    return megahertz < 30 ? pow(300 / pow(megahertz, 0.7), 2) / RF_FREE_SPACE_IMPEDANCE
                          : rf_clamp(megahertz / 200, 2, 10);
}
