/* Which states of a link's trees a path goes through. Each path has one line of them in each tree. */
#ifndef RF_LEARNING_SAMPLE_POWER_ANCESTRY_H
#define RF_LEARNING_SAMPLE_POWER_ANCESTRY_H

#include "learning/sample/power/link_tree.h"

/* The depth of the last state that a path needs in one antenna's tree. */
int rf_path_last_depth(const rf_link_tree *tree, const rf_path *path, int end);

/* Whether a path that goes through a state's parent goes through that state too. */
bool rf_path_takes(const rf_link_tree *tree, const rf_path *path, const rf_link_state *state);

/* Whether this is the last state that a path needs in its tree. Beams overlap a little, so a state can come
 * upon a path that is another's. */
bool rf_path_ends_at(const rf_link_tree *tree, const rf_path *path, uint32_t state);

#endif
