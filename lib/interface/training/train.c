#include "interface/training/train.h"

#include "files/stream/csv.h"
#include "interface/training/read_links.h"
#include "learning/nn/load.h"
#include "learning/nn/optimiser.h"
#include "learning/train/checkpoint.h"
#include "learning/train/method.h"
#include "learning/train/validation.h"

#include <unistd.h>

#define FIRST_LOG_FLOW (-6.0f) /* of any network but the paper's: few states lead to a path */

typedef struct {
    const rf_io *io;
    const rf_training *training;
    rf_link_set links;
    rf_training_state state;
    rf_network network;
    rf_optimiser optimiser;
    const rf_method *method;
    void *teacher;
    rf_lesson lesson;
    rf_buffer gradient[RF_MAX_PARTS];
    double loss[RF_MAX_PARTS], started;
    rf_candidates valid;
    char *checkpoint;
    size_t logged; /* bytes of the curves */
} trainer;

/* A power model that is resumed keeps its inputs, which may be fewer than a new one's. */
static rf_model *empty_model(const trainer *t, int order) {
    const rf_settings *s = &t->training->settings;
    if (t->training->init) return rf_model_like(t->training->init, order);
    rf_error ignored; /* rf_state_resume reports it */
    rf_model *saved =
        t->training->resume && s->arch == RF_ARCH_POWER ? rf_model_load(t->checkpoint, &ignored) : NULL;
    rf_model *model = saved && saved->arch == s->arch && saved->width == s->width
                          ? rf_model_like(saved, order)
                          : rf_model_new(s->arch, order, s->width);
    rf_model_free(saved);
    return model;
}

static bool start_state(trainer *t, rf_error *err) {
    const rf_settings *s = &t->training->settings;
    const rf_model *init = t->training->init;
    int order = (int)s->max_order;
    if (init && (init->arch != s->arch || init->width != s->width ||
                 (s->arch == RF_ARCH_PAPER && init->order != order)))
        return rf_fail(
            err,
            "--init: that is a %s model of order %d and width %zu; leave out --arch, --width and --order",
            rf_arch_names[init->arch], init->order, init->width);
    if (s->arch != RF_ARCH_PAPER) order = RF_MAX(order, init ? init->order : 2);
    rf_model *model = t->state.model = empty_model(t, order);
    model->action_mask = s->action_mask;
    model->distance_weight = s->distance_weight;
    if (init) memcpy(model->parameter, init->parameter, model->parameters * sizeof(float));
    else rf_model_randomise(model, s->seed);
    for (size_t k = 0; !init && s->arch != RF_ARCH_PAPER && k < model->layer[2].out; k++)
        model->parameter[model->layer[2].bias + k] = FIRST_LOG_FLOW;
    t->state.origin = rf_hash(0, model->parameter, model->parameters * sizeof(float));
    memset(RF_RESIZE(t->state.moments, 2 * model->parameters), 0, 2 * model->parameters * sizeof(float));
    rf_bytes_printf(&t->state.curves, "step,seconds,loss,%s,replay\n", rf_measure_names(s->arch));
    return true;
}

static bool prepare(trainer *t, rf_error *err) {
    const rf_settings *s = &t->training->settings;
    const rf_ops *ops = t->io->device.ops;
    if (!rf_check_writable(t->io->output, err) || !rf_check_writable(t->training->log, err) ||
        !start_state(t, err) || !rf_link_set_read(&t->links, t->io, t->training->validation, s, err))
        return false;
    for (size_t i = 0; i < t->links.solved.n; i++)
        t->state.model->order = RF_MAX(t->state.model->order, t->links.solved.at[i]->rules.max_order);
    if (t->training->resume && access(t->checkpoint, F_OK))
        rf_warn("%s does not exist, so training starts from the beginning", t->checkpoint);
    else if (t->training->resume && !rf_state_resume(&t->state, s, &t->links, t->checkpoint, err))
        return false;
    if (!t->state.step)
        rf_link_set_paths(&t->links, (int)s->max_order, RF_MIN(s->prefill, s->replay), &t->state.replay);
    t->started -= t->state.seconds;
    if (!rf_network_open(&t->network, t->state.model, ops, err)) return false;
    rf_optimiser_open(&t->optimiser, &t->network, s->optimiser == RF_MUON, (float)s->momentum);
    ops->upload(t->optimiser.moment, t->state.moments.at, t->state.moments.n * sizeof(float));
    t->lesson = (rf_lesson){s, &t->links, &t->network, 0, ops->threads ? RF_MAX_PARTS : 1, &t->state.replay};
    t->method = s->arch == RF_ARCH_PAPER   ? &rf_paper_matching
                : s->arch == RF_ARCH_POWER ? &rf_power_flows
                : s->loss == RF_LOSS_FLOW  ? &rf_guided_matching
                                           : &rf_guided_regression;
    return (t->teacher = t->method->open(&t->lesson, err));
}

