#include "learning/nn/paper.h"

enum {
    INPUT,
    OBJECT_HIDDEN,
    EMBEDDING = OBJECT_HIDDEN + 2,
    MEAN,
    SCENE_HIDDEN,
    SCENE = SCENE_HIDDEN + 2,
    OBJECT_TERM,
    SCENE_TERM,
    CHOSEN,
    STATE,
    DEEP_TERM,
    STATE_TERM,
    ROW_STATE,
    ROW_OBJECT,
    FIRST,
    SECOND,
    OUTPUT,
    D_EMBEDDING,
    D_LINK,
    D_TERM,
    D_NARROW
};
enum { AVERAGE, CHOOSE, SPREAD_LINKS, SPREAD_DEEP, SCATTER };

static float *floats(rf_paper_pass *p, int which, size_t count) {
    return rf_buffer_floats(p->pass.network->ops, &p->buffer[which], count);
}

static float *held(const rf_paper_pass *p, int which) {
    return p->buffer[which].at;
}

/* The parts of the flow MLP's first layer. */
static rf_layer object_part(const rf_model *m) {
    return rf_layer_rows(m->layer[RF_FLOW_MLP], 0, m->width, false);
}

static rf_layer scene_part(const rf_model *m) {
    return rf_layer_rows(m->layer[RF_FLOW_MLP], m->width, m->width, true);
}

static rf_layer state_part(const rf_model *m) {
    return rf_layer_rows(m->layer[RF_FLOW_MLP], 2 * m->width, (size_t)m->order * m->width, false);
}

/* Inference works through even runs of rows that stay in the cache. Training keeps them all. */
static size_t run_length(const rf_paper_pass *p, size_t rows) {
    size_t most = p->pass.network->ops->rows, runs = (rows + most - 1) / most;
    return p->pass.gradient || runs < 2 ? rows : (rows / runs + 6) / 6 * 6;
}

void rf_paper_encode(rf_paper_pass *p) {
    const rf_model *m = p->pass.network->model;
    const rf_ops *ops = p->pass.network->ops;
    size_t d = m->width, objects = p->coordinates.n / 9, links = p->link_end.n, run = run_length(p, objects);
    const float *input =
        rf_buffer_upload(ops, &p->buffer[INPUT], p->coordinates.at, p->coordinates.n * sizeof(float));
    float *embedding = floats(p, EMBEDDING, objects * d), *term = floats(p, OBJECT_TERM, objects * 2 * d);
    for (size_t first = 0; first < objects; first += run) {
        size_t rows = RF_MIN(run, objects - first);
        rf_mlp(&p->pass, RF_OBJECT_MLP, input + first * 9, rows, 0, p->buffer + OBJECT_HIDDEN,
               embedding + first * d);
        rf_dense(&p->pass, object_part(m), embedding + first * d, rows, 1, term + first * 2 * d);
    }
    rf_sparse_clear(&p->sparse[AVERAGE]);
    for (size_t link = 0; link < links; link++)
        for (size_t first = rf_paper_first_object(p, link), i = first; i < p->link_end.at[link]; i++)
            rf_sparse_add(&p->sparse[AVERAGE], link, i, 1.0f / (float)(p->link_end.at[link] - first));
    rf_sparse_apply(ops, &p->sparse[AVERAGE], false, embedding, links, d, false, floats(p, MEAN, links * d));
    rf_mlp(&p->pass, RF_SCENE_MLP, held(p, MEAN), links, 0, p->buffer + SCENE_HIDDEN,
           floats(p, SCENE, links * d));
    rf_dense(&p->pass, scene_part(m), held(p, SCENE), links, 1, floats(p, SCENE_TERM, links * 2 * d));
}

