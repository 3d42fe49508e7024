#include "tests/unit/reference.h"

#define MOST_FACETS 16

static void dense(const rf_layer *layer, const double *parameter, const double *x, double slope, double *y) {
    for (size_t out = 0; out < layer->out; out++) {
        double sum = parameter[layer->bias + out];
        for (size_t in = 0; in < layer->in; in++)
            sum += x[in] * parameter[layer->weight + in * layer->out + out];
        y[out] = sum > 0 ? sum : slope * sum;
    }
}

void reference_mlp(const rf_model *model, const double *parameter, size_t first_layer, const double *x,
                   double slope, double *y) {
    double a[REFERENCE_WIDEST] = {0}, b[REFERENCE_WIDEST] = {0};
    dense(&model->layer[first_layer], parameter, x, slope, a);
    dense(&model->layer[first_layer + 1], parameter, a, slope, b);
    dense(&model->layer[first_layer + 2], parameter, b, 1, y);
}

typedef struct {
    rf_v3 corner[MOST_FACETS][3], centre[MOST_FACETS];
    double object[MOST_FACETS][REFERENCE_WIDEST], scene[REFERENCE_WIDEST];
    size_t facets;
} encoding;

static void encode(const rf_model *model, const double *parameter, const rf_paper_link *link, encoding *e) {
    rf_v3 w = rf_unit(rf_sub(link->rx, link->tx)), u = rf_unit(rf_cross(w, rf_vec(0, 0, 1))),
          v = rf_cross(w, u);
    double mean[REFERENCE_WIDEST] = {0};
    e->facets = link->scene->triangle.n;
    for (size_t f = 0; f < e->facets; f++) {
        double x[REFERENCE_WIDEST] = {0};
        for (size_t k = 0; k < 3; k++) {
            e->corner[f][k] = link->scene->vertex.at[link->scene->triangle.at[f].corner[k]];
            e->centre[f] = rf_step(e->centre[f], 1.0 / 3, e->corner[f][k]);
            rf_v3 d = rf_scale(rf_sub(e->corner[f][k], link->tx), 1 / rf_distance(link->tx, link->rx));
            memcpy(x + 3 * k, (double[]){rf_dot(u, d), rf_dot(v, d), rf_dot(w, d)}, 3 * sizeof *x);
        }
        reference_mlp(model, parameter, RF_OBJECT_MLP, x, 0, e->object[f]);
        for (size_t i = 0; i < model->width; i++) mean[i] += e->object[f][i] / (double)e->facets;
    }
    reference_mlp(model, parameter, RF_SCENE_MLP, mean, 0, e->scene);
}

static bool is_masked(const rf_model *model, const rf_paper_link *link, const encoding *e,
                      const uint32_t *chosen, size_t depth, size_t f) {
    if (depth && f == chosen[depth - 1]) return true;
    if (depth != 1 || !model->action_mask) return false;
    const rf_v3 *first = e->corner[chosen[0]];
    rf_v3 normal = rf_cross(rf_sub(first[1], first[0]), rf_sub(first[2], first[0]));
    for (int k = 0; k < 3; k++)
        if (rf_dot(normal, rf_sub(e->corner[f][k], first[0])) * rf_dot(normal, rf_sub(link->tx, first[0])) >
            0)
            return false;
    return true;
}

static void flows(const rf_model *model, const double *parameter, const rf_paper_link *link,
                  const encoding *e, const uint32_t *chosen, size_t depth, double *flow) {
    size_t d = model->width;
    double picked[REFERENCE_WIDEST] = {0}, x[REFERENCE_WIDEST] = {0}, total = 0;
    for (size_t k = 0; k < depth; k++) memcpy(picked + k * d, e->object[chosen[k]], d * sizeof *x);
    if (depth) dense(&model->layer[RF_STATE_LAYER], parameter, picked, 1, x + 2 * d);
    memcpy(x + d, e->scene, d * sizeof *x);
    for (size_t f = 0; f < e->facets; f++) {
        double y[REFERENCE_WIDEST] = {0},
               distance = rf_distance(depth ? e->centre[chosen[depth - 1]] : link->tx, e->centre[f]);
        if ((int)depth + 1 == model->order) distance += rf_distance(e->centre[f], link->rx);
        double weight = is_masked(model, link, e, chosen, depth, f) ? 0
                        : model->distance_weight                    ? pow(distance, -2)
                                                                    : 1;
        memcpy(x, e->object[f], d * sizeof *x);
        reference_mlp(model, parameter, RF_FLOW_MLP, x, 0.01, y);
        flow[f] = weight * exp(y[0]);
        total += weight;
    }
    for (size_t f = 0; model->distance_weight && total > 0 && f < e->facets; f++) flow[f] /= total;
}

double reference_loss(const rf_model *model, const double *parameter, const rf_paper_link *link,
                      const rf_trajectory *t) {
    encoding e = {0};
    double flow[MOST_FACETS] = {0}, loss = 0;
    encode(model, parameter, link, &e);
    flows(model, parameter, link, &e, t->object, 0, flow);
    for (size_t depth = 1; depth <= (size_t)model->order; depth++) {
        double mismatch = flow[t->object[depth - 1]];
        if ((int)depth == model->order) mismatch -= t->reward;
        else {
            flows(model, parameter, link, &e, t->object, depth, flow);
            for (size_t f = 0; f < e.facets; f++) mismatch -= flow[f];
        }
        loss += t->weight * mismatch * mismatch;
    }
    return loss;
}
