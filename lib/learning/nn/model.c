#include "learning/nn/model.h"

#include "core/file.h"
#include "core/limits.h"
#include "core/random.h"
#include "files/stream/container.h"

#include <math.h>

#define ZSTD_MAGIC "\x28\xb5\x2f\xfd"

const char *const rf_arch_names[RF_ARCHS] = {"paper", "guided", "power"};

static void add_layer(rf_model *model, size_t in, size_t out) {
    model->layer[model->layers++] = (rf_layer){in, out, model->parameters, model->parameters + in * out};
    model->parameters += in * out + out;
}

static void add_mlp(rf_model *model, size_t in, size_t hidden, size_t out) {
    add_layer(model, in, hidden);
    add_layer(model, hidden, hidden);
    add_layer(model, hidden, out);
}

static rf_model shape_of(rf_arch arch, int order, size_t width, size_t power_inputs) {
    rf_model model = {.arch = arch, .order = order, .width = width, .action_mask = true};
    size_t state = (size_t)order * width;
    if (arch == RF_ARCH_GUIDED) add_mlp(&model, RF_GUIDED_INPUTS, width, RF_GUIDED_HEADS);
    if (arch == RF_ARCH_POWER) add_mlp(&model, power_inputs, width, RF_POWER_OUTPUTS);
    if (arch != RF_ARCH_PAPER) return model;
    add_mlp(&model, 9, 2 * width, width);
    add_mlp(&model, width, 2 * width, width);
    add_layer(&model, state, state);
    add_mlp(&model, 2 * width + state, 2 * width, 1);
    return model;
}

static rf_model *of_shape(rf_model shape) {
    rf_model *model = rf_alloc(1, sizeof *model);
    *model = shape;
    model->parameter = rf_zalloc(model->parameters, sizeof(float));
    return model;
}

rf_model *rf_model_new(rf_arch arch, int order, size_t width) {
    return of_shape(shape_of(arch, order, width, RF_POWER_INPUTS));
}

rf_model *rf_model_like(const rf_model *other, int order) {
    return of_shape(shape_of(other->arch, order, other->width, other->layer[0].in));
}

void rf_model_free(rf_model *model) {
    if (!model) return;
    free(model->parameter);
    free(model->training.at);
    free(model->checkpoint.at);
    free(model);
}

void rf_model_randomise(rf_model *model, uint64_t seed) {
    for (size_t i = 0; i < model->layers; i++) {
        const rf_layer *layer = &model->layer[i];
        rf_rng rng = rf_rng_for(seed, RF_RNG_WEIGHTS, i);
        for (size_t k = layer->weight; k < layer->bias + layer->out; k++)
            model->parameter[k] = (float)(rf_uniform(&rng, -1, 1) / sqrt((double)layer->in));
    }
}

bool rf_model_save(const rf_model *model, const char *path, rf_error *err) {
    rf_bytes record = {0}, frame = {0};
    rf_dict dict = rf_dict_open(&record);
    rf_dict_text(&dict, "type", "model");
    rf_dict_text(&dict, "format", "rayflow");
    rf_dict_count(&dict, "version", RF_MODEL_VERSION);
    rf_dict_text(&dict, "arch", rf_arch_names[model->arch]);
    rf_dict_count(&dict, "order", (uint64_t)model->order);
    rf_dict_count(&dict, "width", model->width);
    if (model->arch == RF_ARCH_POWER) rf_dict_count(&dict, "inputs", model->layer[0].in);
    rf_dict_count(&dict, "action_mask", model->action_mask);
    rf_dict_count(&dict, "distance_weight", model->distance_weight);
    rf_dict_array(&dict, "parameters", model->parameter, model->parameters * sizeof(float));
    if (model->training.n) rf_dict_key(&dict, "training");
    RF_APPEND(record, model->training.at, model->training.n);
    if (model->checkpoint.n) rf_dict_key(&dict, "checkpoint");
    RF_APPEND(record, model->checkpoint.at, model->checkpoint.n);
    rf_compress(&record, RF_LEVEL_FILE, &frame);
    bool ok = record.n <= RF_MAX_RECORD ||
              rf_fail(err, "%s: would be past the limit of %u MiB; lower --width", path, RF_MAX_RECORD >> 20);
    ok = ok && rf_write_file(path, frame.at, frame.n, err);
    free(record.at);
    free(frame.at);
    return ok;
}

