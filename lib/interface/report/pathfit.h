/* What pathfit does. */
#ifndef RF_INTERFACE_REPORT_PATHFIT_H
#define RF_INTERFACE_REPORT_PATHFIT_H

#include "interface/stage/io.h"

typedef struct {
    rf_radio *radio;
    const char *table;
    char decimal;
    const char *const *output; /* .json, .png or .csv */
    size_t outputs;
    rf_bytes *report;  /* if not NULL, gets the report */
    const char *audit; /* the table of sites to write; may be NULL */
    bool audits_widths;
} rf_pathfit_request;

/* Otherwise the report goes to standard output. */
bool rf_pathfit(const rf_io *io, const rf_pathfit_request *request, rf_error *err);

#endif
