/* The map that covmap --against compares with. */
#ifndef RF_INTERFACE_REPORT_AGAINST_H
#define RF_INTERFACE_REPORT_AGAINST_H

#include "interface/output/map_result.h"
#include "interface/report/map_input.h"

/* Each has an item for each cell, or is NULL; see rf_map_result. The caller frees them. */
typedef struct {
    double *gain;
    float *shown;
    rf_coverage map; /* empty for an .npy file */
} rf_other_map;

/* Fills the arrays from a map of the same cells. */
void rf_take_other_map(const rf_coverage *before, const rf_map_result *result, rf_other_map *other);

/* From a stream, which is mapped with the same options but for --sites; or from an .npy file. */
bool rf_read_other_map(const rf_io *io, const rf_map_request *request, const char *path,
                       const rf_map_result *result, rf_other_map *other, rf_error *err);

#endif
