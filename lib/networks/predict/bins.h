/* A link's paths, merged by the direction in which they leave the mast. A bin keeps the coherency matrix of
 * its paths at the receiver's antenna, which gives the power for any polarisation that is sent. */
#ifndef RF_NETWORKS_PREDICT_BINS_H
#define RF_NETWORKS_PREDICT_BINS_H

#include "networks/predict/prediction.h"
#include "physics/radio/calibration.h"
#include "scene/geom/bearing.h"

#define RF_POWER_UNIT 1e12f /* multiplies every power here, and so keeps the faintest within a float */
#define RF_RECENT_BINS 48   /* among which a path seeks its own */

/* How finely directions are told apart, and the steps to which their codes are rounded. */
typedef struct {
    float azimuths, zeniths; /* bins in all */
    bool keeps_kinds_apart;
    unsigned azimuth_step, zenith_step, gain_step, correlation_step, excess_step, spread_step;
} rf_resolution;

/* The first loses next to nothing. The second is for beams of 5 degrees and more, and is far smaller. */
extern const rf_resolution rf_fine_resolution, rf_usual_resolution;

/* Both run from 0 to 1: anticlockwise from +x, and from straight up to straight down. */
typedef struct {
    float azimuth, zenith;
} rf_departure;

RF_SHARED rf_departure rf_departure_of(rf_v3 way) {
    const float x = (float)way.x, y = (float)way.y;
    rf_departure departure = {rf_turns_of(x, y), 2 * rf_turns_of((float)way.z, sqrtf(x * x + y * y))};
    return departure;
}

/* If a sent field with zenith and azimuth parts (v, h) is received as a v + b h, these are the means over the
 * receiver's feeds of |a|^2, of |b|^2, and of conj(a) b. */
typedef struct {
    float vertical, horizontal, in_phase, quadrature;
} rf_coherency;

/* What one path brings. */
typedef struct {
    rf_coherency power;
    rf_departure leaves;
    float excess;  /* metres, over the straight line */
    unsigned kind; /* its main one, or RF_WAY_IN */
} rf_ray_power;

/* Sums over paths. Those after `power` are weighed by each path's. */
typedef struct {
    rf_coherency power;
    float azimuth, zenith, excess, excess_squared;
    float by_kind[RF_WAY_IN + 1];
    uint32_t key;
} rf_bin;

/* Set `resolution`, and zero the rest. Free `bin.at` when done. */
typedef struct {
    const rf_resolution *resolution;
    RF_VEC(rf_bin) bin;
    float total; /* of both polarisations, without the way in */
    uint32_t paths;
    float entry_loss; /* dB, of the way in */
} rf_bins;

static inline void rf_bins_reset(rf_bins *bins) {
    bins->bin.n = bins->paths = 0;
    bins->total = bins->entry_loss = 0;
}

static inline uint32_t rf_bin_key(const rf_resolution *r, rf_departure leaves, unsigned kind) {
    const uint32_t column = (uint32_t)(leaves.azimuth * r->azimuths),
                   row = (uint32_t)(leaves.zenith * r->zeniths);
    const uint32_t sort = r->keeps_kinds_apart || kind == RF_WAY_IN ? kind : 0;
    return sort << 24 | row << 12 | column;
}

static inline rf_bin *rf_bin_of(rf_bins *bins, uint32_t key) {
    for (size_t i = bins->bin.n, least = i - RF_MIN(i, RF_RECENT_BINS); i > least; i--)
        if (bins->bin.at[i - 1].key == key) return &bins->bin.at[i - 1];
    RF_PUSH(bins->bin, (rf_bin){.key = key});
    return &bins->bin.at[bins->bin.n - 1];
}

static inline void rf_bins_add(rf_bins *bins, const rf_ray_power *ray) {
    const float power = ray->power.vertical + ray->power.horizontal;
    if (!(power > 0)) return;
    rf_bin *bin = rf_bin_of(bins, rf_bin_key(bins->resolution, ray->leaves, ray->kind));
    bin->power.vertical += ray->power.vertical;
    bin->power.horizontal += ray->power.horizontal;
    bin->power.in_phase += ray->power.in_phase;
    bin->power.quadrature += ray->power.quadrature;
    bin->azimuth += power * ray->leaves.azimuth;
    bin->zenith += power * ray->leaves.zenith;
    bin->excess += power * ray->excess;
    bin->excess_squared += power * ray->excess * ray->excess;
    bin->by_kind[ray->kind] += power;
    if (ray->kind != RF_WAY_IN) bins->total += power;
}

/* Adds a share of the bins of another link. */
void rf_bins_add_scaled(rf_bins *bins, const rf_bin *more, size_t count, float share);

/* Drops the bins that a mean of several links has left with next to nothing. */
void rf_bins_drop_faint(rf_bins *bins);

/* A link's receiver, and the corrections of its paths. Everything is borrowed. */
typedef struct {
    const rf_antenna *antenna; /* as it stands */
    const rf_corrector *corrector;
    double distance; /* from the mast */
} rf_listener;

/* Each applies the calibration, and the receiver's antenna. */
void rf_bins_add_path(rf_bins *bins, const rf_listener *listener, const rf_path *path,
                      const rf_transfer *transfer);
void rf_bins_add_way_in(rf_bins *bins, const rf_listener *listener, const rf_transfer *way_in);
/* All that a search has found. It counts only the paths that `within` dB would have left. */
void rf_bins_add_found(rf_bins *bins, const rf_listener *listener, const rf_found *found, double within);

/* Appends the link to a part. */
void rf_bins_pack(const rf_bins *bins, rf_prediction_part *part);

#endif
