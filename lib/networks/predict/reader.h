/* Gathers the predictions of any number of streams into one job, and checks that none is cut or at odds with
 * the others. See formats/prediction.md. */
#ifndef RF_NETWORKS_PREDICT_READER_H
#define RF_NETWORKS_PREDICT_READER_H

#include "files/stream/item.h"
#include "networks/predict/job.h"

/* A sector, and the data set that it came from. */
typedef struct {
    size_t set, place; /* the latter among the sectors as they were read */
    uint64_t number;
} rf_read_sector;

/* Set `job`, which is empty, and zero the rest. */
typedef struct {
    rf_prediction_job *job;
    RF_VEC(uint64_t) set; /* for each data set, what its shards share; or 0 */
    RF_VEC(rf_read_sector) sector;
    struct {
        uint64_t set;
        rf_scene *scene;
        bool has_job;
        size_t receivers;
        rf_receiver_range range;
        rf_receiver_list list;
        RF_VEC(size_t) next; /* for each of the job's masts, the receiver that is due from this stream */
    } stream;                /* the one that is being read */
} rf_prediction_reader;

/* For every item of the input, in order. It passes over batches. */
bool rf_reader_take(rf_prediction_reader *reader, const rf_item *item, rf_error *err);
/* After the last. Puts the sectors in order. Unless `partial`, each mast must have all of the receivers. */
bool rf_reader_finish(rf_prediction_reader *reader, bool partial, rf_error *err);
void rf_prediction_reader_free(rf_prediction_reader *reader);

/* Fails unless two scenes are the same, but for their sites. */
bool rf_check_same_town(const rf_scene *known, const rf_scene *scene, rf_error *err);

#endif
