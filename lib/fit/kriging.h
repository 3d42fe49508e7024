/* Simple kriging of one transmitter's residuals, with an exponential covariance. Its mean is zero, so it
 * fades away from the data. */
#ifndef RF_FIT_KRIGING_H
#define RF_FIT_KRIGING_H

#include "em/calibration.h"

typedef struct {
    double range;  /* metres */
    double nugget; /* the share of the variance that neighbours do not have in common */
} rf_variogram;

/* The mean of many, by their likelihood. */
rf_variogram rf_fit_variogram(const rf_v3 *point, const double *residual, size_t count);

/* Fills the layer's range, points and weights. Many points are first averaged over squares. */
void rf_krige(const rf_v3 *point, const double *residual, size_t count, rf_variogram variogram,
              rf_residual_layer *layer);

#endif
