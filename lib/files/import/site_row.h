/* A site's row as the user wrote it, so that a table can be written again with all of its columns. */
#ifndef RF_FILES_IMPORT_SITE_ROW_H
#define RF_FILES_IMPORT_SITE_ROW_H

#include "files/import/link_table.h"

/* The row that is being read, for rf_site.row. Its numbers get decimal points, and its headings their units.
 * The caller frees it. */
char *rf_site_row(const rf_link_table *table);

#endif
