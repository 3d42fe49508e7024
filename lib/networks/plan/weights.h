/* How much each receiver counts in a plan. */
#ifndef RF_NETWORKS_PLAN_WEIGHTS_H
#define RF_NETWORKS_PLAN_WEIGHTS_H

#include "networks/predict/job.h"

/* Those that are given multiply. */
typedef struct {
    const char *traffic, *zones; /* files; each may be NULL */
    bool floor_area;
} rf_weighting;

/* One for each receiver, with a mean of 1 or all 0; or NULL on failure. The caller frees them. */
float *rf_weigh_receivers(rf_prediction_job *job, const rf_weighting *by, rf_error *err);

#endif
