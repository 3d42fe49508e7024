/* Models by name, from files of either format, and from memory. */
#ifndef RF_LEARNING_NN_LOAD_H
#define RF_LEARNING_NN_LOAD_H

#include "learning/nn/model.h"

#define RF_BUILTIN_GUIDED "builtin"
#define RF_BUILTIN_POWER "builtin-power"
#define RF_BUILTIN_ORDERS 3
extern const char *const rf_builtin_papers[RF_BUILTIN_ORDERS]; /* from order 1 */

bool rf_is_builtin(const char *name);
/* A built-in model, or a file. */
rf_model *rf_model_open(const char *name, rf_error *err);

/* These read .rfm and .eqx alike. */
rf_model *rf_model_load(const char *path, rf_error *err);
rf_model *rf_model_parse(const void *data, size_t size, rf_error *err);

#endif
