/* What covmap does. */
#ifndef RF_INTERFACE_REPORT_COVMAP_H
#define RF_INTERFACE_REPORT_COVMAP_H

#include "interface/options/option.h"
#include "interface/output/map_result.h"
#include "interface/stage/io.h"

typedef struct {
    rf_radio *radio;
    bool needs_frequency, lacked_frequency; /* for some option; and whether that was why it failed */
    rf_coverage_options coverage;
    const char *const *output; /* see interface/output/map_formats.h */
    size_t outputs;
    bool asks_indoors;   /* of each cell; rf_covmap sets it by the outputs */
    const char *truth;   /* a stream, or an .npy of gains; may be NULL */
    const char *servers; /* a table with a row for each transmitter; may be NULL */
    const rf_map_style *style;
    rf_shard_choice shard;  /* a count of 0 is the whole map */
    size_t preview_columns; /* 0 for no preview */
} rf_covmap_request;

bool rf_covmap(const rf_io *io, rf_covmap_request *request, rf_error *err);

/* Its first half. The map needs its options, and is to be freed even on failure. */
bool rf_read_map(const rf_io *io, rf_covmap_request *request, rf_coverage *map, rf_error *err);
void rf_warn_if_empty(const rf_coverage *map);

/* Its second half: writes the request's files. */
bool rf_write_map_files(const rf_covmap_request *request, const rf_map_result *result, rf_error *err);

#endif
