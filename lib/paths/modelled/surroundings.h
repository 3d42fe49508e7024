/* The paths that a receiver finds by looking around it once: rooftop legs, scattering, and diffraction at
 * wedges that both antennas see. */
#ifndef RF_PATHS_MODELLED_SURROUNDINGS_H
#define RF_PATHS_MODELLED_SURROUNDINGS_H

#include "paths/modelled/scatter.h"
#include "paths/wedge/wedge_pairs.h"

/* What a receiver has seen, which is the same for every transmitter. Empty when zeroed; free `wall.at` when
 * done. */
typedef struct {
    rf_v3 at;
    bool has_sky, indoors;
    bool has_walls, enclosed;
    rf_indices wall; /* nearest first, and then the first that is too far, or RF_ABSENT */
    float passed;    /* as in rf_sight */
} rf_visible_walls;

typedef struct {
    bool over_roofs;
    rf_lighting *lighting;          /* NULL if nothing scatters */
    const rf_segment_index *wedges; /* NULL if those are found another way */

    bool indoors, has_profile; /* of the latest receiver */
    rf_visible_walls visible;
    rf_sky_memory sky;
    rf_screens screens;
    rf_sight sight;
    rf_gather gather;
    rf_leaves leaves;
    rf_occluders occluders;
} rf_surroundings;

/* For the receivers of one transmitter, whose tree is needed if the rules scatter. Copy it for each
 * thread. */
rf_surroundings rf_surroundings_of(const rf_space *space, rf_tree *tree, rf_v3 tx);

/* Adds the rooftop path that stands in for a line of sight. */
void rf_look_ahead(rf_surroundings *around, rf_finder *finder, bool hidden);
/* Then the one that bounces off the ground under the receiver. */
void rf_look_down(rf_surroundings *around, rf_finder *finder);

/* Then adds the rest, but for scattered paths, which rf_gather_draw adds last of all. */
void rf_look_around(rf_surroundings *around, rf_finder *finder);
void rf_surroundings_free(rf_surroundings *around);

#endif
