/* What pathcir does. */
#ifndef RF_INTERFACE_REPORT_PATHCIR_H
#define RF_INTERFACE_REPORT_PATHCIR_H

#include "interface/output/channel_arrays.h"
#include "interface/stage/io.h"
#include "physics/gradient/held.h"

typedef struct {
    rf_radio *radio;
    const char *const
        *output; /* .npz, .png or .glb; anything else is the paths as CSV, and "-" standard output */
    size_t outputs;
    const char *summary;  /* the links as CSV; may be NULL */
    const char *deepmimo; /* a folder; may be NULL */
    bool has_link;        /* otherwise a picture shows the first link that has a path */
    uint64_t link;
    rf_sampling sampling;
    rf_columns *arrays;  /* if not NULL, gets those of an .npz file */
    rf_scene **scene;    /* and this a reference to the last scene */
    const char *profile; /* a picture of the link from the side; may be NULL */
    rf_held *held;       /* if not NULL, gets the paths, if they are of one scene and one search */
} rf_pathcir_request;

bool rf_pathcir(const rf_io *io, const rf_pathcir_request *request, rf_error *err);

#endif
