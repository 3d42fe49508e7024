/* Transmitters' records from a table of sites. */
#ifndef RF_FILES_IMPORT_SITES_FILE_H
#define RF_FILES_IMPORT_SITES_FILE_H

#include "files/import/source.h"

#define RF_SEVERAL_SITES (RF_ABSENT - 1)

/* The sites by the names and cell identities that other tables call them by. Empty when zeroed. */
typedef struct {
    rf_table keys;
    rf_indices site;
} rf_site_index;

typedef struct {
    char decimal;       /* '.', ',' or 0 to go by the file */
    bool on_roofs;      /* whether a height is counted from the roof where there is one */
    bool anticlockwise; /* whether the horizontal angles of MSI files run that way */
} rf_site_conventions;

/* Adds the records to a scene whose geometry is final. */
bool rf_parse_sites(rf_scene *scene, rf_source_file *source, rf_site_conventions conventions,
                    rf_site_index *index, rf_error *err);

/* By a name or cell identity, or failing that by a PCI. RF_ABSENT or RF_SEVERAL_SITES if not just one fits.
 */
uint32_t rf_find_site(const rf_site_index *index, const char *name, const char *pci);
void rf_site_index_free(rf_site_index *index);

#endif
