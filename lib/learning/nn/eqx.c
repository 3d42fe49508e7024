#include "learning/nn/eqx.h"

#include "core/limits.h"
#include "core/npy.h"

rf_model *rf_model_parse_eqx(const char *data, size_t size, rf_error *err) {
    rf_npy arrays[2 * RF_MAX_LAYERS];
    const char *at = data;
    for (size_t i = 0; i < RF_COUNT(arrays); i++)
        if (!rf_npy_read(&at, data + size, &arrays[i]) || strcmp(arrays[i].type, "<f4") != 0 ||
            !arrays[i].axes) {
            rf_error_set(err, "array %zu of %zu is missing, cut short or not float32; fetch the file again",
                         i + 1, RF_COUNT(arrays));
            return NULL;
        }
    size_t width = arrays[1].count / 2, state = arrays[2 * RF_STATE_LAYER + 1].count,
           order = width ? state / width : 0;
    bool ok = width <= RF_MAX_WIDTH && order >= 1 && order <= RF_MAX_ORDER &&
              arrays[2 * (size_t)RF_STATE_LAYER].count == state * state;
    rf_model *model = ok ? rf_model_new(RF_ARCH_PAPER, (int)order, width) : NULL;
    for (size_t i = 0; ok && i < RF_MAX_LAYERS; i++) {
        const rf_layer *layer = &model->layer[i];
        const rf_npy *weight = &arrays[2 * i], *bias = weight + 1;
        ok = weight->count == layer->in * layer->out && weight->shape[weight->axes - 1] == layer->in &&
             bias->count == layer->out;
        if (ok) memcpy(model->parameter + layer->bias, bias->data, layer->out * sizeof(float));
        for (size_t in = 0; ok && in < layer->in; in++)
            for (size_t out = 0; out < layer->out; out++)
                memcpy(&model->parameter[layer->weight + in * layer->out + out],
                       weight->data + (out * layer->in + in) * sizeof(float), sizeof(float));
    }
    if (ok) return model;
    rf_model_free(model);
    rf_error_set(err, "its arrays do not have the shapes of the paper's network; see formats/model.md");
    return NULL;
}
