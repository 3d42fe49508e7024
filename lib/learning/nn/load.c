#include "learning/nn/load.h"

#include "core/file.h"
#include "learning/nn/eqx.h"

#include <math.h>

#define NPY_MAGIC "\x93NUMPY"

rf_model *rf_model_parse(const void *data, size_t size, rf_error *err) {
    bool arrays = size >= strlen(NPY_MAGIC) && !memcmp(data, NPY_MAGIC, strlen(NPY_MAGIC));
    rf_model *model = arrays ? rf_model_parse_eqx(data, size, err) : rf_model_decode(data, size, err);
    for (size_t i = 0; model && i < model->parameters; i++) {
        if (isfinite(model->parameter[i])) continue;
        rf_error_set(err, "the model holds weights that are not finite; train it again");
        rf_model_free(model);
        return NULL;
    }
    return model;
}

rf_model *rf_model_load(const char *path, rf_error *err) {
    rf_bytes bytes = {0};
    rf_model *model = NULL;
    if (rf_read_file(path, &bytes, err) && !(model = rf_model_parse(bytes.at, bytes.n, err)))
        rf_error_prefix(err, "%s", path);
    free(bytes.at);
    return model;
}
