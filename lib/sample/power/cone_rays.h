/* The polygons that a lit wedge lights, found by rays on its Keller cones. A polygon that no ray meets takes
 * little of the wedge's power. The list that is sure to have them all is many times as long, and is in
 * wedge/wedge_view.h. */
#ifndef RF_SAMPLE_POWER_CONE_RAYS_H
#define RF_SAMPLE_POWER_CONE_RAYS_H

#include "wedge/lit_wedges.h"

#define RF_RAYS_A_BEAM 24 /* that take as long as expanding a narrow beam does */

/* Replaces `out`. Half of the rays start at `favoured`, a point of the edge, and the rest all along the lit
 * part. */
void rf_polygons_on_cones(const rf_space *space, const rf_lit_wedge *lit, rf_v3 favoured, int rays,
                          rf_indices *out);

#endif
