/* What covmap does. */
#ifndef RF_INTERFACE_REPORT_COVMAP_H
#define RF_INTERFACE_REPORT_COVMAP_H

#include "interface/output/map_result.h"
#include "interface/report/map_input.h"

typedef struct {
    rf_map_request input; /* with the files to write; see interface/output/map_formats.h */
    rf_coverage_options coverage;
    const char *truth;   /* a stream, or an .npy; may be NULL */
    const char *servers; /* a table with a row for each transmitter; may be NULL */
    const rf_map_style *style;
    size_t preview_columns; /* 0 for no preview */
} rf_covmap_request;

bool rf_covmap(const rf_io *io, rf_covmap_request *request, rf_error *err);

/* Finds out before long work whether those that a style names can be used. */
bool rf_check_style_files(const rf_map_style *style, rf_error *err);
/* Its second half: writes the request's files, and appends a line for each zone. */
bool rf_write_map_files(const rf_covmap_request *request, const rf_map_result *result, rf_bytes *of_zones,
                        rf_error *err);

#endif
