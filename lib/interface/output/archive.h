/* Zip archives that appear whole or not at all. Equal contents give equal files. */
#ifndef RF_INTERFACE_OUTPUT_ARCHIVE_H
#define RF_INTERFACE_OUTPUT_ARCHIVE_H

#include "core/error.h"

#include <zip.h>

zip_t *rf_archive_open(const char *path, rf_error *err);
/* Takes over the source, which may be NULL after a failure to make it. */
bool rf_archive_add(zip_t *archive, const char *name, zip_source_t *source, rf_error *err);
/* Writes it if `keep`, and returns whether it did. NULL may be closed. */
bool rf_archive_close(zip_t *archive, const char *path, bool keep, rf_error *err);

#endif
