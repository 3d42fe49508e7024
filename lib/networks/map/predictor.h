/* Gives masts their predictions: estimated, or link by link. */
#ifndef RF_NETWORKS_MAP_PREDICTOR_H
#define RF_NETWORKS_MAP_PREDICTOR_H

#include "networks/predict/job.h"

typedef struct {
    rf_prediction_job *job;
    rf_receiver_range range;
    rf_tree_cache *tree_cache; /* may be NULL */
    bool keeps;                /* whether what is traced stays in the job once it has been taken */
    bool (*take)(void *context, size_t mast, rf_error *err); /* may be NULL */
    void *context;
} rf_predictor;

/* Hands each mast that some sectors stand on to `take`, once, and traces those that have no prediction. They
 * come by their frequencies, and then in the order of their first sectors. */
bool rf_predict_masts(const rf_predictor *predictor, const rf_sectors *sectors, rf_error *err);

#endif
