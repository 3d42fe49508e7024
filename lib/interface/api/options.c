#include "interface/api/options.h"
#include "core/file.h"
#include "core/pool.h"
#include "core/text.h"

#define SCENE_NAMES                                                                                          \
    "layout size up scale crop material role bbox surface terrain-error terrain-unit sea-level margin "      \
    "sites-within "                                                                                          \
    "layer storeys storey-height building-at height-column height-unit default-height origin seed"
#define RADIO_NAMES                                                                                          \
    RF_SEARCH_NAMES " " RF_PHYSICS_NAMES " " RF_ANTENNA_NAMES                                                \
                    " msi-angles freq seed force tx-geo sites decimal tx-above rx-above output "

#define MAP_NAMES                                                                                            \
    "per-transmitter subcarrier-spacing summary " RF_NETWORK_NAMES " " RF_STYLE_NAMES " " RF_TABLE_NAMES

/* What each kind of call takes. */
static const char *const taken[RF_CALL_KINDS] = {
    [RF_CALL_LOAD] = SCENE_NAMES " force",
    [RF_CALL_CHANNELS] = RADIO_NAMES
    "rx-geo links outdoors profile calibration paired baseband summary deepmimo " RF_SAMPLING_NAMES,
    [RF_CALL_MAP] = RADIO_NAMES RF_GRID_NAMES " calibration coherent power exact-cells " MAP_NAMES,
    [RF_CALL_FIT] = RADIO_NAMES "measured height outdoors audit audit-widths",
    [RF_CALL_SAVE] = ("output summary " RF_STYLE_NAMES " " RF_TABLE_NAMES),
    [RF_CALL_PREDICT] = (RF_SEARCH_NAMES " " RF_PHYSICS_NAMES " " RF_END_NAMES(
        "rx") " msi-angles freq seed force tx-geo sites decimal tx-above rx-above calibration "
              "exact-cells " RF_GRID_NAMES),
    [RF_CALL_REMAP] = (RF_END_NAMES("tx") " msi-angles sites decimal tx-above trust power output " MAP_NAMES),
    [RF_CALL_PLAN] = (RF_PLAN_NAMES " power-range zones msi-angles sites decimal tx-above trust output "
                                    "subcarrier-spacing " RF_NETWORK_NAMES " " RF_STYLE_NAMES),
    [RF_CALL_QUERY] = (RF_SEARCH_NAMES " " RF_PHYSICS_NAMES " " RF_ANTENNA_NAMES
                                       " msi-angles freq seed force calibration baseband")};
static const char *const call_names[RF_CALL_KINDS] = {
    "loading a scene", "channels",           "a map",  "a fit",           "saving a map",
    "a prediction",    "a prediction's map", "a plan", "a prepared query"};