static void keep_map(rf_fields *fields, const char *key, rf_bytes *out) {
    const msgpack_object *value = rf_field(fields, key, MSGPACK_OBJECT_MAP);
    msgpack_packer packer = rf_packer(out);
    if (value) msgpack_pack_object(&packer, *value);
}

static bool decode(const rf_record *record, rf_model **result, rf_error *err) {
    rf_fields fields = rf_fields_of(record->data ? &record->value : NULL);
    const msgpack_object *type = rf_field(&fields, "type", MSGPACK_OBJECT_STR),
                         *name = rf_field(&fields, "arch", MSGPACK_OBJECT_STR);
    if (type && rf_is_text(type, "header"))
        return rf_fail(err, "is a stream, not a model; train makes models");
    uint64_t version = rf_field_count(&fields, "version", 0, UINT64_MAX);
    if (!type || !rf_is_text(type, "model") || !version)
        return rf_fail(err, "is not a model; give an .rfm file from train, or an .eqx file");
    if (!rf_check_version("model", (double)version, RF_MODEL_VERSION, err)) return false;
    rf_arch arch = 0;
    while (arch < RF_ARCHS && !(name && rf_is_text(name, rf_arch_names[arch]))) arch++;
    if (arch == RF_ARCHS) return rf_fail(err, "the model's architecture is not known; upgrade rayflow");
    int order = (int)rf_field_count(&fields, "order", 0, RF_MAX_ORDER);
    size_t width = rf_field_count(&fields, "width", 0, RF_MAX_WIDTH), count;
    const char *parameters = rf_field_array(&fields, "parameters", sizeof(float), &count);
    size_t inputs = rf_field_count(&fields, "inputs", RF_UNSKETCHED_INPUTS, UINT32_MAX);
    if (inputs != RF_UNSKETCHED_INPUTS && inputs != RF_POWER_INPUTS)
        return rf_fail(err, "the model's inputs are not known; upgrade rayflow");
    const rf_model shape = shape_of(arch, order, width, inputs);
    if (order < (arch == RF_ARCH_GUIDED ? 2 : 1) || !width || count != shape.parameters)
        return rf_fail(err, "the model's parameters do not match its order and width; train it again");
    rf_model *model = *result = of_shape(shape);
    rf_copy(model->parameter, parameters, count * sizeof(float));
    model->action_mask = rf_field_count(&fields, "action_mask", 1, 1);
    model->distance_weight = rf_field_count(&fields, "distance_weight", 0, 1);
    keep_map(&fields, "training", &model->training);
    keep_map(&fields, "checkpoint", &model->checkpoint);
    return rf_fields_end(&fields, NULL, err);
}

rf_model *rf_model_decode(const void *data, size_t size, rf_error *err) {
    if (size < strlen(ZSTD_MAGIC) || memcmp(data, ZSTD_MAGIC, strlen(ZSTD_MAGIC)) != 0) {
        rf_error_set(err, "is not a model; give an .rfm file from train, or an .eqx file");
        return NULL;
    }
    rf_model *model = NULL;
    rf_container *container = rf_container_of(data, size);
    rf_record record;
    bool ok =
        rf_container_next(container, &record, err) && decode(&record, &model, err) &&
        rf_container_next(container, &record, err) &&
        (!record.data || rf_fail(err, "holds more than one model; give each with a --model of its own"));
    rf_container_close(container);
    if (!ok) rf_model_free(model);
    return ok ? model : NULL;
}
