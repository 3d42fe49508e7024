/* The paper's network against OpenBLAS's best sgemm, on one core, in GFLOP/s. Only the products count as
 * work, but the time is all of the sampler's, from coordinates to draws. */
#include "learning/nn/load.h"
#include "learning/sample/paper/policy.h"
#include "scene/generate/families.h"

#include <cblas.h>
#include <stdio.h>

#define ROUNDS 12
#define LINKS 18 /* a task of flowsample's */

static double operations;

static void counted_product(const rf_product *p) {
    operations += 2.0 * (double)(p->m * p->n * p->k);
    rf_cpu_ops()->product(p);
}

static double network_rate(rf_paper_policy *policy, rf_scene *scene) {
    rf_rng rng[LINKS];
    rf_candidates drawn = {0};
    double start = rf_now();
    operations = 0;
    for (uint64_t task = 0; task < 5; task++) {
        rf_paper_policy_reset(policy);
        for (uint64_t i = 0; i < LINKS; i++) {
            rng[i] = rf_rng_for(task, RF_RNG_SAMPLE, i);
            double x = rf_uniform(&rng[i], -90, 90), z = rf_uniform(&rng[i], 2, 50);
            rf_paper_policy_add_link(
                policy, (rf_paper_link){scene, {x, 3, z}, {rf_uniform(&rng[i], -90, 90), -2, 1.5}});
        }
        rf_paper_policy_draw(policy, rng, 10, 0, &drawn);
    }
    free(drawn.at);
    return operations / (rf_now() - start) / 1e9;
}

static double sgemm_rate(int n) {
    size_t size = (size_t)n * (size_t)n;
    float *a = rf_alloc_aligned(3 * size, sizeof *a);
    for (size_t i = 0; i < 3 * size; i++) a[i] = (float)(i % 7);
    double start = rf_now(), done = 0;
    while (done < 8e9) {
        cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, a, n, a + size, n, 0, a + 2 * size,
                    n);
        done += 2.0 * (double)size * n;
    }
    double seconds = rf_now() - start;
    free(a);
    return done / seconds / 1e9;
}

int main(int argc, char **argv) {
    rf_error err = {"usage: network MODEL"};
    rf_model *model = argc == 2 ? rf_model_load(argv[1], &err) : NULL;
    rf_ops ops = *rf_cpu_ops();
    ops.product = counted_product;
    rf_network network;
    if (!model || !rf_network_open(&network, model, &ops, &err)) return fprintf(stderr, "%s\n", err.text), 1;
    rf_region region;
    rf_scene *scene = rf_canyon(&(rf_canyon_options){0}, NULL, &region);
    rf_paper_policy policy = {.net.pass.network = &network, .action_mask = true};
    openblas_set_num_threads(1);
    double ours = 0, best = 0;
    for (int round = 0; round < ROUNDS; round++) {
        ours = fmax(ours, network_rate(&policy, scene));
        for (int n = 96; n <= 1536; n *= 2) best = fmax(best, sgemm_rate(n));
    }
    printf("network,sgemm\n%.1f,%.1f\n", ours, best);
    return 0;
}
