/* The ground, woods and buildings round a scene, for antennas that stand outside it. What the scene had stays
 * as it was. */
#ifndef RF_FILES_IMPORT_SURROUNDINGS_H
#define RF_FILES_IMPORT_SURROUNDINGS_H

#include "files/import/load.h"

/* A scene's files and options, kept for reading more of them. Any thread may use it. */
typedef struct rf_sources rf_sources;

rf_sources *rf_sources_new(const char *const *paths, size_t count, const rf_load_options *options);
void rf_sources_free(rf_sources *sources); /* NULL is allowed */

/* A new reference to a scene whose ground reaches the points. That is the scene itself if its own does, or if
 * its files cannot give more. NULL on failure. */
rf_scene *rf_scene_reaching(rf_sources *sources, rf_scene *scene, const rf_v3 *point, size_t count,
                            rf_error *err);

/* For antennas beyond the ground of a scene that has hills. */
void rf_warn_of_antennas_outside(rf_scene *scene, const rf_v3 *point, size_t count);

#endif