static void encode_backward(rf_paper_pass *p) {
    const rf_model *m = p->pass.network->model;
    size_t d = m->width, objects = p->coordinates.n / 9, links = p->link_end.n;
    float *d_scene = floats(p, D_NARROW, 2 * links * d), *d_mean = d_scene + links * d;
    rf_dense_backward(&p->pass, scene_part(m), held(p, SCENE), held(p, D_LINK), links, d_scene, false);
    rf_mlp_backward(&p->pass, RF_SCENE_MLP, held(p, MEAN), links, 0, p->buffer + SCENE_HIDDEN, d_scene,
                    d_mean);
    rf_sparse_apply(p->pass.network->ops, &p->sparse[AVERAGE], true, d_mean, objects, d, true,
                    held(p, D_EMBEDDING));
    rf_mlp_backward(&p->pass, RF_OBJECT_MLP, held(p, INPUT), objects, 0, p->buffer + OBJECT_HIDDEN,
                    held(p, D_EMBEDDING), NULL);
}

/* A root's state embedding is zero, not the layer's bias, so only deeper states go through the layer. */
static void encode_states(rf_paper_pass *p) {
    const rf_model *m = p->pass.network->model;
    const rf_ops *ops = p->pass.network->ops;
    size_t d = m->width, order = (size_t)m->order, states = p->state.n, deep = 0;
    for (int k = CHOOSE; k <= SPREAD_DEEP; k++) rf_sparse_clear(&p->sparse[k]);
    for (size_t s = 0; s < states; s++) {
        const rf_paper_state *state = &p->state.at[s];
        rf_sparse_add(&p->sparse[SPREAD_LINKS], s, state->link, 1);
        for (size_t k = 0; k < state->depth; k++)
            rf_sparse_add(&p->sparse[CHOOSE], deep * order + k,
                          rf_paper_first_object(p, state->link) + state->object[k], 1);
        if (state->depth) rf_sparse_add(&p->sparse[SPREAD_DEEP], s, deep++, 1);
    }
    p->deep_states = deep;
    rf_sparse_apply(ops, &p->sparse[SPREAD_LINKS], false, held(p, SCENE_TERM), states, 2 * d, false,
                    floats(p, STATE_TERM, states * 2 * d));
    if (!deep) return;
    rf_sparse_apply(ops, &p->sparse[CHOOSE], false, held(p, EMBEDDING), deep * order, d, false,
                    floats(p, CHOSEN, deep * order * d));
    rf_dense(&p->pass, m->layer[RF_STATE_LAYER], held(p, CHOSEN), deep, 1,
             floats(p, STATE, deep * order * d));
    rf_dense(&p->pass, state_part(m), held(p, STATE), deep, 1, floats(p, DEEP_TERM, deep * 2 * d));
    rf_sparse_apply(ops, &p->sparse[SPREAD_DEEP], false, held(p, DEEP_TERM), states, 2 * d, true,
                    held(p, STATE_TERM));
}

static void states_backward(rf_paper_pass *p, const float *d_term) {
    const rf_model *m = p->pass.network->model;
    const rf_ops *ops = p->pass.network->ops;
    size_t d = m->width, order = (size_t)m->order, deep = p->deep_states, links = p->link_end.n;
    rf_sparse_apply(ops, &p->sparse[SPREAD_LINKS], true, d_term, links, 2 * d, false,
                    floats(p, D_LINK, links * 2 * d));
    if (!deep) return;
    float *d_deep = held(p, DEEP_TERM), *d_state = floats(p, D_NARROW, 2 * deep * order * d),
          *d_chosen = d_state + deep * order * d;
    rf_sparse_apply(ops, &p->sparse[SPREAD_DEEP], true, d_term, deep, 2 * d, false, d_deep);
    rf_dense_backward(&p->pass, state_part(m), held(p, STATE), d_deep, deep, d_state, false);
    rf_dense_backward(&p->pass, m->layer[RF_STATE_LAYER], held(p, CHOSEN), d_state, deep, d_chosen, false);
    rf_sparse_apply(ops, &p->sparse[CHOOSE], true, d_chosen, p->coordinates.n / 9, d, true,
                    held(p, D_EMBEDDING));
}

