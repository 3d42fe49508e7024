#include "interface/options/radio.h"

#include "core/file.h"
#include "core/text.h"
#include "files/import/calibration_file.h"
#include "files/import/gain_table.h"
#include "files/import/pattern_file.h"

#define MOST_SPACING 1000.0

#define NTH(list, index) ((list).at[RF_MIN(index, (list).n - 1)])

bool rf_option_pattern(const rf_option *option, const char *text, rf_error *err) {
    return (rf_find_word(RF_PATTERN_WORDS, "|", text) >= 0 || strpbrk(text, "./") ||
            rf_fail(err, "give one of " RF_PATTERN_WORDS ", or an MSI Planet or NSMA file")) &&
           rf_option_text_list(option, text, err);
}

static bool set_polarisation(rf_antenna *antenna, const char *text, rf_error *err) {
    return rf_antenna_polarise(antenna, text) ||
           rf_fail(err, "give one of V|H|VH|cross, or a slant in degrees");
}

bool rf_option_polarisation(const rf_option *option, const char *text, rf_error *err) {
    return set_polarisation(&(rf_antenna){0}, text, err) && rf_option_text_list(option, text, err);
}

static bool set_array(rf_antenna *antenna, const char *text, rf_error *err) {
    char *plain = rf_strdup(text), *times = strpbrk(plain, "xX");
    if (times) *times = ',';
    double v[4] = {0, 0, 0.5, 0.5};
    int count = rf_parse_numbers(plain, v, 4);
    free(plain);
    if (count == 3) v[3] = v[2];
    if (count < 2 || v[0] < 1 || v[1] < 1 || v[0] != floor(v[0]) || v[1] != floor(v[1]) ||
        !(fmin(v[2], v[3]) > 0) || fmax(v[2], v[3]) > MOST_SPACING)
        return rf_fail(
            err,
            "give rows and columns, and perhaps their spacings in wavelengths, such as 8x2 or 8x2,0.7,0.5");
    if (antenna->polarisations * v[0] * v[1] > RF_MAX_PORTS)
        return rf_fail(err, "the limit is %d ports, and each polarisation of an element is one",
                       RF_MAX_PORTS);
    antenna->rows = (int)v[0];
    antenna->columns = (int)v[1];
    memcpy(antenna->spacing, v + 2, sizeof antenna->spacing);
    return true;
}

bool rf_option_array(const rf_option *option, const char *text, rf_error *err) {
    return set_array(&(rf_antenna){.polarisations = 1}, text, err) && rf_option_text_list(option, text, err);
}

static bool set_weights(rf_radio_options *r, rf_antenna *antenna, const char *text, rf_error *err) {
    size_t ports = rf_antenna_ports(antenna);
    double complex *weight = rf_alloc(ports, sizeof *weight);
    RF_PUSH(r->owned, weight);
    bool whole = rf_parse_numbers(text, (double *)weight, 2 * (int)ports) == 2 * (int)ports;
    double power = 0;
    for (size_t i = 0; whole && i < ports; i++) power += rf_power_of(weight[i]);
    if (!(power > 0 && isfinite(power)))
        return rf_fail(
            err, "the weights need a real and an imaginary part for each of %zu ports, and not all zero",
            ports);
    for (size_t i = 0; i < ports; i++) weight[i] /= sqrt(power);
    antenna->weight = weight;
    return true;
}

static bool set_pattern(rf_radio_options *r, rf_antenna *antenna, const char *text, rf_error *err) {
    int index = rf_find_word(RF_PATTERN_WORDS, "|", text);
    antenna->pattern = index >= 0 ? (rf_pattern)index : RF_MEASURED;
    if (index >= 0) return true;
    if (rf_has_suffix(text, ".npy")) {
        antenna->pattern = RF_GAIN_TABLE;
        RF_PUSH(r->owned, rf_read_gain_table(text, err));
        antenna->table = r->owned.at[r->owned.n - 1];
        return antenna->table != NULL;
    }
    rf_cuts *cuts = rf_alloc(1, sizeof *cuts);
    RF_PUSH(r->owned, cuts);
    antenna->cuts = cuts;
    return rf_read_pattern(text, r->anticlockwise, cuts, err);
}

