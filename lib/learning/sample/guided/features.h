/* What the guided network sees of a state and a receiver. The frame is taken again at each bounce: every
 * input is a ratio or an angle between the image, the lit region and the receiver, so none changes when
 * the scene is moved, turned about z or scaled. formats/model.md lists them. */
#ifndef RF_LEARNING_SAMPLE_GUIDED_FEATURES_H
#define RF_LEARNING_SAMPLE_GUIDED_FEATURES_H

#include "learning/nn/model.h"
#include "paths/beam/tree.h"

/* A receiver, and how much room there is around it. */
typedef struct {
    rf_v3 at;
    double nearness; /* the mean of 1 / distance to the walls */
    double openness; /* the mean of distance / (distance + the link's length) */
} rf_target;

rf_target rf_target_of(const rf_tree *tree, rf_v3 rx);

typedef struct {
    /* Writes RF_GUIDED_INPUTS values for a state below the root. */
    void (*describe)(const rf_tree *tree, const rf_beam *beam, const rf_outline *outline,
                     const rf_target *target, bool covered, float *input);
    /* Replaces log flows by flows. */
    void (*exponentiate)(float *values, size_t count);
} rf_feature_kernels;

RF_ISA_DECLARE(rf_feature_kernels, rf_features);

/* The head that predicts paths `left` bounces further on. Past those trained, the last one serves. */
static inline int rf_head(const rf_model *model, int left) {
    return RF_MIN(left, model->order - 1) - 1;
}

#endif
