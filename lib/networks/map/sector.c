#include "networks/map/sector.h"

#include "networks/map/coverage.h"

#define MEMO_BITS 14
#define SECTORS_AT_ONCE 4
#define KNOWN (1ull << 32)

/* What an antenna sends one way: the means over its feeds of |v|^2, |h|^2, and 2 conj(v) h, for its zenith
 * and azimuth parts. */
typedef struct {
    float vertical, horizontal, in_phase, quadrature;
} sent_wave;

/* Neighbours share most of their directions, so each pattern is seldom worked out. */
typedef struct {
    uint64_t direction;
    sent_wave sent[SECTORS_AT_ONCE];
} memo;

typedef struct {
    const rf_mast_sectors *sectors;
    size_t first, count; /* of those */
    rf_sector_signal *signal;
    double mast_height; /* over the ground */
} pass;

static sent_wave wave_toward(const rf_antenna *antenna, rf_v3 direction) {
    rf_response feed[2];
    const int feeds = rf_feed_responses(antenna, direction, feed);
    sent_wave wave = {0};
    for (int k = 0; k < feeds; k++) {
        const double complex cross = 2 * conj(feed[k].part[0]) * feed[k].part[1];
        wave.vertical += (float)(rf_power_of(feed[k].part[0]) / feeds);
        wave.horizontal += (float)(rf_power_of(feed[k].part[1]) / feeds);
        wave.in_phase += (float)(creal(cross) / feeds);
        wave.quadrature += (float)(cimag(cross) / feeds);
    }
    return wave;
}

static const sent_wave *waves_toward(const pass *p, memo *memory, uint16_t azimuth, uint16_t zenith) {
    const uint32_t codes = (uint32_t)azimuth << 16 | zenith, golden_ratio = 0x9e3779b1u;
    memo *slot = &memory[codes * golden_ratio >> (32 - MEMO_BITS)];
    if (slot->direction == (KNOWN | codes)) return slot->sent;
    slot->direction = KNOWN | codes;
    const rf_v3 direction = rf_direction_of_codes(azimuth, zenith);
    for (size_t s = 0; s < p->count; s++)
        slot->sent[s] = wave_toward(&p->sectors->antenna[p->first + s], direction);
    return slot->sent;
}

/* Over one link's directions, for one sector. */
typedef struct {
    double length, length_squared; /* times the powers */
    float by_kind[RF_WAY_IN + 1];
    float incident[2]; /* by the paths, and by the way in */
} link_sums;

static void add_direction(const pass *p, const rf_prediction_part *part, size_t d, memo *memory,
                          link_sums *sums) {
    const sent_wave *sent = waves_toward(p, memory, part->azimuth.at[d], part->zenith.at[d]);
    const float vertical = rf_gain_of_code(part->vertical.at[d]),
                horizontal = rf_gain_of_code(part->horizontal.at[d]);
    const float both = sqrtf(vertical) * sqrtf(horizontal);
    const float in_phase = both * rf_correlation_of_code(part->in_phase.at[d]),
                quadrature = both * rf_correlation_of_code(part->quadrature.at[d]);
    const uint8_t kind = part->kind.at[d];
    const bool is_dual = p->sectors->radio->rx.polarisations > 1;
    const double excess = kind == RF_WAY_IN ? 0 : rf_length_of_code(part->excess.at[d]),
                 spread = kind == RF_WAY_IN ? 0 : rf_length_of_code(part->spread.at[d]);
    for (size_t s = 0; s < p->count; s++) {
        const float sum = vertical * sent[s].vertical + horizontal * sent[s].horizontal +
                          in_phase * sent[s].in_phase - quadrature * sent[s].quadrature;
        const float power = RF_MAX(sum, 0);
        sums[s].by_kind[kind] += power;
        sums[s].incident[kind == RF_WAY_IN] +=
            is_dual ? 2 * power : (vertical + horizontal) * (sent[s].vertical + sent[s].horizontal);
        sums[s].length += power * excess;
        sums[s].length_squared += power * (excess * excess + spread * spread);
    }
}

static double corrected(const pass *p, size_t sector, size_t receiver, rf_least_power least, double traced) {
    const rf_mast_sectors *all = p->sectors;
    if (!rf_corrects_links(all->corrector, NULL)) return RF_MAX(traced, least.power);
    const rf_link link = rf_receiver_link(&all->job->receivers, receiver);
    const rf_ends ends = {all->antenna[sector], rf_receive_antenna(all->radio, &link), all->mast->at, link.rx,
                          all->mast->frequency};
    return rf_link_power(all->corrector, &ends, least, traced,
                         fmin(p->mast_height, all->job->receivers.height.at[receiver]));
}

static void finish_link(const pass *p, size_t sector, size_t receiver, const link_sums *sums,
                        double entry_loss) {
    double traced = 0;
    for (int kind = 0; kind <= RF_KINDS; kind++) traced += sums->by_kind[kind];
    const rf_least_power least = {sums->by_kind[RF_WAY_IN], entry_loss};
    const rf_sector_signal *signal = &p->signal[sector];
    signal->gain[receiver] = (float)corrected(p, sector, receiver, least, traced);
    const double incident = RF_MAX(sums->incident[0], sums->incident[1]), taken = RF_MAX(traced, least.power);
    if (p->sectors->gives_field)
        signal->incident[receiver] =
            (float)(taken == incident
                        ? signal->gain[receiver]
                        : corrected(p, sector, receiver, (rf_least_power){0, entry_loss}, incident));
    if (traced > 0) {
        signal->spread[receiver] = rf_delay_spread(traced, sums->length, sums->length_squared);
        signal->kind[receiver] = rf_main_kind(sums->by_kind);
    } else signal->kind[receiver] = entry_loss > 0 ? RF_TRANSMISSION : RF_SCATTERING;
}

static void hear_part(void *context, size_t number) {
    const pass *p = context;
    const rf_prediction_part *part = &p->sectors->mast->part.at[number];
    memo *memory = rf_zalloc((size_t)1 << MEMO_BITS, sizeof *memory);
    for (size_t link = 0, d = 0; link < part->count.n; link++) {
        link_sums sums[SECTORS_AT_ONCE] = {{0}};
        for (const size_t end = d + part->count.at[link]; d < end; d++)
            add_direction(p, part, d, memory, sums);
        for (size_t s = 0; s < p->count && rf_has_receiver(&p->sectors->job->receivers, part->first + link);
             s++)
            finish_link(p, p->first + s, part->first + link, &sums[s],
                        (float)part->entry_loss.at[link] / RF_CODES_A_DECIBEL);
    }
    free(memory);
}

void rf_hear_sectors(const rf_mast_sectors *sectors, rf_sector_signal *signal) {
    const size_t receivers = sectors->job->receivers.at.n;
    for (size_t s = 0; s < sectors->count; s++) {
        float *gain = rf_zalloc(receivers, 3 * sizeof(float) + sizeof(uint8_t));
        signal[s] = (rf_sector_signal){gain, gain + receivers, gain + 2 * receivers,
                                       (uint8_t *)(gain + 3 * receivers)};
    }
    for (size_t first = 0; first < sectors->count; first += SECTORS_AT_ONCE)
        rf_parallel(sectors->mast->part.n, hear_part,
                    &(pass){sectors, first, RF_MIN(sectors->count - first, SECTORS_AT_ONCE), signal,
                            rf_height_over_ground(sectors->job->scene, sectors->mast->at)});
}
