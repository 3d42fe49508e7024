#include "learning/nn/guided.h"
#include "learning/train/method.h"
#include "scene/generate/families.h"
#include "tests/unit/reference.h"

typedef double loss_function(const void *context, const double *parameter);

/* Every element of every tensor, against central differences in double precision. */
static void check_gradient(const rf_model *model, const float *gradient, loss_function *loss,
                           const void *context) {
    double *p = rf_alloc(model->parameters, sizeof *p);
    for (size_t i = 0; i < model->parameters; i++) p[i] = model->parameter[i];
    for (size_t tensor = 0; tensor < 2 * model->layers; tensor++) {
        const rf_layer *layer = &model->layer[tensor / 2];
        double largest = 0, worst = 0;
        for (size_t i = tensor % 2 ? layer->bias : layer->weight; i < layer->bias + tensor % 2 * layer->out;
             i++) {
            p[i] = model->parameter[i] + 1e-6;
            double above = loss(context, p);
            p[i] = model->parameter[i] - 1e-6;
            double slope = (above - loss(context, p)) / 2e-6;
            p[i] = model->parameter[i];
            largest = fmax(largest, fabs(slope));
            worst = fmax(worst, fabs(slope - gradient[i]));
        }
        bool unused = model->arch == RF_ARCH_PAPER && model->order == 1 && tensor / 2 == RF_STATE_LAYER;
        CHECK(unused ? largest == 0 : largest > 1e-7, "order %d: tensor %zu has a largest slope of %g",
              model->order, tensor, largest);
        CHECK(worst <= 1e-3 * largest, "order %d: tensor %zu is off by %g of %g", model->order, tensor, worst,
              largest);
    }
    free(p);
}

typedef struct {
    const rf_model *model;
    rf_paper_link link[2];
    rf_trajectory trajectory[6];
} paper_case;

static double paper_loss(const void *context, const double *parameter) {
    const paper_case *c = context;
    double loss = 0;
    for (const rf_trajectory *t = c->trajectory; t < c->trajectory + RF_COUNT(c->trajectory); t++)
        loss += reference_loss(c->model, parameter, &c->link[t->link], t);
    return loss;
}

static rf_scene *loose_triangles(rf_rng *rng, uint32_t count) {
    rf_scene *scene = rf_scene_new("triangles");
    for (uint32_t i = 0; i < 3 * count; i++)
        RF_PUSH(scene->vertex,
                i % 3 ? rf_step(scene->vertex.at[i - 1], 0.3, unit_point(rng)) : unit_point(rng));
    for (uint32_t i = 0; i < count; i++)
        rf_scene_add_triangle(scene, 3 * i, 3 * i + 1, 3 * i + 2, rf_scene_material(scene, "wood"));
    return scene;
}

void paper_gradients(char **arguments) {
    (void)arguments;
    for (int round = 0; round < 5; round++) {
        rf_rng rng = rf_rng_for((uint64_t)round, RF_RNG_SCENE, 2);
        rf_model *model = rf_model_new(RF_ARCH_PAPER, 1 + round % 3, 5);
        rf_model_randomise(model, (uint64_t)round);
        model->action_mask = round != 1;
        model->distance_weight = round >= 3;
        /* They share prefixes, repeat, and return to an object. */
        paper_case c = {model, .trajectory = {{0, {0, 1, 2}, 1, 0.3},
                                              {0, {0, 1, 3}, 0, 0.2},
                                              {0, {0, 4, 0}, 0, 0.1},
                                              {0, {0, 1, 2}, 1, 0.3},
                                              {1, {3, 2, 1}, 1, 0.5},
                                              {1, {0, 1, 2}, 0, 0.4}}};
        rf_network network;
        CHECK_OK(rf_network_open(&network, model, rf_cpu_ops(), &unit_error));
        float *gradient = rf_zalloc(model->parameters, sizeof *gradient);
        rf_paper_policy policy = {.net.pass = {&network, gradient},
                                  .action_mask = model->action_mask,
                                  .distance_weight = model->distance_weight};
        for (uint32_t k = 0; k < 2; k++) {
            c.link[k].scene = loose_triangles(&rng, 7 - 3 * k);
            c.link[k].tx = unit_point(&rng);
            c.link[k].rx = unit_point(&rng);
            rf_paper_policy_add_link(&policy, c.link[k]);
        }
        double loss = rf_match_flows(&policy, c.trajectory, RF_COUNT(c.trajectory)),
               *exact = rf_alloc(model->parameters, sizeof *exact);
        for (size_t i = 0; i < model->parameters; i++) exact[i] = model->parameter[i];
        CHECK(fabs(loss - paper_loss(&c, exact)) < 1e-4 * loss, "round %d: the loss is %g, not %g", round,
              loss, paper_loss(&c, exact));
        check_gradient(model, gradient, paper_loss, &c);
        for (int k = 0; k < 2; k++) rf_scene_release(c.link[k].scene);
        rf_paper_policy_free(&policy);
        rf_network_close(&network);
        rf_model_free(model);
        free(gradient);
        free(exact);
    }
}

