#include "core/file.h"
#include "core/text.h"
#include "learning/nn/optimiser.h"
#include "tests/unit/unit.h"

static double element(const rf_product *p, size_t row, size_t column, double before) {
    double sum = p->accumulate ? before : p->bias ? p->bias[column] : 0;
    for (size_t i = 0; i < p->k; i++)
        sum += (double)p->a[p->a_transposed ? i * p->m + row : row * p->k + i] *
               p->b[p->b_transposed ? column * p->k + i : i * p->n + column];
    return p->activate && sum < 0 ? p->slope * sum : sum;
}

static float *random_floats(rf_rng *rng, size_t count) {
    float *values = rf_alloc(count, sizeof *values);
    for (size_t i = 0; i < count; i++) values[i] = (float)rf_uniform(rng, -1, 1);
    return values;
}

void products_match_plain_loops(char **arguments) {
    (void)arguments;
    static const size_t sizes[] = {1, 2, 3, 7, 16, 17, 33, 64, 81, 259};
    rf_rng rng = rf_rng_for(0, RF_RNG_WEIGHTS, 0);
    for (int round = 0; round < 200; round++) {
        size_t m = sizes[rf_below(&rng, 7)], n = sizes[rf_below(&rng, 9)], k = sizes[rf_below(&rng, 10)],
               mode = rf_below(&rng, 4);
        float *a = random_floats(&rng, m * k), *b = random_floats(&rng, k * n),
              *bias = random_floats(&rng, n), *before = random_floats(&rng, m * n);
        rf_product p = {m,         n,
                        k,         a,
                        b,         memcpy(rf_alloc(m * n, sizeof(float)), before, m * n * sizeof(float)),
                        round & 1, round & 2,
                        mode == 0, mode >= 2 ? bias : NULL,
                        mode == 3, 0.25f};
        rf_cpu_ops()->product(&p);
        for (size_t i = 0; i < m * n; i++)
            CHECK(fabs(p.c[i] - element(&p, i / n, i % n, before[i])) < 1e-4,
                  "%zu x %zu x %zu, round %d: element %zu is wrong", m, n, k, round, i);
        free(a), free(b), free(bias), free(before), free(p.c);
    }
}

/* The file holds what tests/oracles/muon.py got from optax for the same gradients. */
void optimiser_matches_optax(char **arguments) {
    rf_model *model = rf_model_new(RF_ARCH_PAPER, 2, 3);
    rf_network network;
    rf_optimiser optimiser;
    rf_bytes expected = {0};
    CHECK_OK(rf_network_open(&network, model, rf_cpu_ops(), &unit_error) &&
             rf_read_file(arguments[0], &expected, &unit_error));
    rf_optimiser_open(&optimiser, &network, true, 0.95f);
    float *gradient = rf_alloc(model->parameters, sizeof *gradient);
    for (uint64_t step = 1; step <= 5; step++) {
        for (size_t i = 0; i < model->parameters; i++)
            gradient[i] = (float)sin((double)(i * i + 3 * i * step + step));
        rf_optimiser_step(&optimiser, gradient, 0.01, step);
    }
    char *cursor = expected.at;
    for (size_t i = 0; i < model->parameters; i++) {
        double value = rf_strtod(cursor, &cursor);
        CHECK(value != 0 && fabs(network.parameter[i] - value) < 2e-6, "parameter %zu is %.7f, not %.7f", i,
              network.parameter[i], value);
    }
    rf_optimiser_close(&optimiser);
    rf_network_close(&network);
    rf_model_free(model);
    free(gradient);
    free(expected.at);
}
