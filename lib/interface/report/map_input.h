/* From a stage's input to a map. Under a preset, and wherever the input has predictions, the map is made from
 * those. Otherwise, and for --exact-cells, it adds up links one by one. */
#ifndef RF_INTERFACE_REPORT_MAP_INPUT_H
#define RF_INTERFACE_REPORT_MAP_INPUT_H

#include "interface/report/job_input.h"
#include "networks/map/coverage.h"

typedef struct {
    rf_radio *radio;
    rf_job_options options;
    bool needs_frequency, lacked_frequency; /* for some option; and whether that was why it failed */
    const char *const *output;              /* whose formats are checked as soon as can be */
    size_t outputs;
    bool asks_indoors;     /* of each cell */
    rf_shard_choice shard; /* a count of 0 is the whole map */
} rf_map_request;

/* The map needs its options, and is to be freed even on failure. */
bool rf_read_map(const rf_io *io, rf_map_request *request, rf_coverage *map, rf_error *err);

void rf_warn_of_spare_options(const rf_coverage *map, const rf_radio *radio);
void rf_warn_if_empty(const rf_coverage *map);

#endif
