#include "api/handles.h"
#include "core/pool.h"

#define SCENE_NAMES "layout size up scale crop material role bbox terrain-error default-height origin"
#define MAP_NAMES "grid height area coherent power noise"
#define CHANNEL_NAMES "paired baseband " RF_SAMPLING_NAMES

rf_options *rf_options_new(void) {
    rf_options *o = rf_alloc(1, sizeof *o);
    *o = (rf_options){.scene.request.canyon.fill = {0.5, 1},
                      .map.noise = RF_DEFAULT_NOISE,
                      .sampling = RF_DEFAULT_SAMPLING};
    const rf_option table[] = {RF_SCENE_OPTIONS(o->scene),
                               RF_GRID_OPTIONS(o->scene),
                               RF_SEARCH_OPTIONS(o->search),
                               RF_METHOD_OPTION(o->search),
                               RF_FREQUENCY_OPTION(&o->search.frequency, ""),
                               RF_ANTENNA_OPTIONS(o->radio),
                               RF_CALIBRATION_OPTION(o->radio),
                               RF_MAP_OPTIONS(o->map),
                               RF_SAMPLING_OPTIONS(o->sampling),
                               RF_SWITCH("baseband", "", &o->radio.baseband),
                               RF_SWITCH("paired", "", &o->paired),
                               {0}};
    o->table = memcpy(rf_alloc(1, sizeof table), table, sizeof table);
    return o;
}

void rf_options_free(rf_options *o) {
    if (!o) return;
    for (size_t i = 0; i < o->owned.n; i++) free((void *)o->owned.at[i]);
    rf_radio_options_free(&o->radio);
    free((void *)o->owned.at);
    free((void *)o->scene.materials.at);
    free((void *)o->scene.roles.at);
    free(o->map.power.at);
    free(o->table);
    free(o);
}

static bool set_option(rf_options *o, const char *name, const char *value, rf_error *err) {
    rf_option *option = rf_option_find(o->table, name, strlen(name));
    if (!option) return rf_fail(err, "unknown option --%s", name);
    RF_PUSH(o->owned, rf_strdup(value));
    bool ok = option->value ? option->parse(option, o->owned.at[o->owned.n - 1], err)
                            : rf_find_word("0 1", " ", value) >= 0 || rf_fail(err, "give 1 or 0");
    if (!ok) return rf_fail_in(err, "--%s %.200s", name, value);
    if (!option->value) *(bool *)option->target = *value == '1';
    if (!strcmp(name, "rooftop")) o->search.no_rooftop = !o->search.rooftop;
    option->given = true;
    return true;
}

/* A parser may write before it refuses, so the value is first tried on options that are thrown away. */
int rf_options_set(rf_options *o, const char *name, const char *value, rf_error *err) {
    rf_error unread;
    if (!err) err = &unread;
    rf_options *trial = rf_options_new();
    bool ok = set_option(trial, name, value, err);
    rf_options_free(trial);
    return ok && set_option(o, name, value, err);
}

void rf_options_on_warning(rf_options *o, void (*warn)(void *, const char *), void *context) {
    o->watch.warn = warn;
    o->watch.context = context;
}

void rf_options_cancel(rf_options *o) {
    __atomic_store_n(&o->watch.cancelled, 1, __ATOMIC_RELAXED);
}

void rf_use_threads(unsigned count) {
    const unsigned most = 1024;
    rf_set_threads(RF_MIN(count, most));
}

bool rf_call_begin(rf_call *call, rf_call_kind kind, rf_options *options, rf_error *err) {
    static const char *const foreign[] = {[RF_CALL_LOAD] = MAP_NAMES " " CHANNEL_NAMES " " RF_SEARCH_NAMES
                                                                     " " RF_PHYSICS_NAMES " " RF_ANTENNA_NAMES
                                                                     " freq calibration tx-above rx-above",
                                          [RF_CALL_CHANNELS] = SCENE_NAMES " " MAP_NAMES,
                                          [RF_CALL_MAP] = SCENE_NAMES " " CHANNEL_NAMES};
    static const char *const calls[] = {"loading a scene", "channels", "a map"};
    call->own = options ? NULL : rf_options_new();
    call->options = options ? options : call->own;
    call->err = err ? err : &call->unread;
    call->outer = rf_watch_swap(&call->options->watch);
    rf_settle_request(&call->options->scene, call->options->table);
    call->options->scene.request.seed = call->options->search.seed;
    const rf_option *stray = rf_first_given(call->options->table, foreign[kind]);
    return rf_isa_check(call->err) &&
           (!stray || rf_fail(call->err, "--%s is no option of %s", stray->name, calls[kind]));
}

void rf_call_end(rf_call *call) {
    rf_watch_swap(call->outer);
    rf_options_free(call->own);
}
