/* Paths over one wedge: what the two antennas light is joined on the edges, by Keller's law. */
#ifndef RF_PATHS_WEDGE_DIFFRACTION_H
#define RF_PATHS_WEDGE_DIFFRACTION_H

#include "paths/search/finder.h"
#include "paths/wedge/lit_wedges.h"

/* Both sides of a join. Side 0 is the transmitter's. */
typedef struct {
    const rf_lit_wedge *lit[2];
    const rf_image_source *source[2];
} rf_wedge_ends;

/* Adds the path, if there is one, over an edge that both sides light. */
void rf_join_once(rf_finder *finder, const rf_edge *edge, const rf_wedge_ends *ends);

/* Adds every such path. The transmitter's wedges are sorted. */
void rf_find_single(rf_finder *finder, const rf_lit_wedges *from_tx, const rf_lit_wedges *from_rx);

/* What the field at a wedge cannot pass. The offsets lead from it toward both antennas. */
double rf_wedge_bound(const rf_edge *edge, rf_v3 back, rf_v3 onward, const double length[2],
                      double wavenumber);

/* A route's start, up to its first wedge, and its end, from its last. False if a ray misses its surface. */
bool rf_route_to_wedge(rf_route *route, const rf_finder *finder, const rf_image_source *source,
                       const rf_edge *edge, rf_v3 point);
bool rf_route_from_wedge(rf_route *route, const rf_finder *finder, const rf_image_source *source,
                         rf_v3 point);

/* Adds the paths over both edges of a face that the straight line grazes, such as the top of a wall. With one
 * wedge alone each edge would take half of the field, and leave none. The paths over one wedge come first. */
void rf_find_grazing_pairs(rf_finder *finder);
/* Keeps a point that both antennas see for those, if it is near enough to the straight line. */
void rf_note_if_grazed(rf_finder *finder, const rf_edge *edge, rf_v3 point);
/* Whether the path over a point of an edge is under the finder's floor, and too far from the straight line
 * to be one of a grazing pair. For antennas that both see the point. */
bool rf_wedge_is_of_no_use(const rf_finder *finder, const rf_edge *edge, rf_v3 point);

#endif
