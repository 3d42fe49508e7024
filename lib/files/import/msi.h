/* Measured antenna patterns in the MSI Planet format. */
#ifndef RF_FILES_IMPORT_MSI_H
#define RF_FILES_IMPORT_MSI_H

#include "core/memory.h"
#include "physics/radio/antenna.h"

#define RF_MAX_MSI_BYTES (4u << 20)
#define RF_MAX_MSI_ROWS 36000 /* of one cut */

bool rf_read_msi(const char *path, rf_cuts *cuts, rf_error *err);
/* The text is decoded and cut up in place. */
bool rf_parse_msi(rf_bytes *text, const char *name, rf_cuts *cuts, rf_error *err);

#endif
