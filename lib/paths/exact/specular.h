/* Paths that only reflect and cross walls: one antenna's tree is walked once for all the antennas at the
 * other end. */
#ifndef RF_PATHS_EXACT_SPECULAR_H
#define RF_PATHS_EXACT_SPECULAR_H

#include "paths/search/space.h"
#include "paths/search/store.h"

typedef struct {
    size_t count;
    const rf_v3 *point;
    const uint32_t *link; /* under which each one's paths are stored; NULL for its own index */
    const double *floor;  /* the least power of use to each; NULL for none */
    const rf_children
        *view;     /* if there is one target, what it sees; or NULL. It spares the tree its last level. */
    bool transmit; /* whether these are the transmitters, and the tree is a receiver's */
    rf_children *first_beams; /* the children of the tree's root, if the caller has them; or NULL */
} rf_targets;

/* Stores every valid path but the straight one, some perhaps twice. */
void rf_find_specular(const rf_space *space, rf_tree *tree, const rf_targets *targets, rf_store *store);

#endif
