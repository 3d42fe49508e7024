/* Where the two trees of a link meet: the paths that each expansion completes. */
#ifndef RF_SAMPLE_POWER_MEETING_H
#define RF_SAMPLE_POWER_MEETING_H

#include "sample/power/link_tree.h"
#include "sample/power/pair_filter.h"
#include "sample/power/tally.h"

/* Set the first three, and zero the rest. */
typedef struct {
    rf_link_tree *tree;
    rf_finder *finder;
    bool weighted; /* whether each path is to stand for 1 / the chance that its own states were expanded */
    rf_power_tally found;
    rf_pair_filter far_wedges[RF_MAX_ORDER]; /* by depth */
    size_t near_paired, far_paired, surveys_paired;
    rf_indices passed;
} rf_meeting;

/* Expands a state, and adds the paths with at most one wedge that needed only that. Returns as rf_link_expand
 * does. */
const rf_children *rf_meeting_expand(rf_meeting *meeting, uint32_t state);

/* Adds those with two wedges, for all the states that were expanded since the last call. Those with a mirror
 * between the wedges wait until there are many. */
void rf_meeting_pair(rf_meeting *meeting);
/* Adds the paths that still wait. */
void rf_meeting_finish(rf_meeting *meeting);
void rf_meeting_free(rf_meeting *meeting);

#endif
