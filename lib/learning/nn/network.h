/* A model on a device, and the passes that its layers share. */
#ifndef RF_LEARNING_NN_NETWORK_H
#define RF_LEARNING_NN_NETWORK_H

#include "learning/nn/model.h"
#include "learning/nn/ops.h"

#define RF_LEAK 0.01f

typedef struct {
    const rf_model *model; /* borrowed */
    const rf_ops *ops;
    float *parameter;
} rf_network;

/* To be closed even on failure. */
bool rf_network_open(rf_network *network, const rf_model *model, const rf_ops *ops, rf_error *err);
void rf_network_close(rf_network *network);

/* Device memory that grows to what is asked of it, losing its contents. Empty when zeroed. */
typedef struct {
    void *at;
    size_t bytes;
} rf_buffer;

float *rf_buffer_floats(const rf_ops *ops, rf_buffer *buffer, size_t count);
void *rf_buffer_upload(const rf_ops *ops, rf_buffer *buffer, const void *data, size_t bytes);
void rf_buffers_free(const rf_ops *ops, rf_buffer *buffers, size_t count);

/* One thread's use of a network. Set `network` and zero the rest. Backward passes add to `gradient`,
 * which is laid out like the parameters. */
typedef struct {
    const rf_network *network;
    float *gradient;
    rf_buffer ones, delta[2];
} rf_pass;

void rf_pass_free(rf_pass *pass);

/* Rows `first` to first + count of a layer's weights, as a layer of their own. */
rf_layer rf_layer_rows(rf_layer layer, size_t first, size_t count, bool biased);

/* y = x W + b, then the leaky activation unless slope is 1. */
void rf_dense(const rf_pass *pass, rf_layer layer, const float *x, size_t rows, float slope, float *y);
/* From dy, the gradient before the activation. dx may be NULL; it is added to if `accumulate`. */
void rf_dense_backward(rf_pass *pass, rf_layer layer, const float *x, const float *dy, size_t rows, float *dx,
                       bool accumulate);
/* Takes a gradient back through the activation that gave y. */
void rf_activation_backward(const rf_pass *pass, const float *y, size_t count, float slope, float *dy);

/* Three layers, with activations after the first two, which `hidden` keeps for the backward pass. */
void rf_mlp(const rf_pass *pass, size_t first_layer, const float *x, size_t rows, float slope,
            rf_buffer hidden[2], float *y);
void rf_mlp_backward(rf_pass *pass, size_t first_layer, const float *x, size_t rows, float slope,
                     const rf_buffer hidden[2], const float *dy, float *dx);

/* A sparse matrix, built on the host one entry at a time. It gathers, averages and scatters rows. */
typedef struct {
    rf_indices row, column;
    rf_floats weight;
    rf_indices packed;
    rf_buffer device;
} rf_sparse;

void rf_sparse_clear(rf_sparse *sparse);
void rf_sparse_add(rf_sparse *sparse, size_t row, size_t column, float weight);
/* y = S x, or its transpose times x; y has `rows` rows of `width`, and is added to if `accumulate`. */
void rf_sparse_apply(const rf_ops *ops, rf_sparse *sparse, bool transposed, const float *x, size_t rows,
                     size_t width, bool accumulate, float *y);
void rf_sparse_free(const rf_ops *ops, rf_sparse *sparse);

#endif
