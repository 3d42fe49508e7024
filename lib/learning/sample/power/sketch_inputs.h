/* The power network's last inputs: how a state lies in the other antenna's sketch. */
#ifndef RF_LEARNING_SAMPLE_POWER_SKETCH_INPUTS_H
#define RF_LEARNING_SAMPLE_POWER_SKETCH_INPUTS_H

#include "learning/sample/power/bundle.h"
#include "learning/sample/power/other_end.h"

/* Both write RF_POWER_INPUTS - RF_UNSKETCHED_INPUTS values over zeros. `hit` is where the bundle's ray ends.
 */
void rf_sketch_beam(const rf_link_tree *tree, const rf_link_state *state, const rf_bundle *bundle, rf_hit hit,
                    const rf_other_end *target, float *input);
void rf_sketch_wedge(const rf_link_tree *tree, const rf_link_state *state, const rf_bundle *bundle,
                     const rf_other_end *target, float *input);

#endif
