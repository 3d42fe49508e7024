/* The default model, which the Makefile turns into an array. `make model` trains it. */
#include "nn/model.h"

static const unsigned char bytes[] = {
#include "builtin_model.inc"
};

rf_model *rf_model_open(const char *name, rf_error *err) {
    return strcmp(name, RF_BUILTIN_MODEL) != 0 ? rf_model_load(name, err)
                                               : rf_model_parse(bytes, sizeof bytes, err);
}
