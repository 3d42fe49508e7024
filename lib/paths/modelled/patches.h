/* Rough surfaces in patches, as a transmitter lights them. A wall's are worked out when a receiver first sees
 * it. Level surfaces and far walls are many, so of them only those in the transmitter's view are lit, all at
 * once. Both are kept with the transmitter's tree. */
#ifndef RF_PATHS_MODELLED_PATCHES_H
#define RF_PATHS_MODELLED_PATCHES_H

#include "paths/modelled/patch_tree.h"
#include "paths/search/space.h"
#include "physics/environment/rooftop.h"

typedef struct rf_lighting rf_lighting;

/* It belongs to the tree. */
rf_lighting *rf_lighting_of(const rf_space *space, rf_tree *tree);

/* From any thread. */
const rf_patches *rf_wall_patches(rf_lighting *lighting, const rf_space *space, uint32_t panel);

typedef enum { RF_LEVEL_PATCHES, RF_WALL_PATCHES } rf_patch_set;

/* A tree for each of RF_DETAILS. From any thread. The first call lights the whole set. */
const rf_patch_tree *rf_patches_in_view(rf_lighting *lighting, const rf_space *space, rf_patch_set set);

/* The same for a caller who keeps them, given the source's beam on each surface. Returns their bytes. */
size_t rf_light_in_view(const rf_space *space, rf_v3 source, const rf_beam *const *in_view, rf_patch_set set,
                        rf_patch_tree tree[RF_DETAILS]);

#endif
