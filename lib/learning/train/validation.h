/* How well a model does on the links that were held out. */
#ifndef RF_LEARNING_TRAIN_VALIDATION_H
#define RF_LEARNING_TRAIN_VALIDATION_H

#include "learning/train/links.h"
#include "physics/path/device.h"

/* The names of the two measures, for the curves. */
const char *rf_measure_names(rf_arch arch);

/* Samples the validation links with the model, and scores them over all its orders. */
bool rf_validate_model(const rf_link_set *set, rf_model *model, const rf_settings *settings,
                       const rf_device *device, double measure[2], rf_error *err);

#endif
