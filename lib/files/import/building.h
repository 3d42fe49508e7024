/* Single buildings, from floor plans and IFC models: alone, or in their town. */
#ifndef RF_FILES_IMPORT_BUILDING_H
#define RF_FILES_IMPORT_BUILDING_H

#include "files/import/source.h"

/* `is_alone` says that no other file of vectors or meshes comes with it. */
bool rf_is_building_file(const char *path, const rf_load_options *options, bool is_alone);

/* Takes over the town, which is not yet finished, or NULL. Returns it with the building, in
 * place of any that stood there. */
rf_scene *rf_add_building_file(rf_scene *town, const char *path, const rf_load_options *options,
                               rf_error *err);

#endif
