/* Measured antenna patterns in the MSI Planet format. */
#ifndef RF_FILES_IMPORT_MSI_H
#define RF_FILES_IMPORT_MSI_H

#include "scene/model/site.h"

/* The text is cut up in place. */
bool rf_parse_msi(char *text, const char *name, rf_cuts *cuts, rf_error *err);

#endif
