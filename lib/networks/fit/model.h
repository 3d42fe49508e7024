/* The few numbers of a calibration, by Levenberg and Marquardt's method. Errors follow Student's t, so that
 * outliers count for little, and each number has a normal prior. */
#ifndef RF_NETWORKS_FIT_MODEL_H
#define RF_NETWORKS_FIT_MODEL_H

#include "networks/fit/drive_test.h"

typedef enum {
    RF_UNTUNED,     /* the paths as they are, with the groups' offsets */
    RF_TUNED,       /* with every correction */
    RF_DISTANCE_LAW /* the clear path, with its own exponent */
} rf_model_kind;

/* In dB. Set the first two, and zero the rest. */
typedef struct {
    rf_model_kind kind;
    bool holds_antennas; /* whether all of their gain must count */
    double *factor;      /* for each of the drive test's */
    double *offset;      /* for each group */
    double slope;        /* the loss for each metre, or in the distance law for each decade */
    double floor;
    double distrust, more_antenna, more_foliage, more_entry; /* as in rf_calibration */
    unsigned freed; /* which of the numbers that must earn their place are fitted */
    double cost;
} rf_fitted;

/* Fits to the samples that are used; NULL uses all. */
void rf_fit_model(const rf_drive_test *drive_test, const bool *used, rf_fitted *model);
void rf_fitted_free(rf_fitted *model);

/* The ratio by which the model corrects each of a sample's terms. */
void rf_weigh_sample(const rf_drive_test *drive_test, const rf_fitted *model, const rf_sample *sample,
                     double *term_gain);

/* For each sample, with its group's offset; minus infinity where there is no signal. */
void rf_predict(const rf_drive_test *drive_test, const rf_fitted *model, double *predicted);

#endif
