#include "learning/train/checkpoint.h"

#include "learning/nn/load.h"

bool rf_state_save(rf_training_state *state, const rf_settings *settings, const rf_link_set *links,
                   bool resumable, const char *path, rf_error *err) {
    rf_model *model = state->model;
    model->training.n = model->checkpoint.n = 0;
    rf_dict dict = rf_dict_open(&model->training);
    rf_dict_text(&dict, "rayflow", RF_VERSION);
    rf_dict_text(&dict, "input", links->source ? links->source : "");
    rf_dict_count(&dict, "links", links->link.n);
    rf_dict_count(&dict, "steps", state->step);
    rf_dict_count(&dict, "input_hash", links->hash >> 11);
    rf_dict_count(&dict, "start_hash", state->origin >> 11);
    rf_settings_pack(settings, &dict);
    if (resumable) {
        dict = rf_dict_open(&model->checkpoint);
        rf_dict_array(&dict, "moments", state->moments.at, state->moments.n * sizeof(float));
        rf_dict_array(&dict, "replay", state->replay.at, state->replay.n * sizeof(rf_candidate));
        rf_dict_count(&dict, "replay_next", state->replay_next);
        rf_dict_number(&dict, "loss", state->loss);
        rf_dict_number(&dict, "seconds", state->seconds);
        rf_dict_text(&dict, "curves", state->curves.at);
    }
    return rf_model_save(model, path, err);
}

static bool check_training(rf_training_state *state, const rf_model *saved, rf_fields *fields,
                           const rf_settings *settings, const rf_link_set *links, rf_error *err) {
    const rf_model *fresh = state->model;
    const char *option = saved->arch != fresh->arch ? "arch" : rf_settings_differ(settings, fields);
    if (!option && (rf_field_count(fields, "start_hash", 0, UINT64_MAX) != state->origin >> 11 ||
                    saved->parameters != fresh->parameters || saved->order != fresh->order))
        option = "init";
    if (option)
        return rf_fail(err,
                       "was made with another --%s; repeat the options that rfcat --info shows for it, or "
                       "leave out --resume",
                       option);
    if (rf_field_count(fields, "input_hash", 0, UINT64_MAX) != links->hash >> 11)
        return rf_fail(
            err,
            "was made from other links; give the same input again, or start from its weights with --init");
    state->step = rf_field_count(fields, "steps", 0, UINT64_MAX);
    return state->step <= settings->steps ||
           rf_fail(err, "is already at step %llu; raise --steps", (unsigned long long)state->step);
}

static bool is_sound(const rf_candidate *c, const rf_model *model, const rf_link_set *links) {
    bool paper = model->arch == RF_ARCH_PAPER;
    if (c->link >= links->link.n ||
        (paper ? (int)c->order != model->order : c->order < 2 || c->order > RF_MAX_ORDER))
        return false;
    for (uint32_t k = 0; paper && k < c->order; k++)
        if (c->facet[k] >= links->scene.at[links->link.at[c->link].scene].scene->triangle.n) return false;
    return true;
}

static bool read_rest(rf_training_state *state, rf_fields *fields, const rf_settings *settings,
                      const rf_link_set *links, rf_error *err) {
    size_t moments, entries;
    const char *moment = rf_field_array(fields, "moments", sizeof(float), &moments),
               *entry = rf_field_array(fields, "replay", sizeof(rf_candidate), &entries);
    if (moments == state->moments.n) rf_copy(state->moments.at, moment, moments * sizeof(float));
    else fields->bad = "moments";
    RF_APPEND(state->replay, entry, entries);
    for (size_t i = 0; i < entries; i++)
        if (entries > settings->replay || !is_sound(&state->replay.at[i], state->model, links))
            fields->bad = "replay";
    state->replay_next = rf_field_count(fields, "replay_next", 0, entries ? entries - 1 : 0);
    state->loss = rf_field_number(fields, "loss", 0);
    state->seconds = rf_field_number(fields, "seconds", 0);
    char *curves = rf_field_text(fields, "curves");
    state->curves.n = 0;
    rf_bytes_printf(&state->curves, "%s", curves);
    free(curves);
    return rf_fields_end(fields, NULL, err);
}

bool rf_state_resume(rf_training_state *state, const rf_settings *settings, const rf_link_set *links,
                     const char *path, rf_error *err) {
    rf_model *saved = rf_model_load(path, err);
    if (!saved) return false;
    msgpack_zone *zone = msgpack_zone_new(4096);
    msgpack_object training, rest;
    bool ok = (saved->training.n && saved->checkpoint.n) ||
              rf_fail(err, "is a finished model, not a checkpoint; start from its weights with --init");
    ok = ok && rf_unpack(saved->training.at, saved->training.n, zone, &training, err) &&
         rf_unpack(saved->checkpoint.at, saved->checkpoint.n, zone, &rest, err) &&
         check_training(state, saved, (rf_fields[]){rf_fields_of(&training)}, settings, links, err) &&
         read_rest(state, (rf_fields[]){rf_fields_of(&rest)}, settings, links, err);
    if (ok) memcpy(state->model->parameter, saved->parameter, saved->parameters * sizeof(float));
    msgpack_zone_free(zone);
    rf_model_free(saved);
    return ok || rf_fail_in(err, "%s", path);
}

void rf_state_free(rf_training_state *state) {
    rf_model_free(state->model);
    free(state->moments.at);
    free(state->replay.at);
    free(state->curves.at);
}
