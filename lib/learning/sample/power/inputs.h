/* What the power network sees of a state. The frame is taken again at each step: every length is a ratio to
 * another or to the wavelength. Powers are shares of what the search has found. formats/model.md lists them.
 */
#ifndef RF_LEARNING_SAMPLE_POWER_INPUTS_H
#define RF_LEARNING_SAMPLE_POWER_INPUTS_H

#include "learning/nn/model.h"
#include "learning/sample/power/link_tree.h"
#include "learning/sample/power/other_end.h"

/* The network's outputs. Each is the logarithm of the state's flow over a level of power. It is fitted
 * through flow / (flow + level), so that the slight chance of a very strong path does not outweigh all
 * else. */
enum { RF_OVER_FOUND, RF_OVER_NOTABLE };

/* The two levels: the sum of the paths found so far, and the power of one that would be among the
 * strongest. */
typedef struct {
    double found, notable;
} rf_levels;

/* What a state has to do with power. The logarithms are natural. */
typedef struct {
    float carried;      /* the share that the walls so far have left */
    float log_estimate; /* of a path that would go straight on to the other antenna */
    float breadth;
} rf_state_estimate;

/* Set the first three, and zero the rest. */
typedef struct {
    const rf_link_tree *tree;
    size_t inputs;                      /* that the model takes */
    const rf_other_end *target[2];      /* borrowed: what the states of each tree aim at */
    RF_VEC(rf_state_estimate) prospect; /* for each state that has been described */
    rf_crossings walls;
} rf_input_builder;

void rf_input_builder_free(rf_input_builder *describer);

/* Writes the inputs, but for those that the levels give. Its parent is a root, or has been described. */
void rf_describe_state(rf_input_builder *describer, uint32_t state, float *input);

/* Likewise, from what the same state and target gave for another link. */
void rf_describe_again(rf_input_builder *describer, uint32_t state, rf_state_estimate estimate, float *input);

/* Likewise for an RF_SEEK_MIRRORS, from its parent's values in `input`. That spares sending the same rays
 * again. */
void rf_describe_mirror_search(rf_input_builder *describer, uint32_t state, float *input);

/* The levels as logarithms, beside that of the link's power in free space. */
typedef struct {
    float found, notable, free_space;
} rf_log_levels;

rf_log_levels rf_log_levels_of(rf_levels levels, double free_space);
void rf_set_levels(float *input, float log_estimate, rf_log_levels levels);

#endif
