/* Scenes from users' files. */
#ifndef RF_FILES_IMPORT_LOAD_H
#define RF_FILES_IMPORT_LOAD_H

#include "files/gis/elevation.h"
#include "files/import/source.h"

/* Reads files of any kind as one scene, in one frame, and calls rf_scene_finish. */
rf_scene *rf_scene_load(const char *const *paths, size_t count, const rf_load_options *options,
                        rf_error *err);
/* Whether a file's name says that it is one of those. */
bool rf_is_scene_file(const char *path);

typedef RF_VEC(char *) rf_paths_list;

/* With what zip archives hold in their place. Empty when zeroed. */
typedef struct {
    rf_paths_list raster, other;
} rf_scene_files;

/* To be freed even on failure. */
bool rf_sort_scene_files(const char *const *paths, size_t count, rf_scene_files *files, rf_error *err);
void rf_scene_files_free(rf_scene_files *files);

static inline rf_elevation rf_rasters_among(const rf_scene_files *files, const rf_load_options *options) {
    return (rf_elevation){(const char *const *)files->raster.at, files->raster.n, options->terrain_unit};
}

/* Delivers the features of those that are maps, and that can be read a second time. */
bool rf_read_map_again(const rf_scene_files *files, const rf_source_file *into, rf_error *err);

/* Turns, scales, crops and cleans a new scene, and settles its materials and roles. `warn` allows warnings.
 */
bool rf_scene_finish(rf_scene *scene, const rf_load_options *options, bool warn, rf_error *err);
/* Applies --material rules, and if `warn`, warns of those that match nothing. */
bool rf_scene_map_materials(rf_scene *scene, const char *const *rules, size_t count, bool warn,
                            rf_error *err);

#endif
