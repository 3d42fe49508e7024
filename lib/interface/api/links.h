/* A call's antennas as links. */
#ifndef RF_INTERFACE_API_LINKS_H
#define RF_INTERFACE_API_LINKS_H

#include "interface/api/options.h"
#include "interface/api/tracer.h"
#include "interface/stage/generate.h"

/* A call's links, as the input of one of the tools' stages. Zero it; it must not move. */
typedef struct {
    rf_request request;
    rf_link_layout layout;
    rf_io io;
} rf_call_links;

/* The antennas that a caller gave, with three numbers each. */
typedef struct {
    const double *tx, *rx;
    size_t transmitters, receivers;
    bool on_grid;
} rf_given_antennas;

/* To be closed even on failure. */
bool rf_call_links_open(rf_call_links *links, const rf_call *call, rf_tracer *tracer,
                        rf_given_antennas given);
void rf_call_links_close(rf_call_links *links);

/* With no input yet. */
rf_io rf_call_io(const rf_call *call);

#endif
