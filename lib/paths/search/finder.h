/* One link at a time: the paths found so far, their fields, and the power under which no more are wanted. */
#ifndef RF_PATHS_SEARCH_FINDER_H
#define RF_PATHS_SEARCH_FINDER_H

#include "paths/search/floor.h"
#include "paths/search/sink.h"
#include "paths/search/space.h"
#include "physics/path/list.h"
#include "physics/path/pierce.h"

/* An edge within a Fresnel zone or two of the straight line. */
typedef struct {
    const rf_edge *edge;
    rf_v3 point;
} rf_grazed_edge;

/* Set `space`, and zero the rest. */
typedef struct {
    const rf_space *space;
    /* If these are set, a rooftop path gives way at once to any exact twin that they allow, whether or not
     * the wedges are searched later. */
    const rf_rules *twin_rules;
    /* If this is set, legs over the roofs take their profiles from the transmitter's fan. Their points are
     * then only near their edges, so such paths are for a map's estimate alone. */
    rf_fan *fan;
    bool is_turned; /* whether fields are worked out from the receiver; see paths/exact/turned.h */
    uint64_t number;
    rf_path_list paths;
    RF_VEC(rf_transfer) transfer;
    rf_running_floor running_floor;
    double floor;
    size_t settled; /* the paths after these are passed on as they stand */

    rf_ends_list antennas;
    RF_VEC(rf_grazed_edge) grazed;
    rf_crossings walls;
    RF_VEC(rf_path) view;
    RF_VEC(rf_transfer) view_transfer;
    rf_indices original;
} rf_finder;

void rf_finder_start(rf_finder *finder, uint64_t number, rf_v3 tx, rf_v3 rx);
/* Likewise, with the antennas that the span names. */
void rf_finder_start_link(rf_finder *finder, const rf_link_span *links, size_t link);
void rf_finder_free(rf_finder *finder);

/* Adds a valid path, whose antennas need not be set. `wedge` is as for rf_path_transfer. */
void rf_finder_keep(rf_finder *finder, rf_path path, const rf_wedge *wedge);
/* Adds the path with these reflections and diffractions, if there is one. */
bool rf_finder_try(rf_finder *finder, rf_route *route);

/* Adds the straight path, through walls if the rules allow it. Returns whether the antennas are hidden from
 * each other. *occluder is as for rf_is_cut_off. */
bool rf_finder_try_straight(rf_finder *finder, uint32_t *occluder);
/* Takes back the latest path, which has a transfer. The floor stays. */
void rf_finder_undo(rf_finder *finder);

/* A finder for another thread's share of the link, and its way back, which frees it. */
rf_finder rf_finder_branch(const rf_finder *finder);
void rf_finder_merge(rf_finder *finder, rf_finder *branch);

/* The paths that are added from now on are samples: none is a repeat, or left out for being faint. */
static inline void rf_finder_settle(rf_finder *finder) {
    finder->settled = finder->paths.entry.n;
}

/* The paths in order, without the faint ones, and without repeats unless they are wanted. */
rf_found rf_finder_finish(rf_finder *finder, size_t link, bool repeats);

#endif
