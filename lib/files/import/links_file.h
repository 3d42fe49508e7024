/* Links from a table. */
#ifndef RF_FILES_IMPORT_LINKS_FILE_H
#define RF_FILES_IMPORT_LINKS_FILE_H

#include "files/import/sites_file.h"

/* One row. Its transmitter is RF_ABSENT if the row is left out, and keeps only its number. */
typedef struct {
    rf_v3 tx, rx;
    uint32_t transmitter;
} rf_listed_link;

typedef struct {
    rf_v3 turn, velocity; /* degrees of yaw, pitch and roll; metres a second */
} rf_receiver_motion;

/* Empty when zeroed. */
typedef struct {
    RF_VEC(rf_listed_link) row;
    RF_VEC(rf_receiver_motion) motion; /* for each row, if the table has either */
    bool has_turns, has_velocities;
    bool at_sites; /* whether the transmitters stand where the scene's sites do */
    bool unpaired; /* whether the rows are receivers alone, for every site */
} rf_links;

/* What a table of receivers alone leaves out. */
typedef struct {
    const rf_v3 *tx;            /* NULL if the table or the scene's sites must have it */
    const double *height;       /* of the receivers; NULL if the table must have it */
    const rf_site_index *sites; /* may be NULL */
} rf_link_defaults;

/* `decimal` is '.', ',' or 0 to go by the file. The scene gives meaning to latitudes and longitudes. */
bool rf_parse_links(rf_links *links, rf_source_file *source, char decimal, const rf_scene *scene,
                    rf_link_defaults defaults, rf_error *err);
void rf_links_free(rf_links *links);

#endif
