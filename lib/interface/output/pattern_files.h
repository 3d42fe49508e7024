/* A table of sites names its patterns' files, so one that is written to another folder needs them there. */
#ifndef RF_INTERFACE_OUTPUT_PATTERN_FILES_H
#define RF_INTERFACE_OUTPUT_PATTERN_FILES_H

#include "scene/model/site.h"

/* Writes, as MSI files, those that are not beside the table. It replaces no file, and only warns if it fails.
 */
void rf_write_patterns_beside(const rf_site_table *table, const char *path);

#endif