static bool antenna_of(rf_radio_options *r, const rf_antenna_options *o, size_t index, rf_antenna *a,
                       rf_error *err) {
    *a = rf_plain_antenna();
    if (o->turn.n) rf_antenna_turn(a, NTH(o->turn, index));
    if ((a->looks = o->look_at.n)) a->look_at = NTH(o->look_at, index);
    if ((a->steers = o->steer_to.n)) a->steer_to = NTH(o->steer_to, index);
    if (o->velocity.n) a->velocity = NTH(o->velocity, index);
    return (!o->pattern.n || set_pattern(r, a, NTH(o->pattern, index), err)) &&
           (!o->polarisation.n || set_polarisation(a, NTH(o->polarisation, index), err)) &&
           (!o->array.n || set_array(a, NTH(o->array, index), err)) &&
           (!o->weights.n || set_weights(r, a, NTH(o->weights, index), err));
}

static size_t antennas_in(const rf_antenna_options *o) {
    const size_t lengths[] = {o->pattern.n, o->polarisation.n, o->array.n,    o->weights.n,
                              o->turn.n,    o->look_at.n,      o->steer_to.n, o->velocity.n};
    size_t most = 1;
    for (size_t k = 0; k < RF_COUNT(lengths); k++) most = RF_MAX(most, lengths[k]);
    return most;
}

/* Without the lists that give each receiver its own. */
static rf_antenna_options shared_by_receivers(const rf_radio_options *r) {
    rf_antenna_options rx = r->end[1];
    if (r->takes_receivers_own && rx.turn.n > 1) rx.turn.n = 0;
    if (r->takes_receivers_own && rx.velocity.n > 1) rx.velocity.n = 0;
    return rx;
}

bool rf_radio_check(const rf_radio_options *r, rf_error *err) {
    for (int end = 0; end < 2; end++) {
        const char *name = end ? "rx" : "tx";
        if (r->end[end].turn.n && r->end[end].look_at.n)
            return rf_fail(err, "--%s-orientation and --%s-look-at do not go together", name, name);
        if (r->end[end].weights.n && r->end[end].steer_to.n)
            return rf_fail(err, "--%s-weights and --%s-steer do not go together", name, name);
    }
    const rf_antenna_options rx = shared_by_receivers(r);
    return antennas_in(&rx) == 1 ||
           rf_fail(err, "the receivers share one antenna; give each --rx option once");
}

static rf_stated stated_by(const rf_antenna_options *o) {
    return (rf_stated){o->pattern.n > 0, o->turn.n || o->look_at.n, o->velocity.n > 0,
                       o->polarisation.n || o->weights.n};
}

static void forget_radio(rf_radio_options *r) {
    while (r->owned.n) free(r->owned.at[--r->owned.n]);
    rf_calibration_free(&r->fitted);
    r->fitted = (rf_calibration){0};
}

rf_radio *rf_radio_of(rf_radio_options *r, double frequency, rf_error *err) {
    forget_radio(r);
    RF_RESIZE(r->tx, antennas_in(&r->end[0]));
    r->radio = (rf_radio){frequency, r->tx.at, r->tx.n, .baseband = r->baseband};
    const rf_antenna_options rx = shared_by_receivers(r);
    bool ok = rf_radio_check(r, err) && antenna_of(r, &rx, 0, &r->radio.rx, err);
    for (size_t i = 0; ok && i < r->tx.n; i++) ok = antenna_of(r, &r->end[0], i, &r->tx.at[i], err);
    r->radio.tx_stated = stated_by(&r->end[0]);
    r->radio.rx_stated = stated_by(&rx);
    if (r->calibration) r->radio.calibration = &r->fitted;

    return ok && (!r->calibration || rf_read_calibration(r->calibration, &r->fitted, err)) ? &r->radio : NULL;
}

void rf_radio_options_free(rf_radio_options *r) {
    for (rf_antenna_options *o = r->end; o < r->end + 2; o++) {
        void *lists[] = {(void *)o->pattern.at,
                         (void *)o->polarisation.at,
                         (void *)o->array.at,
                         (void *)o->weights.at,
                         o->turn.at,
                         o->look_at.at,
                         o->steer_to.at,
                         o->velocity.at};
        for (size_t k = 0; k < RF_COUNT(lists); k++) free(lists[k]);
    }
    forget_radio(r);
    free((void *)r->owned.at);
    free(r->tx.at);
}
