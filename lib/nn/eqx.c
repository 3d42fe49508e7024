/* The paper's published weights: NumPy arrays back to back, a weight (out, in) and a bias a layer. */
#include "core/limits.h"
#include "nn/model.h"

typedef struct {
    const char *data;
    size_t count, last_axis;
} array;

static bool read_shape(const char *header, array *a) {
    const char *at = strstr(header, "'shape': (");
    if (!at || !strstr(header, "'<f4'") || !strstr(header, "'fortran_order': False")) return false;
    a->count = a->last_axis = 1;
    for (at += 10; *at != ')'; at += strspn(at, ", ")) {
        char *end;
        a->last_axis = strtoul(at, &end, 10);
        if (end == at || a->last_axis > 1u << 16 || (a->count *= a->last_axis) > 1u << 28) return false;
        at = end;
    }
    return true;
}

static bool read_array(const char **at, const char *end, array *a) {
    size_t left = (size_t)(end - *at), length = 0;
    if (left < 12 || memcmp(*at, "\x93NUMPY", 6) != 0) return false;
    size_t start = (*at)[6] == 1 ? 10 : 12;
    memcpy(&length, *at + 8, start - 8);
    if (length > left - start) return false;
    char *header = rf_strndup(*at + start, length);
    bool ok = read_shape(header, a) && a->count <= (left - start - length) / sizeof(float);
    free(header);
    a->data = *at + start + length;
    if (ok) *at = a->data + a->count * sizeof(float);
    return ok;
}

rf_model *rf_model_parse_eqx(const char *data, size_t size, rf_error *err) {
    array arrays[2 * RF_MAX_LAYERS];
    const char *at = data;
    for (size_t i = 0; i < RF_COUNT(arrays); i++)
        if (!read_array(&at, data + size, &arrays[i])) {
            rf_error_set(err, "array %zu of %zu is missing, cut short or not float32; fetch the file again", i + 1, RF_COUNT(arrays));
            return NULL;
        }
    size_t width = arrays[1].count / 2, state = arrays[2 * RF_STATE_LAYER + 1].count, order = width ? state / width : 0;
    bool ok = width <= RF_MAX_WIDTH && order >= 1 && order <= RF_MAX_ORDER && arrays[2 * (size_t)RF_STATE_LAYER].count == state * state;
    rf_model *model = ok ? rf_model_new(RF_ARCH_PAPER, (int)order, width) : NULL;
    for (size_t i = 0; ok && i < RF_MAX_LAYERS; i++) {
        const rf_layer *layer = &model->layer[i];
        const array *weight = &arrays[2 * i], *bias = weight + 1;
        ok = weight->count == layer->in * layer->out && weight->last_axis == layer->in && bias->count == layer->out;
        if (ok) memcpy(model->parameter + layer->bias, bias->data, layer->out * sizeof(float));
        for (size_t in = 0; ok && in < layer->in; in++)
            for (size_t out = 0; out < layer->out; out++)
                memcpy(&model->parameter[layer->weight + in * layer->out + out], weight->data + (out * layer->in + in) * sizeof(float), sizeof(float));
    }
    if (ok) return model;
    rf_model_free(model);
    rf_error_set(err, "its arrays do not have the shapes of the paper's network; see formats/model.md");
    return NULL;
}
