#include "learning/nn/network.h"

#define NO_BIAS SIZE_MAX

bool rf_network_open(rf_network *network, const rf_model *model, const rf_ops *ops, rf_error *err) {
    *network = (rf_network){model, ops, ops->alloc(model->parameters * sizeof(float))};
    ops->upload(network->parameter, model->parameter, model->parameters * sizeof(float));
    return ops->finish(err);
}

void rf_network_close(rf_network *network) {
    if (network->parameter) network->ops->release(network->parameter);
    *network = (rf_network){0};
}

float *rf_buffer_floats(const rf_ops *ops, rf_buffer *buffer, size_t count) {
    if (!buffer->at || count * sizeof(float) > buffer->bytes) {
        if (buffer->at) ops->release(buffer->at);
        buffer->bytes = (count + count / 4 + 16) * sizeof(float);
        buffer->at = ops->alloc(buffer->bytes);
    }
    return buffer->at;
}

void *rf_buffer_upload(const rf_ops *ops, rf_buffer *buffer, const void *data, size_t bytes) {
    ops->upload(rf_buffer_floats(ops, buffer, (bytes + 3) / 4), data, bytes);
    return buffer->at;
}

void rf_buffers_free(const rf_ops *ops, rf_buffer *buffers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (buffers[i].at) ops->release(buffers[i].at);
        buffers[i] = (rf_buffer){0};
    }
}

void rf_pass_free(rf_pass *pass) {
    rf_buffers_free(pass->network->ops, &pass->ones, 1);
    rf_buffers_free(pass->network->ops, pass->delta, 2);
}

rf_layer rf_layer_rows(rf_layer layer, size_t first, size_t count, bool biased) {
    return (rf_layer){count, layer.out, layer.weight + first * layer.out, biased ? layer.bias : NO_BIAS};
}

void rf_dense(const rf_pass *pass, rf_layer layer, const float *x, size_t rows, float slope, float *y) {
    const float *p = pass->network->parameter;
    if (!rows) return;
    pass->network->ops->product(&(rf_product){rows, layer.out, layer.in, x, p + layer.weight, y,
                                              .bias = layer.bias == NO_BIAS ? NULL : p + layer.bias,
                                              .activate = slope != 1, .slope = slope});
}

void rf_dense_backward(rf_pass *pass, rf_layer layer, const float *x, const float *dy, size_t rows, float *dx,
                       bool accumulate) {
    const rf_ops *ops = pass->network->ops;
    if (!rows) return;
    ops->product(&(rf_product){layer.in, layer.out, rows, x, dy, pass->gradient + layer.weight,
                               .a_transposed = true, .accumulate = true});
    if (layer.bias != NO_BIAS) {
        float *ones = rf_buffer_floats(ops, &pass->ones, rows);
        ops->apply(&(rf_op){RF_OP_FILL, 1, rows, ones, .p0 = 1});
        ops->product(
            &(rf_product){1, layer.out, rows, ones, dy, pass->gradient + layer.bias, .accumulate = true});
    }
    if (dx)
        ops->product(&(rf_product){rows, layer.in, layer.out, dy, pass->network->parameter + layer.weight, dx,
                                   .b_transposed = true, .accumulate = accumulate});
}

void rf_activation_backward(const rf_pass *pass, const float *y, size_t count, float slope, float *dy) {
    pass->network->ops->apply(&(rf_op){RF_OP_GATE, 1, count, dy, y, .p0 = slope});
}

void rf_mlp(const rf_pass *pass, size_t first_layer, const float *x, size_t rows, float slope,
            rf_buffer hidden[2], float *y) {
    const rf_layer *layer = pass->network->model->layer + first_layer;
    for (int k = 0; k < 2; k++) {
        rf_dense(pass, layer[k], x, rows, slope,
                 rf_buffer_floats(pass->network->ops, &hidden[k], rows * layer[k].out));
        x = hidden[k].at;
    }
    rf_dense(pass, layer[2], x, rows, 1, y);
}

void rf_mlp_backward(rf_pass *pass, size_t first_layer, const float *x, size_t rows, float slope,
                     const rf_buffer hidden[2], const float *dy, float *dx) {
    const rf_layer *layer = pass->network->model->layer + first_layer;
    for (int k = 1; k >= 0; k--) {
        float *delta = rf_buffer_floats(pass->network->ops, &pass->delta[k], rows * layer[k].out);
        rf_dense_backward(pass, layer[k + 1], hidden[k].at, dy, rows, delta, false);
        rf_activation_backward(pass, hidden[k].at, rows * layer[k].out, slope, delta);
        dy = delta;
    }
    rf_dense_backward(pass, layer[0], x, dy, rows, dx, false);
}

void rf_sparse_clear(rf_sparse *sparse) {
    sparse->row.n = sparse->column.n = sparse->weight.n = 0;
}

void rf_sparse_add(rf_sparse *sparse, size_t row, size_t column, float weight) {
    RF_PUSH(sparse->row, (uint32_t)row);
    RF_PUSH(sparse->column, (uint32_t)column);
    RF_PUSH(sparse->weight, weight);
}

void rf_sparse_apply(const rf_ops *ops, rf_sparse *sparse, bool transposed, const float *x, size_t rows,
                     size_t width, bool accumulate, float *y) {
    const uint32_t *row = transposed ? sparse->column.at : sparse->row.at,
                   *column = transposed ? sparse->row.at : sparse->column.at;
    size_t entries = sparse->row.n;
    /* A counting sort into one upload: the rows' starts, then the columns, then the weights. */
    RF_RESIZE(sparse->packed, rows + 2 + 2 * entries);
    uint32_t *start = memset(sparse->packed.at, 0, (rows + 2) * sizeof *start), *sorted = start + rows + 2;
    for (size_t e = 0; e < entries; e++) start[row[e] + 2]++;
    for (size_t r = 2; r < rows + 2; r++) start[r] += start[r - 1];
    for (size_t e = 0; e < entries; e++) {
        uint32_t at = start[row[e] + 1]++;
        sorted[at] = column[e];
        memcpy(&sorted[entries + at], &sparse->weight.at[e], sizeof(float));
    }
    const uint32_t *device = rf_buffer_upload(ops, &sparse->device, start, sparse->packed.n * sizeof *start);
    const float *weights = (const float *)sparse->device.at + rows + 2 + entries;
    ops->apply(&(rf_op){RF_OP_SPARSE, rows, width, y, x, weights, device, device + rows + 2, accumulate, 0});
}

void rf_sparse_free(const rf_ops *ops, rf_sparse *sparse) {
    free(sparse->row.at);
    free(sparse->column.at);
    free(sparse->weight.at);
    free(sparse->packed.at);
    rf_buffers_free(ops, &sparse->device, 1);
}
