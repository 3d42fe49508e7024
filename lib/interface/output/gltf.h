/* The scene, the antennas and the paths as binary glTF 2.0. Paths are thin rods, since viewers draw lines in
 * their own ways or not at all. */
#ifndef RF_INTERFACE_OUTPUT_GLTF_H
#define RF_INTERFACE_OUTPUT_GLTF_H

#include "interface/output/spool.h"

/* `link` is the one to show, or NULL for all. */
bool rf_write_glb(rf_spool *spool, const rf_scene *scene, const uint64_t *link, const char *path,
                  rf_error *err);

#endif
