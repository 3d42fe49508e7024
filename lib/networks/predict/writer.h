/* Writes a job and its predictions as a stream. See formats/prediction.md. */
#ifndef RF_NETWORKS_PREDICT_WRITER_H
#define RF_NETWORKS_PREDICT_WRITER_H

#include "core/file.h"
#include "files/stream/item.h"
#include "networks/predict/job.h"

/* The header, the scene, the job and its receivers. Each mast of the job's sectors must follow, with its
 * predictions for `range`. */
bool rf_write_job(rf_output *out, const rf_header *header, const rf_prediction_job *job,
                  rf_receiver_range range, rf_error *err);
bool rf_write_mast(rf_output *out, const rf_mast_prediction *mast, rf_error *err);
bool rf_write_end(rf_output *out, rf_error *err);

#endif