void rf_paper_flows(rf_paper_pass *p) {
    const rf_model *m = p->pass.network->model;
    const rf_ops *ops = p->pass.network->ops;
    size_t hidden = 2 * m->width, total = p->row_state.n, run = run_length(p, total);
    RF_RESIZE(p->log_flow, total);
    if (!total) return;
    encode_states(p);
    const uint32_t *state =
        rf_buffer_upload(ops, &p->buffer[ROW_STATE], p->row_state.at, total * sizeof *state);
    const uint32_t *object =
        rf_buffer_upload(ops, &p->buffer[ROW_OBJECT], p->row_object.at, total * sizeof *object);
    float *first_layer = floats(p, FIRST, run * hidden), *second_layer = floats(p, SECOND, run * hidden),
          *output = floats(p, OUTPUT, total);
    for (size_t first = 0; first < total; first += run) {
        size_t rows = RF_MIN(run, total - first);
        ops->apply(&(rf_op){RF_OP_PAIR, rows, hidden, first_layer, held(p, OBJECT_TERM), held(p, STATE_TERM),
                            object + first, state + first, RF_LEAK, 0});
        rf_dense(&p->pass, m->layer[RF_FLOW_MLP + 1], first_layer, rows, RF_LEAK, second_layer);
        rf_dense(&p->pass, m->layer[RF_FLOW_MLP + 2], second_layer, rows, 1, output + first);
    }
    ops->download(p->log_flow.at, output, total * sizeof(float));
}

static float *sum_rows_by(rf_paper_pass *p, const rf_indices *group, size_t groups, const float *rows) {
    size_t hidden = 2 * p->pass.network->model->width;
    rf_sparse_clear(&p->sparse[SCATTER]);
    for (size_t r = 0; r < group->n; r++) rf_sparse_add(&p->sparse[SCATTER], group->at[r], r, 1);
    rf_sparse_apply(p->pass.network->ops, &p->sparse[SCATTER], false, rows, groups, hidden, false,
                    floats(p, D_TERM, groups * hidden));
    return held(p, D_TERM);
}

void rf_paper_backward(rf_paper_pass *p, const float *derivative) {
    const rf_model *m = p->pass.network->model;
    const rf_ops *ops = p->pass.network->ops;
    size_t rows = p->row_state.n, hidden = 2 * m->width, objects = p->coordinates.n / 9;
    if (!rows) return;
    const float *d_output = rf_buffer_upload(ops, &p->buffer[OUTPUT], derivative, rows * sizeof(float));
    float *d_second = rf_buffer_floats(ops, &p->pass.delta[1], rows * hidden),
          *d_first = rf_buffer_floats(ops, &p->pass.delta[0], rows * hidden);
    rf_dense_backward(&p->pass, m->layer[RF_FLOW_MLP + 2], held(p, SECOND), d_output, rows, d_second, false);
    rf_activation_backward(&p->pass, held(p, SECOND), rows * hidden, RF_LEAK, d_second);
    rf_dense_backward(&p->pass, m->layer[RF_FLOW_MLP + 1], held(p, FIRST), d_second, rows, d_first, false);
    rf_activation_backward(&p->pass, held(p, FIRST), rows * hidden, RF_LEAK, d_first);
    const float *d_objects = sum_rows_by(p, &p->row_object, objects, d_first);
    rf_dense_backward(&p->pass, object_part(m), held(p, EMBEDDING), d_objects, objects,
                      floats(p, D_EMBEDDING, objects * m->width), false);
    states_backward(p, sum_rows_by(p, &p->row_state, p->state.n, d_first));
    encode_backward(p);
}

void rf_paper_pass_free(rf_paper_pass *p) {
    const rf_ops *ops = p->pass.network->ops;
    rf_pass_free(&p->pass);
    rf_buffers_free(ops, p->buffer, RF_COUNT(p->buffer));
    for (size_t i = 0; i < RF_COUNT(p->sparse); i++) rf_sparse_free(ops, &p->sparse[i]);
    free(p->coordinates.at);
    free(p->link_end.at);
    free(p->state.at);
    free(p->row_state.at);
    free(p->row_object.at);
    free(p->log_flow.at);
}
