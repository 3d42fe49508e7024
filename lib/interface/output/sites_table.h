/* Writes a table of sites that --sites reads again, with the user's own columns, units and order. */
#ifndef RF_INTERFACE_OUTPUT_SITES_TABLE_H
#define RF_INTERFACE_OUTPUT_SITES_TABLE_H

#include "scene/model/scene.h"

/* Brings a site's row up to date with all that has changed since it was `before`. One with no row gets one.
 */
void rf_site_record_changes(rf_scene *scene, const rf_site_table *table, rf_site *site,
                            const rf_site *before);
/* For a copy of a site: blanks its identities, and the user's own columns. */
void rf_site_forget_identity(rf_site *site);
/* Sets a cell, under a heading that is added if it is new. NaN leaves it blank. */
void rf_site_set_number(rf_site *site, const char *heading, double value, int decimals);
void rf_site_set_text(rf_site *site, const char *heading, const char *text);

/* As CSV. */
void rf_put_sites(rf_scene *scene, const rf_site_table *table, rf_bytes *out);
bool rf_write_sites(rf_scene *scene, const rf_site_table *table, const char *path, rf_error *err);

#endif
