/* The search of one transmitter's links. Opening it does what they share: it walks the tree, and lights the
 * wedges. Then each link gets the rest of its paths, in any order and on any thread. */
#ifndef RF_PATHS_EXACT_TRANSMITTER_H
#define RF_PATHS_EXACT_TRANSMITTER_H

#include "paths/exact/scheme.h"
#include "paths/modelled/surroundings.h"
#include "paths/search/store.h"
#include "paths/wedge/far_wedges.h"

typedef struct {
    const rf_space *space;
    const rf_link_span *links;
    const uint32_t *link; /* its members among those */
    size_t count;
    const rf_store *found_mirrors; /* by link of the span, for RF_MIRRORS_ALREADY_FOUND; or NULL */

    bool stores_mirrors; /* whether they are to be in `mirrors`, even where trial would be cheaper */
    rf_search_scheme scheme;
    rf_tree *tree;
    rf_tree *their_tree[RF_FEW_RECEIVERS]; /* for RF_WEDGES_FOR_FEW */
    rf_lit_wedges their_wedges[RF_FEW_RECEIVERS];
    double *floor;    /* of each member, if the scheme prunes trees */
    rf_store mirrors; /* by member */
    rf_lit_wedges wedges;
    rf_far_wedges in_view; /* of those, what its receivers aim at */
    rf_segment_index segments;
    rf_surroundings around; /* as each worker starts */
} rf_transmitter_search;

/* Set the first six members, and zero the rest. */
void rf_transmitter_open(rf_transmitter_search *search);
void rf_transmitter_close(rf_transmitter_search *search);

/* One thread's scratch space. Its finder holds the latest link's paths. */
typedef struct {
    const rf_transmitter_search *search;
    rf_finder finder;
    rf_surroundings around;
    uint32_t occluder;
} rf_link_worker;

rf_link_worker rf_link_worker_for(const rf_transmitter_search *search);
void rf_link_worker_free(rf_link_worker *worker);

/* Adds the paths that a store has for one of its links. */
void rf_keep_stored(rf_finder *finder, const rf_store *store, size_t link);

/* Starts a link with the paths that cost least: the straight one, those over the roofs, and the reflections.
 */
void rf_find_main_paths(rf_link_worker *worker, size_t member);

/* Then adds those that need the receiver's own view: over wedges, off walls after the roofs, and scattered.
 */
void rf_find_side_paths(rf_link_worker *worker, size_t member);

/* That in two steps, for a caller with paths of its own to add. None may come after the draws. */
void rf_look_to_the_sides(rf_link_worker *worker, size_t member);
void rf_draw_scattered_paths(rf_link_worker *worker);

#endif
