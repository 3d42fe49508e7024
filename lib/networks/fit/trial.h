/* A whole fit, and its errors on blocks of space that it was not fitted to. */
#ifndef RF_NETWORKS_FIT_TRIAL_H
#define RF_NETWORKS_FIT_TRIAL_H

#include "networks/fit/model.h"

#define RF_FOLDS 5

/* The three models; then the tuned one with its residuals, and the distance law with its own. */
enum { RF_KRIGED = RF_DISTANCE_LAW + 1, RF_KRIGED_LAW, RF_PREDICTIONS };

typedef struct {
    rf_fitted tuned, law;
    RF_VEC(rf_residual_layer) layer;
    size_t blocks;
    double *held_out[RF_PREDICTIONS]; /* for each sample, from the folds that it is not in */
} rf_trial;

/* The caller may take the layers, and then leaves their count at zero. */
void rf_trial_run(const rf_drive_test *drive_test, rf_trial *trial);
void rf_trial_free(rf_trial *trial);

#endif
