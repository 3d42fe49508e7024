/* Measured links, with their paths boiled down to what a fit can change. */
#ifndef RF_FIT_SURVEY_H
#define RF_FIT_SURVEY_H

#include "em/calibration.h"
#include "search/sink.h"

/* The corrections that a path can have: one for each kind, and then two for each material. */
static inline uint32_t rf_material_factor(uint32_t material, bool through) {
    return RF_KINDS + 2 * material + through;
}

/* The paths of a link that have the same corrections. */
typedef struct {
    double power;
    float foliage, entry;  /* the dB that it has lost to each */
    uint32_t first, count; /* in rf_survey.factor, each as often as it applies */
} rf_term;

typedef struct {
    uint64_t link;
    rf_v3 tx, rx, boresight;
    double measured;            /* dB */
    double clear;               /* see rf_clear_power */
    double antennas, reference; /* dB; see em/reference.h */
    rf_term way_in;             /* the least that its paths bring together; with no power if there is none */
    uint32_t group;
    uint32_t first, terms;
} rf_sample;

/* Empty when zeroed. */
typedef struct {
    RF_VEC(rf_sample) sample;
    RF_VEC(rf_term) term;
    rf_indices factor;
    size_t groups, factors;
    bool outdoors;
    double distrust;   /* that the search was given */
    double *wall_loss; /* of each material, in dB, head-on */
} rf_survey;

/* The sample needs its link, measurement and group. */
void rf_survey_add(rf_survey *survey, rf_sample sample, const rf_ends *ends, const rf_scene *scene,
                   const rf_found *found);
void rf_survey_append(rf_survey *survey, const rf_survey *more);
void rf_survey_free(rf_survey *survey);

/* Numbers the samples' squares, of a grid with so many along the survey's longer side. Returns how many have
 * any. */
size_t rf_survey_blocks(const rf_survey *survey, int along, uint32_t *block);

#endif
