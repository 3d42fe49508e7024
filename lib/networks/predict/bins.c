#include "networks/predict/bins.h"

#include "core/sort.h"
#include "paths/search/floor.h"

#define FAINT_BIN 2e-3f /* of the total */
#define ROUNDING 1e-6f  /* of a mean square: a smaller variance is none */

const rf_resolution rf_fine_resolution = {.azimuths = 720,
                                          .zeniths = 720,
                                          .keeps_kinds_apart = true,
                                          .azimuth_step = 1,
                                          .zenith_step = 1,
                                          .gain_step = 1,
                                          .correlation_step = 1,
                                          .excess_step = 1,
                                          .spread_step = 1};

/* Bins of 2 by 2 degrees, with their means to 0.18 and 0.09 degrees, gains to 0.1 dB, and lengths to 2 and 6
 * %. bench-predictions measures what that costs. */
const rf_resolution rf_usual_resolution = {.azimuths = 180,
                                           .zeniths = 90,
                                           .azimuth_step = 32,
                                           .zenith_step = 32,
                                           .gain_step = 16,
                                           .correlation_step = 256,
                                           .excess_step = 64,
                                           .spread_step = 256};

void rf_bins_add_scaled(rf_bins *bins, const rf_bin *more, size_t count, float share) {
    for (const rf_bin *from = more; from != more + count; from++) {
        rf_bin *bin = rf_bin_of(bins, from->key);
        bin->power.vertical += share * from->power.vertical;
        bin->power.horizontal += share * from->power.horizontal;
        bin->power.in_phase += share * from->power.in_phase;
        bin->power.quadrature += share * from->power.quadrature;
        bin->azimuth += share * from->azimuth;
        bin->zenith += share * from->zenith;
        bin->excess += share * from->excess;
        bin->excess_squared += share * from->excess_squared;
        for (int kind = 0; kind <= RF_WAY_IN; kind++) bin->by_kind[kind] += share * from->by_kind[kind];
        bins->total += share * (from->power.vertical + from->power.horizontal - from->by_kind[RF_WAY_IN]);
    }
}

void rf_bins_drop_faint(rf_bins *bins) {
    const size_t count = bins->bin.n;
    const float least = FAINT_BIN * bins->total;
    bins->bin.n = 0;
    for (size_t i = 0; i < count; i++) {
        const rf_bin *bin = &bins->bin.at[i];
        if (bin->power.vertical + bin->power.horizontal >= least) bins->bin.at[bins->bin.n++] = *bin;
    }
}

static void add_transfer(rf_bins *bins, const rf_listener *listener, const rf_transfer *t, unsigned kind,
                         double decibels) {
    rf_response feed[2];
    const int feeds = rf_feed_responses(listener->antenna, t->arriving, feed);
    double vertical = 0, horizontal = 0;
    double complex cross = 0;
    for (int k = 0; k < feeds; k++) {
        const double complex a = feed[k].part[0] * t->gain.at[0][0] + feed[k].part[1] * t->gain.at[1][0],
                             b = feed[k].part[0] * t->gain.at[0][1] + feed[k].part[1] * t->gain.at[1][1];
        vertical += rf_power_of(a);
        horizontal += rf_power_of(b);
        cross += conj(a) * b;
    }
    const rf_calibration *calibration = listener->corrector->calibration;
    double scale = RF_POWER_UNIT / (double)feeds;
    if (calibration)
        scale *= rf_from_decibels(decibels +
                                  rf_absorption_correction(calibration, t->foliage_loss, t->entry_loss));
    rf_bins_add(bins, &(rf_ray_power){.power = {(float)(scale * vertical), (float)(scale * horizontal),
                                                (float)(scale * creal(cross)), (float)(scale * cimag(cross))},
                                      .leaves = rf_departure_of(t->leaving),
                                      .excess = (float)fmax(0, t->length - listener->distance),
                                      .kind = kind});
}

void rf_bins_add_path(rf_bins *bins, const rf_listener *listener, const rf_path *path,
                      const rf_transfer *transfer) {
    if (transfer->is_stopped) return;
    add_transfer(bins, listener, transfer, rf_path_main_kind(path),
                 rf_interaction_correction(listener->corrector, path));
    bins->paths++;
}

void rf_bins_add_way_in(rf_bins *bins, const rf_listener *listener, const rf_transfer *way_in) {
    add_transfer(bins, listener, way_in, RF_WAY_IN, 0);
    bins->entry_loss = way_in->entry_loss;
}

static uint32_t paths_within(const rf_found *found, double within) {
    rf_running_floor running_floor = {.margin = rf_from_decibels(-within)};
    double floor = 0;
    for (size_t i = 0; i < found->count; i++)
        if (!rf_path_count(&found->path[i], RF_SCATTERING))
            floor = rf_raise_floor(&running_floor, &found->transfer[i]);
    uint32_t paths = 0;
    for (size_t i = 0; i < found->count; i++)
        paths +=
            rf_path_count(&found->path[i], RF_SCATTERING) || rf_transfer_peak(&found->transfer[i]) >= floor;
    return paths;
}

