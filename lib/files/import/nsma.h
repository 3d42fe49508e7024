/* Measured antenna patterns in NSMA's format WG16.99.050, which is also TIA/EIA-804-B and .adf. */
#ifndef RF_FILES_IMPORT_NSMA_H
#define RF_FILES_IMPORT_NSMA_H

#include "scene/model/site.h"

/* The text is cut up in place. */
bool rf_parse_nsma(char *text, const char *name, rf_cuts *cuts, rf_error *err);

#endif
