/* Scenes from users' files. */
#ifndef RF_FILES_IMPORT_LOAD_H
#define RF_FILES_IMPORT_LOAD_H

#include "files/import/source.h"

/* Reads files of any kind as one scene, in one frame, and calls rf_scene_finish. */
rf_scene *rf_scene_load(const char *const *paths, size_t count, const rf_load_options *options,
                        rf_error *err);
/* Whether a file's name says that it is one of those. */
bool rf_is_scene_file(const char *path);

/* Turns, scales, crops and cleans a new scene, and settles its materials and roles. `warn` allows warnings.
 */
bool rf_scene_finish(rf_scene *scene, const rf_load_options *options, bool warn, rf_error *err);
/* Applies --material rules, and if `warn`, warns of those that match nothing. */
bool rf_scene_map_materials(rf_scene *scene, const char *const *rules, size_t count, bool warn,
                            rf_error *err);

#endif
