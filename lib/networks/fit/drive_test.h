/* Measured links, with their paths boiled down to what a fit can change. */
#ifndef RF_NETWORKS_FIT_DRIVE_TEST_H
#define RF_NETWORKS_FIT_DRIVE_TEST_H

#include "paths/search/sink.h"
#include "physics/radio/calibration.h"

/* The corrections that a path can have: one for each kind, and then two for each material. */
static inline uint32_t rf_material_factor(uint32_t material, bool through) {
    return RF_KINDS + 2 * material + through;
}

/* The paths of a link that have the same corrections. */
typedef struct {
    double power;
    float foliage, entry;  /* the dB that it has lost to each */
    uint32_t first, count; /* in rf_drive_test.factor, each as often as it applies */
} rf_term;

/* Those of a term's paths that leave the transmitter one way, with the power that an isotropic one would
 * send. */
typedef struct {
    rf_v3 leaves;
    double power;
    uint32_t term; /* among its sample's; RF_ABSENT for the way in */
} rf_departing;

typedef struct {
    uint64_t link, transmitter;
    rf_v3 tx, rx, boresight;
    double measured; /* dB */
    double clear;    /* see rf_clear_power */
    double reference_weight;
    double antennas, reference; /* dB; see physics/radio/reference.h */
    rf_term way_in;             /* the least that its paths bring together; with no power if there is none */
    uint32_t group;
    uint32_t first, terms;
    uint32_t first_ray, rays;
} rf_sample;

/* Empty when zeroed. */
typedef struct {
    RF_VEC(rf_sample) sample;
    RF_VEC(rf_term) term;
    rf_indices factor;
    bool keeps_rays; /* for an audit */
    RF_VEC(rf_departing) ray;
    size_t groups, factors;
    bool outdoors;
    double distrust;   /* that the search was given */
    double *wall_loss; /* of each material, in dB, head-on */
} rf_drive_test;

/* The sample needs its link, measurement and group. */
void rf_drive_test_add(rf_drive_test *drive_test, rf_sample sample, const rf_ends *ends, rf_scene *scene,
                       const rf_found *found);
void rf_drive_test_append(rf_drive_test *drive_test, const rf_drive_test *more);
/* Gives a sample the powers that another transmit antenna would, in place of `was`. It needs the rays. */
void rf_sample_turn(rf_drive_test *drive_test, rf_sample *sample, const rf_antenna *was,
                    const rf_antenna *now);
void rf_drive_test_free(rf_drive_test *drive_test);

/* Numbers the samples' squares, of a grid with so many along the drive test's longer side. Returns how many
 * have any. */
size_t rf_drive_test_blocks(const rf_drive_test *drive_test, int along, uint32_t *block);

#endif
