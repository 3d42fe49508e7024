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
    char decimal; /* '.', ',' or 0 to go by the file */
    rf_site_conventions conventions;
    const rf_site_table
        *earlier; /* whose patterns serve, by their names, where their files are gone; or NULL */
} rf_site_reading;

/* Fills an empty table, for a scene whose geometry is final. It is to be freed even on failure. */
bool rf_parse_sites(rf_site_table *table, rf_scene *scene, rf_source_file *source, rf_site_reading how,
                    rf_site_index *index, rf_error *err);
/* Likewise from a file. `index` may be NULL. */
bool rf_read_sites(rf_site_table *table, rf_scene *scene, const char *path, rf_site_reading how,
                   rf_site_index *index, rf_error *err);

/* The file beside a table that its name for a pattern stands for, or NULL. The caller frees it. */
char *rf_find_pattern_file(const char *table, const char *name);

/* Degrees anticlockwise from +x, which is 90 but for the convergence of the meridians. */
double rf_true_north(const rf_scene *scene, rf_v3 at);

/* Degrees clockwise from true north, from 0 up to 360. */
double rf_site_azimuth(const rf_scene *scene, const rf_site *site);

/* By a name or cell identity, or failing that by a PCI. RF_ABSENT or RF_SEVERAL_SITES if not just one fits.
 */
uint32_t rf_find_site(const rf_site_index *index, const char *name, const char *pci);
void rf_site_index_free(rf_site_index *index);

#endif
