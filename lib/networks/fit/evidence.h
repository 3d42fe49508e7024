/* How well any antenna would explain one sector's rows of a drive test, if the rest of the prediction stands.
 * Shadowing that neighbouring rows share counts once. */
#ifndef RF_NETWORKS_FIT_EVIDENCE_H
#define RF_NETWORKS_FIT_EVIDENCE_H

#include "networks/fit/kriging.h"
#include "networks/fit/model.h"

/* The rows of one square of the plan, as one. */
typedef struct {
    rf_v3 place, straight;  /* the latter is a unit vector from the mast */
    double measured;        /* dB, less all of the prediction that no antenna changes */
    double distrust, floor; /* the latter is a power */
    uint32_t first, rays;
} rf_observation;

/* Empty when zeroed. */
typedef struct {
    RF_VEC(rf_observation) row;
    RF_VEC(rf_departing) ray; /* with the model's corrections */
    rf_indices square_of;     /* each row */
    size_t squares;
    double *factor; /* of the squares' covariance */
    double *weight; /* of each square: one over its rows */
} rf_evidence;

/* `antenna` is the one that the samples have now. */
void rf_gather_evidence(rf_evidence *evidence, const rf_drive_test *drive_test, const rf_fitted *model,
                        const rf_indices *samples, const rf_antenna *antenna);
/* Measured less predicted, in dB. */
double rf_observation_error(const rf_evidence *evidence, const rf_observation *row,
                            const rf_antenna *antenna);
/* Sectors of one mast share most of their shadowing. This takes from each row what the others' errors near it
 * foretell. */
void rf_remove_shared_shadowing(rf_evidence *evidence, const rf_antenna *antenna, const rf_residual *other,
                                size_t count);
/* Takes the covariance from the errors that this antenna leaves. Until then, squares are independent. */
void rf_learn_shadowing(rf_evidence *evidence, const rf_antenna *antenna);
/* The negated log likelihood, but for a constant. From any thread. */
double rf_antenna_cost(const rf_evidence *evidence, const rf_antenna *antenna);
void rf_evidence_free(rf_evidence *evidence);

#endif
