/* Where the two trees of a link meet: the paths that each expansion completes. */
#ifndef RF_LEARNING_SAMPLE_POWER_MEETING_H
#define RF_LEARNING_SAMPLE_POWER_MEETING_H

#include "learning/sample/power/hearing.h"
#include "learning/sample/power/link_tree.h"
#include "learning/sample/power/pair_filter.h"
#include "learning/sample/power/tally.h"
#include "paths/wedge/lobes.h"

/* Set those before `found`, and zero the rest. */
typedef struct {
    rf_link_tree *tree;
    rf_finder *finder;
    rf_hearing *hearing;
    int known_reflections; /* plain ones of up to this order have all been found already */
    bool weighted; /* whether each path is to stand for 1 / the chance that its own states were expanded */
    /* Unless it is 0, pairs of wedges are passed over if they are likely to bring less than this share of the
     * strongest path. */
    double faint_share;
    double faint; /* that power; it starts at what is known beforehand, and only rises */
    rf_power_tally found;
    rf_pair_filter far_wedges[RF_MAX_ORDER]; /* by depth */
    size_t near_paired, far_paired, mirror_searches_paired;
    rf_indices passed;
    rf_lobes_list lobes[2]; /* of the candidate wedges, if pairs are passed over */
    rf_floats reach[2];     /* of the mirror searches, likewise */
} rf_meeting;

/* Counts the finder's paths afresh. */
void rf_meeting_count_found(rf_meeting *meeting);
/* After its hearing has changed. */
void rf_meeting_hear_anew(rf_meeting *meeting);

/* Expands a state, and adds the paths with at most one wedge that needed only that. Returns as rf_link_expand
 * does. */
const rf_children *rf_meeting_expand(rf_meeting *meeting, uint32_t state);

/* In place of that, for an RF_SEEK_MIRRORS whose faint pairs are passed over. Its reach is as
 * paths/wedge/mirror_pairs.h has it. */
void rf_meeting_mirror_search(rf_meeting *meeting, uint32_t state, float reach);

/* Adds those with two wedges, for all the states that were expanded since the last call. Those with a mirror
 * between the wedges wait until there are many. */
void rf_meeting_pair(rf_meeting *meeting);
/* Adds the paths that still wait. */
void rf_meeting_finish(rf_meeting *meeting);
void rf_meeting_free(rf_meeting *meeting);

#endif
