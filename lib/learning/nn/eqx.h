/* The paper's published weights: NumPy arrays back to back, a weight (out, in) and a bias a layer. */
#ifndef RF_LEARNING_NN_EQX_H
#define RF_LEARNING_NN_EQX_H

#include "learning/nn/model.h"

rf_model *rf_model_parse_eqx(const char *data, size_t size, rf_error *err);

#endif
