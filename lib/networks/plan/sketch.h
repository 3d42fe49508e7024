/* A network on a sample of its receivers, in a form in which a sector's setting is tried in a fraction of a
 * millisecond. It rounds directions and leaves out the phase between polarisations, so real maps judge its
 * plans. */
#ifndef RF_NETWORKS_PLAN_SKETCH_H
#define RF_NETWORKS_PLAN_SKETCH_H

#include "networks/plan/beam_table.h"
#include "networks/plan/goal.h"

typedef struct {
    rf_beam_place place;
    uint32_t slot; /* the receiver in the sample; for a way in, that plus the sample's size */
    float vertical, horizontal;
} rf_sketch_ray;

/* With trust or a calibration, a link has scale (traced + floor G)^trust G^exponent, where G is the antenna's
 * gain along the straight line. See rf_link_power. */
typedef struct {
    rf_beam_place straight;
    float scale, floor, trust, exponent;
} rf_sketch_correction;

typedef struct {
    RF_VEC(rf_sketch_ray) ray;
    rf_sketch_correction *correction; /* for each receiver; or NULL */
} rf_sketch_mast;

typedef struct {
    size_t mast, band;
    float load;
    bool is_on;
    rf_dials start, dials;
    float *power; /* mW at each receiver, with its dials */
} rf_sketch_sector;

typedef struct {
    const rf_plan_problem *problem;
    rf_plan_limits limits; /* as the search has them now */
    rf_indices receiver;
    float *weight;
    rf_floats noise; /* mW, for each band */
    rf_sketch_mast *mast;
    size_t masts;
    RF_VEC(rf_sketch_sector) sector;
    rf_beam_tables beams;
} rf_sketch;

/* `start` is the map of the problem's sectors. The sketch takes over the receivers, which are in order. */
void rf_sketch_open(rf_sketch *sketch, const rf_plan_problem *problem, const rf_coverage *start,
                    rf_indices receivers);
void rf_sketch_close(rf_sketch *sketch);

/* A sector's record with some dials. It borrows its texts. */
rf_site rf_dialled_site(const rf_sketch *sketch, size_t sector, const rf_dials *dials);

/* A sector with some dials, which any thread may then work out. */
typedef struct {
    size_t sector;
    rf_dials dials;
    const float *beam;
} rf_sector_trial;

rf_sector_trial rf_trial_of(rf_sketch *sketch, size_t sector, rf_dials dials);
/* mW at each receiver. The caller frees it. */
float *rf_trial_powers(const rf_sketch *sketch, const rf_sector_trial *trial);
void rf_set_dials(rf_sketch *sketch, size_t sector, rf_dials dials);

#endif
