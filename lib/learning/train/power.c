/* The power network learns y = flow / (flow + level), by the logistic loss. Regression takes a state's flow
 * from the exact search. Flow matching takes it as the state's own reward and the network's flows for its
 * children.
 *
 * Barren states were kept by a chance q, so the loss is that of the sample: its odds are the network's over
 * q. No example's gradient is then much above 1, however rare its kind. */
#include "learning/nn/guided.h"
#include "learning/train/method.h"
#include "learning/train/power_examples.h"

#include <stdatomic.h>

/* How far the levels of a search lie under their final values: mostly a little, and early on a lot. In dB. */
#define USUAL_LAG 2.0
#define EARLY_LAG 15.0
#define EARLY_SHARE 0.1

typedef struct {
    const rf_power_example *example, *family; /* the latter is its link's first */
    rf_log_levels levels;
    double flow[RF_POWER_OUTPUTS]; /* the target, over each level */
} drawn_example;

typedef struct {
    const rf_lesson *lesson;
    rf_power_examples *link;
    size_t links;
    RF_VEC(uint32_t) link_of; /* each example */
    size_t *first;            /* of each link's examples */
    _Atomic size_t done;
    _Atomic bool failed;
    rf_error *err;
    struct {
        rf_guided_pass net;
        RF_VEC(drawn_example) drawn;
    } part[RF_MAX_PARTS];
} teacher;

static void walk_link(void *context, size_t link) {
    teacher *t = context;
    rf_error err;
    if (!rf_power_examples_of(t->lesson->links->solved.at[link], t->lesson->network->model->layer[0].in,
                              t->lesson->settings->seed, link, &t->link[link], &err) &&
        !atomic_exchange(&t->failed, true))
        *t->err = err;
    rf_progress("links walked", (double)++t->done, (double)t->links);
}

static void close_teacher(void *state) {
    teacher *t = state;
    for (size_t i = 0; i < t->links; i++) free(t->link[i].at);
    for (size_t i = 0; i < RF_MAX_PARTS; i++) {
        rf_guided_pass_free(&t->part[i].net);
        free(t->part[i].drawn.at);
    }
    free(t->link);
    free(t->link_of.at);
    free(t->first);
    free(t);
}

static void *open_teacher(const rf_lesson *lesson, rf_error *err) {
    teacher *t = rf_alloc(1, sizeof *t);
    size_t links = lesson->links->solved.n;
    *t = (teacher){lesson, rf_zalloc(links, sizeof *t->link), links,
                   .first = rf_alloc(links, sizeof *t->first), .err = err};
    for (size_t i = 0; i < RF_MAX_PARTS; i++) t->part[i].net.pass.network = lesson->network;
    rf_parallel(links, walk_link, t);
    for (uint32_t link = 0; link < links; link++) {
        t->first[link] = t->link_of.n;
        for (size_t k = 0; k < t->link[link].n; k++) RF_PUSH(t->link_of, link);
    }
    if (!t->failed && t->link_of.n) return t;
    if (!t->failed)
        rf_error_set(err, "these links give nothing to learn from; give more of them, with scenegen --count");
    close_teacher(t);
    return NULL;
}

static double lag(rf_rng *rng, double mean_db) {
    return pow(1 - rf_uniform(rng, 0, 1), mean_db * log(10) / 10);
}

static void draw_levels(drawn_example *d, rf_rng *rng) {
    double mean = rf_chance(rng, EARLY_SHARE) ? EARLY_LAG : USUAL_LAG, shared = lag(rng, mean);
    d->levels = rf_log_levels_of(
        (rf_levels){d->example->found * shared, d->example->notable * shared * lag(rng, mean)}, 1);
}

static void add_input(rf_guided_pass *net, const rf_power_example *example, rf_log_levels levels) {
    const size_t inputs = net->pass.network->model->layer[0].in;
    RF_APPEND(net->input, example->input, inputs);
    rf_set_levels(net->input.at + net->input.n - inputs, example->log_estimate, levels);
}

static void set_target(drawn_example *d, double power) {
    d->flow[RF_OVER_FOUND] = power / expf(d->levels.found);
    d->flow[RF_OVER_NOTABLE] = power / expf(d->levels.notable);
}

static void add_flows_of_children(drawn_example *drawn, size_t count, rf_guided_pass *net) {
    net->pass.gradient = NULL;
    net->input.n = 0;
    for (const drawn_example *d = drawn; d < drawn + count; d++)
        for (uint32_t k = 0; k < d->example->children; k++)
            add_input(net, &d->family[d->example->first_child + k], d->levels);
    rf_guided_flows(net);
    const float *log_flow = net->log_flow.at;
    for (drawn_example *d = drawn; d < drawn + count; d++)
        for (uint32_t k = 0; k < d->example->children; k++) {
            double stands_for = d->example->chance / d->family[d->example->first_child + k].chance;
            for (size_t out = 0; out < RF_POWER_OUTPUTS; out++)
                d->flow[out] += stands_for * exp((double)fminf(*log_flow++, 80));
        }
}

/* Replaces an output by the derivative of its loss. */
static double compare(const rf_power_example *example, double flow, float *output, float scale) {
    float y = (float)(flow / (flow + 1)), odds = *output - logf(example->barren_chance);
    float present = scale * y / example->chance,
          absent = scale * (1 - y) * example->barren_chance / example->chance;
    float tail = expf(-fabsf(odds)), likely = (odds > 0 ? 1 : tail) / (1 + tail), rounding = log1pf(tail);
    *output = absent * likely - present * (1 - likely);
    if (fabsf(*output) < 1e-15f) *output = 0; /* denormal products are slow */
    return absent * (fmaxf(odds, 0) + rounding) + present * (fmaxf(-odds, 0) + rounding);
}

static double teach(void *state, const rf_lesson *lesson, size_t part, float *gradient,
                    rf_candidates *valid) {
    teacher *t = state;
    (void)valid;
    size_t batch = lesson->settings->batch, count = rf_lesson_share(lesson, part);
    bool matches = lesson->settings->loss == RF_LOSS_FLOW;
    rf_guided_pass *net = &t->part[part].net;
    drawn_example *drawn = RF_RESIZE(t->part[part].drawn, count);
    rf_rng rng = rf_lesson_rng(lesson, part);
    for (drawn_example *d = drawn; d < drawn + count; d++) {
        size_t index = rf_below(&rng, t->link_of.n), link = t->link_of.at[index];
        d->family = t->link[link].at;
        d->example = d->family + (index - t->first[link]);
        rf_prefetch_all(d->example, sizeof *d->example);
    }
    for (drawn_example *d = drawn; d < drawn + count; d++) {
        draw_levels(d, &rng);
        set_target(d, matches ? d->example->reward : d->example->flow);
    }
    if (matches) add_flows_of_children(drawn, count, net);

    net->pass.gradient = gradient;
    net->input.n = 0;
    for (const drawn_example *d = drawn; d < drawn + count; d++) add_input(net, d->example, d->levels);
    rf_guided_flows(net);
    double loss = 0;
    for (size_t i = 0; i < count; i++)
        for (size_t out = 0; out < RF_POWER_OUTPUTS; out++)
            loss += compare(drawn[i].example, drawn[i].flow[out],
                            &net->log_flow.at[i * RF_POWER_OUTPUTS + out], 1 / (float)batch);
    rf_guided_backward(net, net->log_flow.at);
    return loss;
}

const rf_method rf_power_flows = {open_teacher, teach, close_teacher};
