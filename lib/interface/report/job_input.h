/* Gathers a job from a stage's input, which may hold predictions, bare links, or both. */
#ifndef RF_INTERFACE_REPORT_JOB_INPUT_H
#define RF_INTERFACE_REPORT_JOB_INPUT_H

#include "interface/options/job.h"
#include "interface/stage/io.h"
#include "networks/predict/link_matrix.h"
#include "networks/predict/reader.h"

/* It must not move once it is open. */
typedef struct {
    rf_prediction_job job;
    rf_prediction_reader reader;
    rf_link_matrix links;
    rf_header header; /* the first */
    size_t streams;
    uint64_t grid_scene; /* the hash of this stream's first scene with a grid; or 0 */
} rf_job_input;

void rf_job_input_open(rf_job_input *input);
/* For each stage's job in order. It takes all but the batches. */
bool rf_job_input_take(rf_job_input *input, const rf_job *job, rf_error *err);

static inline bool rf_has_predictions(const rf_job_input *input) {
    return input->reader.sector.n > 0;
}

/* After the last: joins the links to the job, and applies the options. Predictions that these outdate are
 * dropped, with a warning unless they are `unwanted`. */
bool rf_job_input_settle(rf_job_input *input, const rf_io *io, const rf_job_options *options, bool unwanted,
                         rf_error *err);

/* Fails for a search of hours, and warns of rules that do not suit the masts, as is done for links that are
 * read. */
bool rf_judge_job(const rf_prediction_job *job, const rf_io *io, rf_error *err);

/* All of that, for an input whose links are all to be predicted. */
bool rf_read_job(rf_job_input *input, const rf_io *io, const rf_job_options *options, rf_error *err);
void rf_job_input_close(rf_job_input *input);

#endif
