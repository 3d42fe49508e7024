/* What is known of the wedges that the other end of a link lights. A path over one wedge needs one of
 * them. */
#ifndef RF_PATHS_WEDGE_FAR_WEDGES_H
#define RF_PATHS_WEDGE_FAR_WEDGES_H

#include "paths/wedge/lit_wedges.h"

/* From the wedges of `count` antennas: all that they light if `complete`, or else at least those in view. */
rf_far_wedges rf_far_wedges_of(const rf_space *space, const rf_lit_wedges *each, size_t count, bool complete);
void rf_far_wedges_free(rf_far_wedges *far);

#endif
