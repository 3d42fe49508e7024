/* A trained network: its shape and its parameters, in host memory. See formats/model.md. */
#ifndef RF_LEARNING_NN_MODEL_H
#define RF_LEARNING_NN_MODEL_H

#include "core/pack.h"

#define RF_MODEL_VERSION 1
#define RF_MAX_WIDTH 512
#define RF_GUIDED_INPUTS 40
#define RF_GUIDED_HEADS 16 /* outputs: head r - 1 is the log of the number of paths r bounces further on */

#define RF_POWER_INPUTS 64
#define RF_UNSKETCHED_INPUTS 48 /* of a power model that takes no sketch of where the power goes */
#define RF_POWER_OUTPUTS 2

typedef enum { RF_ARCH_PAPER, RF_ARCH_GUIDED, RF_ARCH_POWER, RF_ARCHS } rf_arch;
extern const char *const rf_arch_names[RF_ARCHS];

/* The paper's layers: three for each MLP, and one for the state. */
enum { RF_OBJECT_MLP = 0, RF_SCENE_MLP = 3, RF_STATE_LAYER = 6, RF_FLOW_MLP = 7, RF_MAX_LAYERS = 10 };

/* y = x W + b. W is `in` by `out`; both are offsets into the parameters. */
typedef struct {
    size_t in, out, weight, bias;
} rf_layer;

typedef struct {
    rf_arch arch;
    int order; /* the paper's: the one it serves; others: the highest it was trained on */
    size_t width;
    bool action_mask, distance_weight; /* the paper's only */
    rf_layer layer[RF_MAX_LAYERS];
    size_t layers, parameters;
    float *parameter;
    rf_bytes training;   /* a packed map that says how it was trained; may be empty */
    rf_bytes checkpoint; /* a packed map of the trainer's state; may be empty */
} rf_model;

/* With all parameters zero. */
rf_model *rf_model_new(rf_arch arch, int order, size_t width);
/* Likewise, with the sizes of another's layers. */
rf_model *rf_model_like(const rf_model *other, int order);
void rf_model_free(rf_model *model); /* NULL is allowed */
/* Uniform within 1 / sqrt(in), as the paper's code starts. */
void rf_model_randomise(rf_model *model, uint64_t seed);

/* Fails unless the bytes are an .rfm file. */
rf_model *rf_model_decode(const void *data, size_t size, rf_error *err);
bool rf_model_save(const rf_model *model, const char *path, rf_error *err);

#endif
