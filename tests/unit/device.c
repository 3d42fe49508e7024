/* Flows, gradients and optimiser steps on the GPU, or on its stand-in, against the CPU's. */
#include "cuda/rfcuda.h"
#include "learning/nn/guided.h"
#include "learning/nn/optimiser.h"
#include "learning/train/matching.h"
#include "tests/unit/unit.h"

typedef struct {
    rf_floats flows, gradient, parameters;
} outcome;

static void run_paper(const rf_network *network, float *gradient, size_t links, rf_floats *flows) {
    rf_paper_policy policy = {.net.pass = {network, gradient}, .action_mask = true};
    rf_rng rng = rf_rng_for(1, RF_RNG_SCENE, 5);
    RF_VEC(rf_trajectory) all = {0};
    for (uint32_t link = 0; link < links; link++) {
        rf_paper_link next = {.scene = unit_awkward_scene(&rng)};
        next.tx = unit_point(&rng);
        next.rx = unit_point(&rng);
        rf_paper_policy_add_link(&policy, next);
        for (uint32_t k = 0; k < 3; k++) RF_PUSH(all, (rf_trajectory){link, {k % 2, 5 + k, 9}, k % 2, 1e-3});
    }
    rf_match_flows(&policy, all.at, all.n);
    RF_APPEND(*flows, policy.net.log_flow.at, policy.net.log_flow.n);
    for (size_t link = 0; link < links; link++) rf_scene_release(policy.link.at[link].scene);
    rf_paper_policy_free(&policy);
    free(all.at);
}

static void run_guided(const rf_network *network, float *gradient, size_t states, rf_floats *flows) {
    rf_guided_pass net = {.pass = {network, gradient}};
    for (size_t i = 0; i < states * RF_GUIDED_INPUTS; i++) RF_PUSH(net.input, cosf(1.7f * (float)i));
    rf_guided_flows(&net);
    RF_APPEND(*flows, net.log_flow.at, net.log_flow.n);
    rf_guided_backward(&net, flows->at);
    rf_guided_pass_free(&net);
}

static outcome run(const rf_model *model, const rf_ops *ops, size_t size) {
    rf_network network;
    rf_optimiser optimiser;
    outcome out = {0};
    size_t bytes = model->parameters * sizeof(float);
    CHECK_OK(rf_network_open(&network, model, ops, &unit_error));
    float *gradient = ops->alloc(bytes);
    ops->apply(&(rf_op){RF_OP_FILL, 1, model->parameters, gradient, .p0 = 0});
    (model->arch == RF_ARCH_PAPER ? run_paper : run_guided)(&network, gradient, size, &out.flows);
    ops->download(RF_RESIZE(out.gradient, model->parameters), gradient, bytes);
    /* The weights make a gradient that is the same on both sides, so each step is compared alone. */
    ops->upload(gradient, model->parameter, bytes);
    rf_optimiser_open(&optimiser, &network, true, 0.95f);
    for (uint64_t step = 1; step <= 2; step++) rf_optimiser_step(&optimiser, gradient, 0.02, step);
    ops->download(RF_RESIZE(out.parameters, model->parameters), network.parameter, bytes);
    CHECK_OK(ops->finish(&unit_error));
    ops->release(gradient);
    rf_optimiser_close(&optimiser);
    rf_network_close(&network);
    return out;
}

static void compare(const char *what, rf_floats cpu, rf_floats gpu, bool empty) {
    float largest = 0;
    CHECK(cpu.n == gpu.n, "%s: %zu values against %zu", what, gpu.n, cpu.n);
    for (size_t i = 0; i < cpu.n; i++) largest = fmaxf(largest, fabsf(cpu.at[i]));
    CHECK(empty || largest > 0, "%s: all zero", what);
    for (size_t i = 0; i < cpu.n; i++)
        CHECK(fabsf(cpu.at[i] - gpu.at[i]) <= 1e-4f * fminf(largest, fmaxf(1, fabsf(cpu.at[i]))),
              "%s %zu: %g against %g", what, i, gpu.at[i], cpu.at[i]);
    free(cpu.at);
    free(gpu.at);
}

void device_matches_cpu(char **arguments) {
    (void)arguments;
    rf_device gpu;
    CHECK_OK(rf_cuda_device(&gpu, 0, &unit_error));
    static const size_t sizes[2][3] = {{0, 1, 5}, {0, 1, 7001}}; /* the last fills the pinned memory */
    for (int round = 0; round < 6; round++) {
        rf_arch arch = round % 2 ? RF_ARCH_GUIDED : RF_ARCH_PAPER;
        size_t size = sizes[arch][round / 2];
        rf_model *model = rf_model_new(arch, 3, 13);
        rf_model_randomise(model, 7);
        outcome a = run(model, rf_cpu_ops(), size), b = run(model, gpu.ops, size);
        compare("flow", a.flows, b.flows, !size);
        compare("gradient", a.gradient, b.gradient, !size);
        compare("weight", a.parameters, b.parameters, false);
        rf_model_free(model);
    }
}
