/* The steps of a map, for the calls of the C interface that make one. */
#ifndef RF_INTERFACE_API_MAPS_H
#define RF_INTERFACE_API_MAPS_H

#include "interface/api/links.h"
#include "networks/predict/job.h"

/* To be closed even on failure. */
bool rf_grid_links_open(rf_call_links *links, const rf_call *call, rf_tracer *tracer, const double *tx,
                        size_t transmitters);
/* Their masts and receivers, with no link made. The job starts empty, and is to be freed even on failure. */
bool rf_job_of_call(const rf_call *call, rf_call_links *links, rf_prediction_job *job);

/* Finds out before long work whether the call's files can be written. */
bool rf_check_map_outputs(const rf_call *call, const rf_scene *scene, const rf_grid *grid);
/* Gives a result the arrays of its map, and writes those files. */
bool rf_finish_map(const rf_call *call, rf_result *result);

#endif