enum { ROWS = 7 };

/* The outputs, weighted by the sines of their indices. */
static double guided_loss(const void *context, const double *parameter) {
    const rf_guided_pass *net = context;
    double loss = 0, x[REFERENCE_WIDEST] = {0}, y[REFERENCE_WIDEST] = {0};
    for (size_t row = 0; row < ROWS; row++) {
        for (size_t k = 0; k < RF_GUIDED_INPUTS; k++) x[k] = net->input.at[row * RF_GUIDED_INPUTS + k];
        reference_mlp(net->pass.network->model, parameter, 0, x, 0.01, y);
        for (size_t k = 0; k < RF_GUIDED_HEADS; k++) loss += y[k] * sinf((float)(row * RF_GUIDED_HEADS + k));
    }
    return loss;
}

/* A training step's own loss and gradient, along that gradient within each layer. With epsilon 1 the
 * trajectories do not depend on the weights. */
static void check_method(const rf_method *method, rf_network *network) {
    const rf_model *model = network->model;
    rf_link_set links = {0};
    rf_region region;
    rf_scene *canyon = rf_canyon(&(rf_canyon_options){0}, NULL, &region);
    RF_PUSH(links.scene, (rf_held_scene){canyon, 1});
    for (int i = 0; i < 20; i++)
        RF_PUSH(links.link, (rf_example_link){{-5, 1, 20}, {3.1 * i - 30, 2, 1.5}, 0});
    RF_PUSH(links.run_end, 20);
    rf_lesson lesson = {&(rf_settings){.min_order = 3, .max_order = 3, .batch = 64, .epsilon = 1},
                        &links,
                        network,
                        1,
                        1,
                        &(rf_candidates){0}};
    void *state = method->open(&lesson, &unit_error);
    CHECK_OK(state);
    float *gradient = rf_zalloc(2 * model->parameters, sizeof *gradient);
    rf_candidates valid = {0};
    method->teach(state, &lesson, 0, gradient, &valid);
    for (const rf_layer *layer = model->layer; layer < model->layer + model->layers; layer++) {
        double norm = 0, loss[2];
        for (size_t i = layer->weight; i < layer->bias + layer->out; i++) norm = hypot(norm, gradient[i]);
        for (int side = 1; side >= -1; side--) { /* the last round puts the weights back */
            for (size_t i = layer->weight; i < layer->bias + layer->out; i++)
                network->parameter[i] =
                    model->parameter[i] + (side < 0 ? 0 : (float)((side - 0.5) * 4e-3 / norm) * gradient[i]);
            if (side >= 0)
                loss[side] = method->teach(state, &lesson, 0, gradient + model->parameters, &valid);
        }
        CHECK(fabs((loss[1] - loss[0]) / 4e-3 - norm) < 0.02 * norm,
              "the slope is %g, but the gradient's norm %g", (loss[1] - loss[0]) / 4e-3, norm);
    }
    method->close(state);
    rf_link_set_free(&links);
    free(gradient);
    free(valid.at);
}

void guided_gradients(char **arguments) {
    (void)arguments;
    rf_model *model = rf_model_new(RF_ARCH_GUIDED, 3, 19);
    rf_model_randomise(model, 1);
    rf_network network;
    CHECK_OK(rf_network_open(&network, model, rf_cpu_ops(), &unit_error));
    rf_guided_pass net = {.pass = {&network, rf_zalloc(model->parameters, sizeof(float))}};
    float derivative[ROWS * RF_GUIDED_HEADS];
    for (int i = 0; i < ROWS * RF_GUIDED_INPUTS; i++) RF_PUSH(net.input, cosf(1.7f * (float)i));
    for (int i = 0; i < ROWS * RF_GUIDED_HEADS; i++) derivative[i] = sinf((float)i);
    rf_guided_flows(&net);
    rf_guided_backward(&net, derivative);
    check_gradient(model, net.pass.gradient, guided_loss, &net);
    check_method(&rf_guided_regression, &network);
    check_method(&rf_guided_matching, &network);
    free(net.pass.gradient);
    rf_guided_pass_free(&net);
    rf_network_close(&network);
    rf_model_free(model);
}
