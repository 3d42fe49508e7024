#include "learning/nn/optimiser.h"

#include "core/pool.h"

typedef struct {
    rf_optimiser *optimiser;
    const float *gradient;
    double rate, step;
} update;

void rf_optimiser_open(rf_optimiser *optimiser, rf_network *network, bool muon, float momentum) {
    size_t count = 2 * network->model->parameters;
    *optimiser = (rf_optimiser){network, muon, momentum, network->ops->alloc(count * sizeof(float)), {{0}}};
    network->ops->apply(&(rf_op){RF_OP_FILL, 1, count, optimiser->moment, .p0 = 0});
}

void rf_optimiser_close(rf_optimiser *optimiser) {
    if (!optimiser->network) return;
    optimiser->network->ops->release(optimiser->moment);
    rf_buffers_free(optimiser->network->ops, optimiser->scratch, RF_MAX_LAYERS);
    *optimiser = (rf_optimiser){0};
}

static void linear(const rf_ops *ops, size_t count, float *out, double p, const float *a, double q,
                   const float *b) {
    ops->apply(&(rf_op){RF_OP_LINEAR, 1, count, out, a, b, .p0 = (float)p, .p1 = (float)q});
}

/* Updates the first moment, and writes the bias-corrected Nesterov direction. */
static void look_ahead(const update *u, size_t first, size_t count, double beta, float *direction) {
    const rf_ops *ops = u->optimiser->network->ops;
    float *moment = u->optimiser->moment + first;
    linear(ops, count, moment, beta, moment, 1 - beta, u->gradient + first);
    linear(ops, count, direction, beta / (1 - pow(beta, u->step + 1)), moment,
           (1 - beta) / (1 - pow(beta, u->step)), u->gradient + first);
}

static void adam(const update *u, size_t first, size_t count, float *direction) {
    const rf_network *network = u->optimiser->network;
    float *second = u->optimiser->moment + network->model->parameters + first;
    look_ahead(u, first, count, 0.9, direction);
    network->ops->apply(
        &(rf_op){RF_OP_SQUARE, 1, count, second, u->gradient + first, .p0 = 0.999f, .p1 = 0.001f});
    network->ops->apply(&(rf_op){RF_OP_ADAM, 1, count, network->parameter + first, direction, second,
                                 .p0 = (float)-u->rate, .p1 = (float)(1 / (1 - pow(0.999, u->step)))});
}

static void muon(const update *u, const rf_layer *layer, float *scratch) {
    const rf_network *network = u->optimiser->network;
    const rf_ops *ops = network->ops;
    size_t in = layer->in, out = layer->out, count = in * out, side = RF_MIN(in, out);
    float *x = scratch, *next = x + count, *gram = next + count, *square = gram + side * side;
    look_ahead(u, layer->weight, count, u->optimiser->momentum, x);
    ops->product(&(rf_product){1, 1, count, x, x, gram, .accumulate = false});
    ops->apply(&(rf_op){RF_OP_NORMALISE, 1, count, x, gram, .p0 = 0});
    /* Newton-Schulz, with the Gram matrix on the short side. */
    for (int k = 0; k < 5; k++) {
        ops->product(&(rf_product){side, side, RF_MAX(in, out), x, x, gram, .a_transposed = in >= out,
                                   .b_transposed = in < out});
        ops->product(&(rf_product){side, side, side, gram, gram, square, .accumulate = false});
        linear(ops, side * side, gram, -4.7750, gram, 2.0315, square);
        ops->product(&(rf_product){in, out, side, in < out ? gram : x, in < out ? x : gram, next,
                                   .accumulate = false});
        linear(ops, count, x, 3.4445, x, 1, next);
    }
    float *weight = network->parameter + layer->weight;
    linear(ops, count, weight, 1, weight, -u->rate * sqrt(fmax(1, (double)in / (double)out)), x);
}

static void update_layer(void *context, size_t index) {
    const update *u = context;
    const rf_network *network = u->optimiser->network;
    const rf_layer *layer = &network->model->layer[index];
    float *scratch =
        rf_buffer_floats(network->ops, &u->optimiser->scratch[index], 4 * layer->in * layer->out);
    if (u->optimiser->muon) muon(u, layer, scratch);
    else adam(u, layer->weight, layer->in * layer->out, scratch);
    adam(u, layer->bias, layer->out, scratch);
}

void rf_optimiser_step(rf_optimiser *optimiser, const float *gradient, double rate, uint64_t step) {
    update u = {optimiser, gradient, rate, (double)step};
    const rf_network *network = optimiser->network;
    if (network->ops->threads) rf_parallel(network->model->layers, update_layer, &u);
    else
        for (size_t i = 0; i < network->model->layers; i++) update_layer(&u, i);
}
