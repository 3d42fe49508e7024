#include "learning/nn/guided.h"

enum { INPUT, OUTPUT, HIDDEN };

static size_t inputs_of(const rf_guided_pass *p) {
    return p->pass.network->model->layer[0].in;
}

void rf_guided_flows(rf_guided_pass *p) {
    const rf_ops *ops = p->pass.network->ops;
    size_t inputs = inputs_of(p), outputs = p->pass.network->model->layer[2].out;
    size_t states = p->input.n / inputs, run = p->pass.gradient ? states : ops->rows;
    RF_RESIZE(p->log_flow, states * outputs);
    for (size_t first = 0; first < states; first += run) {
        size_t rows = RF_MIN(run, states - first);
        const float *input = rf_buffer_upload(ops, &p->buffer[INPUT], p->input.at + first * inputs,
                                              rows * inputs * sizeof(float));
        float *output = rf_buffer_floats(ops, &p->buffer[OUTPUT], rows * outputs);
        rf_mlp(&p->pass, 0, input, rows, RF_LEAK, p->buffer + HIDDEN, output);
        ops->download(p->log_flow.at + first * outputs, output, rows * outputs * sizeof(float));
    }
}

void rf_guided_backward(rf_guided_pass *p, const float *derivative) {
    if (!p->input.n) return;
    const float *d_output =
        rf_buffer_upload(p->pass.network->ops, &p->buffer[OUTPUT], derivative, p->log_flow.n * sizeof(float));
    rf_mlp_backward(&p->pass, 0, p->buffer[INPUT].at, p->input.n / inputs_of(p), RF_LEAK, p->buffer + HIDDEN,
                    d_output, NULL);
}

void rf_guided_pass_free(rf_guided_pass *p) {
    rf_pass_free(&p->pass);
    rf_buffers_free(p->pass.network->ops, p->buffer, RF_COUNT(p->buffer));
    free(p->input.at);
    free(p->log_flow.at);
}
