/* What netplan does. */
#ifndef RF_INTERFACE_REPORT_NETPLAN_H
#define RF_INTERFACE_REPORT_NETPLAN_H

#include "interface/options/plan.h"
#include "interface/output/plan_output.h"
#include "interface/report/job_input.h"

#define RF_PLAN_SUFFIXES ".csv .png .html .kmz .tif .tiff .npy"

/* Everything is borrowed. */
typedef struct {
    const rf_plan_options *options;
    const rf_map_options *map;
    const rf_radio *radio;
    const rf_texts *outputs; /* a .csv or - is the table of sites; any other is a map */
} rf_plan_request;

/* Empty when zeroed. */
typedef struct {
    rf_plan plan;
    rf_bytes table, report;
} rf_planned;

/* Plans, and writes the files. The result is to be freed even on failure. */
bool rf_plan_and_write(const rf_plan_request *request, rf_network_request network, rf_planned *out,
                       rf_error *err);
void rf_planned_free(rf_planned *planned);

/* The report goes to standard output, unless the table does; then it is left in `aside`. */
bool rf_netplan(const rf_io *io, const rf_job_options *job, const rf_plan_request *request, rf_bytes *aside,
                rf_error *err);

#endif
