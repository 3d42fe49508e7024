/* The guided network learns the flows that the exact search counts.
 *
 * With flow f, y paths, and a chance q of keeping a pair that has none, the loss of a head is
 * q log(1 + f / q) + y log(1 + q / f), divided by q for a pair that was drawn. It is least where f is the
 * mean of y, like Poisson's, but no example's gradient is much above 1 however rare its kind. */
#include "learning/nn/guided.h"
#include "learning/sample/guided/features.h"
#include "learning/train/examples.h"
#include "learning/train/method.h"

typedef struct {
    const rf_lesson *lesson;
    rf_examples *run;
    size_t runs, *end; /* where each run's examples end, counted through all */
    _Atomic size_t done;
    struct {
        rf_guided_pass net;
        RF_VEC(const rf_example *) example;
    } part[RF_MAX_PARTS];
} regression;

static void count_run(void *context, size_t run) {
    regression *r = context;
    const rf_settings *s = r->lesson->settings;
    rf_examples *examples = &r->run[run];
    rf_examples_of_run(r->lesson->links, run, (int)RF_MAX(s->max_order, 2u), s->seed, examples);
    examples->at = rf_realloc(examples->at, examples->n, sizeof *examples->at);
    rf_progress("transmitters searched", (double)++r->done, (double)r->runs);
}

static void close_regression(void *state) {
    regression *r = state;
    for (size_t i = 0; i < r->runs; i++) free(r->run[i].at);
    for (size_t i = 0; i < RF_MAX_PARTS; i++) {
        rf_guided_pass_free(&r->part[i].net);
        free((void *)r->part[i].example.at);
    }
    free(r->run);
    free(r->end);
    free(r);
}

static void *open_regression(const rf_lesson *lesson, rf_error *err) {
    regression *r = rf_zalloc(1, sizeof *r);
    r->lesson = lesson;
    r->runs = lesson->links->run_end.n;
    r->run = rf_zalloc(r->runs, sizeof *r->run);
    r->end = rf_alloc(r->runs, sizeof *r->end);
    for (size_t i = 0; i < RF_MAX_PARTS; i++) r->part[i].net.pass.network = lesson->network;
    rf_parallel(r->runs, count_run, r);
    size_t total = 0;
    for (size_t i = 0; i < r->runs; i++) r->end[i] = total += r->run[i].n;
    if (total) return r;
    close_regression(r);
    rf_error_set(err, "these links give nothing to learn from; give more of them, with scenegen --count");
    return NULL;
}

static const rf_example *example_at(const regression *r, size_t index) {
    size_t low = 0;
    for (size_t span = r->runs; span > 1; span -= span / 2)
        low += r->end[low + span / 2 - 1] <= index ? span / 2 : 0;
    return &r->run[low].at[index - (low ? r->end[low - 1] : 0)];
}

/* Replaces an example's flows by the derivatives of its loss by their logarithms. */
static double compare(const rf_example *example, float *flow, float scale) {
    float q = example->chance;
    double absent = 1, present = 0;
    bool drawn = true;
    for (int head = 0; head < example->known; head++) drawn &= !example->paths[head];
    float weight = drawn ? 1 : q;
    for (int head = 0; head < example->known; head++) {
        float f = flow[head], y = example->paths[head];
        absent *= 1 + f / q;
        if (y > 0) present += y * logf(1 + q / f);
        flow[head] = f < 1e-12f && y == 0 ? 0 : scale * (weight * f - q * y) / (q + f);
    }
    memset(flow + example->known, 0, (size_t)(RF_GUIDED_HEADS - example->known) * sizeof *flow);
    return scale * (weight * log(absent) + present);
}

static double teach(void *state, const rf_lesson *lesson, size_t part, float *gradient,
                    rf_candidates *valid) {
    regression *r = state;
    (void)valid;
    size_t batch = lesson->settings->batch, count = rf_lesson_share(lesson, part);
    rf_guided_pass *net = &r->part[part].net;
    const rf_example **example = RF_RESIZE(r->part[part].example, count);
    rf_rng rng = rf_lesson_rng(lesson, part);
    for (size_t i = 0; i < count; i++) {
        example[i] = example_at(r, rf_below(&rng, r->end[r->runs - 1]));
        rf_prefetch_all(example[i], sizeof(rf_example));
    }
    RF_RESIZE(net->input, count * RF_GUIDED_INPUTS);
    for (size_t i = 0; i < count; i++)
        memcpy(net->input.at + i * RF_GUIDED_INPUTS, example[i]->input, sizeof example[i]->input);
    net->pass.gradient = gradient;
    rf_guided_flows(net);
    RF_ISA_PICK(rf_features)->exponentiate(net->log_flow.at, net->log_flow.n);
    double loss = 0;
    for (size_t i = 0; i < count; i++)
        loss += compare(example[i], net->log_flow.at + i * RF_GUIDED_HEADS, 1 / (float)batch);
    rf_guided_backward(net, net->log_flow.at);
    return loss;
}

const rf_method rf_guided_regression = {open_regression, teach, close_regression};
