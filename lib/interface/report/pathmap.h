/* What pathmap does. */
#ifndef RF_INTERFACE_REPORT_PATHMAP_H
#define RF_INTERFACE_REPORT_PATHMAP_H

#include "interface/report/job_input.h"

/* A shard's strip of a grid, or of a list. A count of 0 is all of it. */
bool rf_strip_of(const rf_receiver_list *receivers, rf_shard_choice shard, rf_receiver_range *strip,
                 rf_error *err);

/* Writes a job's stream, and traces the masts that have no prediction. It `keeps` those, or else uses all up.
 */
bool rf_save_job(rf_prediction_job *job, const rf_header *header, rf_receiver_range strip, bool keeps,
                 const char *path, rf_error *err);

bool rf_pathmap(const rf_io *io, const rf_job_options *options, rf_shard_choice shard, rf_error *err);

#endif