rf_options *rf_options_new(void) {
    rf_options *o = rf_alloc(1, sizeof *o);
    *o = (rf_options){.scene.request.canyon.fill = {0.5, 1},
                      .map = RF_DEFAULT_MAP_OPTIONS,
                      .sampling = RF_DEFAULT_SAMPLING};
    const rf_option table[] = {
        RF_SCENE_OPTIONS(o->scene),
        RF_PLACE_OPTIONS(o->scene),
        RF_GRID_OPTIONS(o->scene),
        RF_SEARCH_OPTIONS(o->search),
        RF_METHOD_OPTION(o->search),
        RF_EXACT_CELLS_OPTION(o->search),
        RF_FREQUENCY_OPTION(&o->search.frequency, "the carrier frequency (default: that of the sites; or "
                                                  "else 3.5 GHz for channels, and for a map none)"),
        RF_ANTENNA_OPTIONS(o->radio),
        RF_CALIBRATION_OPTION(o->radio),
        RF_AUDIT_OPTIONS(&o->audit, &o->audits_widths),
        RF_PROFILE_OPTION(&o->profile),
        RF_MAP_OPTIONS(o->map),
        RF_STYLE_OPTIONS(o->map),
        RF_TABLE_OPTIONS(o->map),
        RF_PLAN_OPTIONS(o->plan, "power-range"),
        RF_SAMPLING_OPTIONS(o->sampling),
        RF_SWITCH("baseband", "put the carrier's phase into each path's gain", &o->radio.baseband),
        RF_SWITCH("paired", "link each transmitter only to the receiver of its own number",
                  &o->scene.request.paired),
        {"output", "FILE", "also write a file, in any format that the tool has; repeatable",
         rf_option_text_list, .target = &o->outputs, .repeats = true},
        {"summary", "FILE.csv", "also write a row for each link, or for each transmitter of a map",
         rf_option_text, .target = &o->summary},
        {"deepmimo", "FOLDER", "also write a DeepMIMO scenario", rf_option_text, .target = &o->deepmimo},
        {"measured", "TABLE.csv", "a drive test: places with power_dbm, rsrp_dbm or loss_db", rf_option_text,
         .target = &o->measured},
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
    free((void *)o->scene.layers.at);
    free((void *)o->outputs.at);
    free(o->scene.request.tx_geo.at);
    free(o->scene.request.rx_geo.at);
    free(o->scene.request.heights.at);
    rf_map_options_free(&o->map);
    free(o->table);
    free(o);
}

/* A switch that is turned off sets its no-NAME, so that it is off under a preset too. */
static void set_opposite(rf_option *table, const char *name, bool is_on) {
    char *opposite = rf_format("no-%s", name);
    rf_option *option = rf_option_find(table, opposite, strlen(opposite));
    if (option) *(bool *)option->target = !is_on;
    free(opposite);
}

static bool set_option(rf_options *o, const char *name, const char *value, rf_error *err) {
    rf_option *option = rf_option_find(o->table, name, strlen(name));
    if (!option) return rf_fail(err, "unknown option --%s", name);
    RF_PUSH(o->owned, rf_strdup(value));
    bool ok = option->value ? option->parse(option, o->owned.at[o->owned.n - 1], err)
                            : rf_find_word("0 1", " ", value) >= 0 || rf_fail(err, "give 1 or 0");
    if (!ok) return rf_fail_in(err, "--%s %.200s", name, value);
    if (!option->value) *(bool *)option->target = *value == '1';
    if (!option->value) set_opposite(o->table, name, *value == '1');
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

static bool takes(rf_call_kind kind, const rf_option *option) {
    return rf_find_word(taken[kind], " ", option->name) >= 0;
}

rf_result *rf_options_list(void) {
    rf_options *o = rf_options_new();
    rf_texts names = {0}, values = {0}, helps = {0};
    for (const rf_option *option = o->table; option->name; option++) {
        RF_PUSH(names, option->name);
        RF_PUSH(values, option->value ? option->value : "");
        RF_PUSH(helps, option->help);
    }
    rf_result *result = rf_new_result();
    rf_put_texts(result, "name", &names);
    rf_put_texts(result, "value", &values);
    rf_put_texts(result, "help", &helps);
    bool *repeats = rf_columns_make(&result->columns, "repeats", (rf_npy){"|b1", 1, .shape = {names.n}});
    bool *calls =
        rf_columns_make(&result->columns, "calls", (rf_npy){"|b1", 2, .shape = {names.n, RF_CALL_KINDS}});
    for (size_t i = 0; i < names.n; i++) {
        repeats[i] = o->table[i].repeats;
        for (rf_call_kind kind = 0; kind < RF_CALL_KINDS; kind++) *calls++ = takes(kind, &o->table[i]);
    }
    free((void *)names.at);
    free((void *)values.at);
    free((void *)helps.at);
    rf_options_free(o);
    return result;
}

bool rf_call_begin(rf_call *call, rf_call_kind kind, rf_options *options, rf_error *err) {
    call->kind = kind;
    call->own = options ? NULL : rf_options_new();
    call->options = options ? options : call->own;
    call->err = err ? err : &call->unread;
    call->outer = rf_watch_swap(&call->options->watch);
    rf_settle_request(&call->options->scene, call->options->table);
    call->options->radio.takes_receivers_own = false;
    if (rf_first_given(call->options->table, "subcarrier-spacing"))
        call->options->map.air.spacing = call->options->sampling.spacing;
    call->options->scene.request.seed = call->options->search.seed;
    call->options->scene.request.anticlockwise = call->options->radio.anticlockwise;
    for (const rf_option *option = call->options->table; option->name; option++)
        if (option->given && !takes(kind, option))
            return rf_fail(call->err, "--%s is no option of %s", option->name, call_names[kind]);
    RF_EACH(const char *, file, call->options->outputs)
        if (call->options->summary && rf_is_same_output(*file, call->options->summary))
            return rf_fail(call->err, "--output and --summary both name %s; give each its own file", *file);
    return rf_isa_check(call->err);
}

void rf_call_end(rf_call *call) {
    rf_watch_swap(call->outer);
    rf_options_free(call->own);
}

rf_result *rf_call_end_with(rf_call *call, rf_result *result, bool ok) {
    if (!ok) rf_result_free(result);
    rf_call_end(call);
    return ok ? result : NULL;
}
