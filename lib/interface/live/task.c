#include "interface/live/task.h"

#include "networks/map/predictor.h"

static void note_progress(void *context, double done, double total) {
    ((rf_task *)context)->share = total > 0 ? done / total : NAN;
}

static void *work(void *context) {
    rf_task *t = context;
    const rf_workspace *w = t->workspace;
    rf_signal_memory signals = {0};
    rf_watch_swap(&t->watch);
    if (t->kind == RF_TRACING)
        t->ok = rf_predict_masts(
            &(rf_predictor){&t->job, rf_all_receivers(&t->job), w->tree_cache, .keeps = true}, &t->sectors,
            &t->err);
    else
        t->ok = rf_plan_and_write(&(rf_plan_request){&t->options, w->options, w->radio, &(rf_texts){0}},
                                  rf_workspace_request(w, &t->sectors, &signals), &t->planned, &t->err);
    rf_signal_memory_free(&signals);
    t->is_done = true;
    return NULL;
}

static void clear(rf_task *t) {
    RF_EACH(rf_mast_prediction, mast, t->job.mast) rf_mast_prediction_clear(mast);
    free(t->job.mast.at);
    rf_sectors_free(&t->sectors);
    rf_planned_free(&t->planned);
    *t = (rf_task){t->workspace, .message = t->message, .has_failed = t->has_failed, .proposal = t->proposal};
}

static bool start(rf_task *t, rf_task_kind kind, rf_error *err) {
    t->kind = kind;
    t->share = NAN;
    t->message.n = t->proposal = 0;
    t->watch = (rf_watch){.context = t, .progress = note_progress};
    if (!pthread_create(&t->thread, NULL, work, t)) return true;
    clear(t);
    return rf_fail(err, "no thread could be started");
}

static bool expect_idle(const rf_task *t, rf_error *err) {
    return !t->kind || rf_fail(err, "wait until the %s, or cancel that",
                               t->kind == RF_TRACING ? "mast is traced" : "plan is made");
}

bool rf_start_tracing(rf_task *t, const rf_mast_move *move, rf_error *err) {
    if (!expect_idle(t, err)) return false;
    rf_sectors moved = rf_moved_sectors(t->workspace, move);
    RF_EACH(const rf_site, site, moved.table.site)
        if (rf_same(site->at, move->to)) rf_sites_add(&t->sectors.table, site, &moved.table);
    rf_sectors_free(&moved);
    t->move = *move;
    t->job = *t->workspace->job;
    memset(&t->job.mast, 0, sizeof t->job.mast);
    return start(t, RF_TRACING, err);
}

bool rf_start_planning(rf_task *t, const json_t *options, rf_error *err) {
    if (!expect_idle(t, err)) return false;
    const char *const allowed = "tilt electrical-tilt turn power goal max-changes min-coverage", *key;
    rf_plan_options chosen = {.turn = 0};
    rf_option table[] = {RF_PLAN_OPTIONS(chosen, "power"), {0}};
    json_t *value;
    json_object_foreach((json_t *)options, key, value) {
        rf_option *option =
            rf_find_word(allowed, " ", key) < 0 ? NULL : rf_option_find(table, key, strlen(key));
        if (!option || !json_is_string(value))
            return rf_fail(err, "a plan takes these options, each as text: %s", allowed);
        if (!option->parse(option, json_string_value(value), err)) return rf_fail_in(err, "%s", key);
        option->given = true;
    }
    if (!rf_settle_plan(&chosen, &t->workspace->options->style, table, "power", err)) return false;
    t->options = chosen;
    t->sectors = rf_sectors_copy(rf_present_sectors(t->workspace));
    return start(t, RF_PLANNING, err);
}

static bool adopt_masts(rf_task *t) {
    rf_prediction_job *job = t->workspace->job;
    RF_EACH(rf_mast_prediction, traced, t->job.mast) {
        const size_t number = rf_job_mast(job, traced->at, traced->frequency);
        if (job->mast.at[number].part.n) continue;
        job->mast.at[number] = *traced;
        *traced = (rf_mast_prediction){.frequency = 0};
    }
    return rf_workspace_adopt(t->workspace, rf_moved_sectors(t->workspace, &t->move), &t->err);
}

static bool adopt_plan(rf_task *t) {
    if (!rf_workspace_adopt(t->workspace, rf_sectors_copy(&t->planned.plan.sectors), &t->err)) return false;
    rf_bytes_printf(&t->message, "%s", t->planned.report.at);
    t->proposal = t->workspace->version.n;
    return true;
}

void rf_task_collect(rf_task *t) {
    if (!t->kind || !t->is_done) return;
    pthread_join(t->thread, NULL);
    t->has_failed = !t->ok || !(t->kind == RF_TRACING ? adopt_masts(t) : adopt_plan(t));
    if (t->has_failed) rf_bytes_printf(&t->message, "%s", t->err.text);
    clear(t);
}

void rf_task_cancel(rf_task *t) {
    if (!t->kind) return;
    __atomic_store_n(&t->watch.cancelled, 1, __ATOMIC_RELAXED);
    pthread_join(t->thread, NULL);
    clear(t);
}