static void teach_part(void *context, size_t part) {
    trainer *t = context;
    size_t count = t->state.model->parameters;
    float *gradient = rf_buffer_floats(t->network.ops, &t->gradient[part], count);
    t->network.ops->apply(&(rf_op){RF_OP_FILL, 1, count, gradient, .p0 = 0});
    t->loss[part] = t->method->teach(t->teacher, &t->lesson, part, gradient, &t->valid);
}

static void remember(trainer *t) {
    rf_training_state *state = &t->state;
    uint64_t capacity = t->training->settings.replay;
    for (size_t i = 0; capacity && i < t->valid.n; i++)
        if (state->replay.n < capacity) RF_PUSH(state->replay, t->valid.at[i]);
        else {
            state->replay.at[state->replay_next] = t->valid.at[i];
            state->replay_next = (state->replay_next + 1) % capacity;
        }
    t->valid.n = 0;
}

static bool take_step(trainer *t, rf_error *err) {
    const rf_ops *ops = t->network.ops;
    t->lesson.step = ++t->state.step;
    rf_parallel(t->lesson.parts, teach_part, t);
    float *sum = t->gradient[0].at;
    for (size_t part = 0; part < t->lesson.parts; part++) {
        if (part)
            ops->apply(&(rf_op){RF_OP_LINEAR, 1, t->state.model->parameters, sum, sum, t->gradient[part].at,
                                .p0 = 1, .p1 = 1});
        t->state.loss += t->loss[part];
    }
    remember(t);
    rf_optimiser_step(&t->optimiser, sum, rf_settings_rate(t->lesson.settings, t->state.step), t->state.step);
    return ops->finish(err);
}

/* Brings the state back from the device. */
static bool fetch(trainer *t, rf_error *err) {
    const rf_ops *ops = t->network.ops;
    rf_model *model = t->state.model;
    ops->download(model->parameter, t->network.parameter, model->parameters * sizeof(float));
    ops->download(t->state.moments.at, t->optimiser.moment, t->state.moments.n * sizeof(float));
    t->state.seconds = rf_now() - t->started;
    bool finite = isfinite(t->state.loss);
    for (size_t i = 0; i < model->parameters; i++) finite &= isfinite(model->parameter[i]) != 0;
    return ops->finish(err) && (finite || rf_fail(err, "training diverged by step %llu; lower --rate",
                                                  (unsigned long long)t->state.step));
}

static bool write_curves(trainer *t, rf_error *err) {
    const rf_bytes *curves = &t->state.curves;
    size_t from = t->training->log && strcmp(t->training->log, "-") != 0 ? 0 : t->logged;
    t->logged = curves->n;
    return rf_write_file(t->training->log, curves->at + from, curves->n - from, err);
}

static bool add_row(trainer *t, rf_error *err) {
    const rf_settings *s = &t->training->settings;
    rf_training_state *state = &t->state;
    double measure[2];
    if (!rf_validate_model(&t->links, state->model, s, &t->io->device, measure, err)) return false;
    rf_bytes_printf(&state->curves, "%llu,%.1f,%.6g,", (unsigned long long)state->step, state->seconds,
                    state->loss / (double)((state->step - 1) % s->validate_every + 1));
    for (size_t k = 0; k < RF_COUNT(measure); k++) rf_csv_number(&state->curves, measure[k], 4);
    rf_bytes_printf(&state->curves, "%zu\n", state->replay.n);
    state->loss = 0;
    return write_curves(t, err);
}

static bool run(trainer *t, rf_error *err) {
    const rf_settings *s = &t->training->settings;
    rf_training_state *state = &t->state;
    while (state->step < s->steps) {
        if (!take_step(t, err)) return false;
        bool row = state->step % s->validate_every == 0,
             save = state->step % t->training->checkpoint_every == 0 || state->step == s->steps;
        if ((row || save) && !fetch(t, err)) return false;
        if (row && !add_row(t, err)) return false;
        if (save && !rf_state_save(state, s, &t->links, true, t->checkpoint, err)) return false;
        rf_progress("steps", (double)state->step, (double)s->steps);
    }
    /* A last, odd row stays out of the checkpoint, so that a longer run has the same curves. */
    return (state->step % s->validate_every ? add_row(t, err) : write_curves(t, err)) &&
           rf_state_save(state, s, &t->links, false, t->io->output, err);
}

bool rf_train(const rf_io *io, const rf_training *training, rf_error *err) {
    trainer t = {io, training, .started = rf_now(), .checkpoint = rf_format("%s.ckpt", io->output)};
    bool ok = prepare(&t, err) && run(&t, err);
    if (t.teacher) t.method->close(t.teacher);
    rf_buffers_free(io->device.ops, t.gradient, RF_MAX_PARTS);
    rf_optimiser_close(&t.optimiser);
    rf_network_close(&t.network);
    rf_state_free(&t.state);
    rf_link_set_free(&t.links);
    free(t.valid.at);
    free(t.checkpoint);
    return ok;
}
