/* Simple kriging of one transmitter's residuals, with an exponential covariance. Its mean is zero, so it
 * fades away from the data. */
#ifndef RF_NETWORKS_FIT_KRIGING_H
#define RF_NETWORKS_FIT_KRIGING_H

#include "physics/radio/calibration.h"

typedef struct {
    double range;  /* metres */
    double nugget; /* the share of the variance that neighbours do not have in common */
} rf_variogram;

typedef struct {
    rf_v3 point;
    double value;
    uint32_t group;
} rf_residual;

/* The mean of many, by their likelihood. */
rf_variogram rf_fit_variogram(const rf_residual *residual, size_t count);

/* Groups that went different ways have offsets that hold part of the residual field. This takes what each
 * group has in common out of the residuals again, and puts it in `shift` unless that is NULL. Their mean
 * stays as it is. */
void rf_level_groups(rf_residual *residual, size_t count, rf_variogram variogram, double *shift,
                     size_t groups);

/* Fills the layer's range, points and weights. Many points are first averaged over squares. */
void rf_krige(const rf_residual *residual, size_t count, rf_variogram variogram, rf_residual_layer *layer);

#endif