/* The paths go in the order of their bins, so each finds its own among the recent ones. */
void rf_bins_add_found(rf_bins *bins, const rf_listener *listener, const rf_found *found, double within) {
    const uint32_t paths = bins->paths + paths_within(found, within);
    uint64_t *order = rf_alloc(found->count, 2 * sizeof *order);
    for (size_t i = 0; i < found->count; i++) {
        const rf_departure leaves = rf_departure_of(found->transfer[i].leaving);
        order[i] =
            (uint64_t)rf_bin_key(bins->resolution, leaves, rf_path_main_kind(&found->path[i])) << 32 | i;
    }
    if (found->count > RF_RECENT_BINS) rf_radix_sort(order, order + found->count, found->count, UINT32_MAX);
    for (size_t i = 0; i < found->count; i++) {
        const uint32_t path = (uint32_t)order[i];
        rf_bins_add_path(bins, listener, &found->path[path], &found->transfer[path]);
    }
    free(order);
    if (found->way_in) rf_bins_add_way_in(bins, listener, &found->way_in->transfer);
    bins->paths = paths;
}

/* The nearest multiple of a step, which is a power of two. */
static uint16_t code_of(float value, unsigned step) {
    const float last = RF_CODES - (float)step, held = value > 0 ? RF_MIN(value, last) : 0;
    return (uint16_t)((unsigned)(held + 0.5f * (float)step) & ~(step - 1));
}

static uint16_t gain_code(float power, unsigned step) {
    if (!(power > 0)) return RF_NO_POWER;
    const float decibels = RF_DECIBELS_AN_OCTAVE * (log2f(power) - log2f(RF_POWER_UNIT));
    const float code = (RF_GREATEST_GAIN - decibels) * RF_CODES_A_DECIBEL;
    return code < RF_CODES - (float)step ? code_of(code, step) : RF_NO_POWER;
}

static uint16_t length_code(float metres, unsigned step) {
    return code_of(RF_CODES_A_NEPER * logf(1 + metres), step);
}

static void pack_bin(const rf_bin *bin, const rf_resolution *r, rf_prediction_part *part, size_t at) {
    const rf_coherency *p = &bin->power;
    const float share = 1 / (p->vertical + p->horizontal), both = sqrtf(p->vertical) * sqrtf(p->horizontal);
    const float correlation = both > 0 ? RF_CODES_A_CORRELATION / both : 0;
    const float excess = share * bin->excess, mean_square = share * bin->excess_squared,
                variance = mean_square - excess * excess;
    int kind = 0;
    for (int other = 1; other <= RF_WAY_IN; other++)
        if (bin->by_kind[other] > bin->by_kind[kind]) kind = other;
    part->azimuth.at[at] = code_of(share * bin->azimuth * RF_CODES, r->azimuth_step);
    part->zenith.at[at] = code_of(share * bin->zenith * RF_CODES, r->zenith_step);
    part->vertical.at[at] = gain_code(p->vertical, r->gain_step);
    part->horizontal.at[at] = gain_code(p->horizontal, r->gain_step);
    part->in_phase.at[at] = code_of(RF_NO_CORRELATION + correlation * p->in_phase, r->correlation_step);
    part->quadrature.at[at] = code_of(RF_NO_CORRELATION + correlation * p->quadrature, r->correlation_step);
    part->excess.at[at] = length_code(excess, r->excess_step);
    part->spread.at[at] =
        variance > ROUNDING * mean_square ? length_code(sqrtf(variance), r->spread_step) : 0;
    part->kind.at[at] = (uint8_t)kind;
}

void rf_bins_pack(const rf_bins *bins, rf_prediction_part *part) {
    const size_t first = part->kind.n;
#define RESERVE(name, type, scalar) RF_RESERVE(part->name, first + bins->bin.n);
    RF_DIRECTION_COLUMNS(RESERVE)
    size_t end = first;
    RF_EACH(const rf_bin, bin, bins->bin) {
        const bool is_normal = isnormal(bin->power.vertical + bin->power.horizontal);
        if (is_normal && end - first < UINT16_MAX) pack_bin(bin, bins->resolution, part, end++);
    }
#define SET_LENGTH(name, type, scalar) part->name.n = end;
    RF_DIRECTION_COLUMNS(SET_LENGTH)
    RF_PUSH(part->count, (uint16_t)(end - first));
    RF_PUSH(part->paths, bins->paths);
    RF_PUSH(part->entry_loss, code_of(bins->entry_loss * RF_CODES_A_DECIBEL, bins->resolution->gain_step));
}
