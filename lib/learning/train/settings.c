#include "learning/train/settings.h"

#include <math.h>

void rf_settings_complete(rf_settings *s, const rf_model *init, bool (*given)(const char *option)) {
    if (!given("arch")) s->arch = init ? init->arch : RF_ARCH_GUIDED;
    bool paper = s->arch == RF_ARCH_PAPER;
#define COMPLETE(type, name, option, for_paper, for_guided)                                                  \
    if (!given(option)) s->name = (const type[]){for_guided, for_paper}[paper];
    RF_SETTINGS(COMPLETE)
    if (!given("steps")) s->steps = paper ? 500000 : 5000;
    if (!given("batch") && s->loss == RF_LOSS_FLOW && s->arch != RF_ARCH_POWER) s->batch = 64;
    if (!init) return;
    if (!given("width")) s->width = init->width;
    if (!given("rate") && !paper) s->rate = 2e-4;
    if (!given("order") && paper) s->min_order = s->max_order = (uint64_t)init->order;
    if (!given("action-mask")) s->action_mask = init->action_mask;
    if (!given("distance-weight")) s->distance_weight = init->distance_weight;
}

static void pack_int(rf_dict *dict, const char *key, int value) {
    rf_dict_count(dict, key, (uint64_t)value);
}

void rf_settings_pack(const rf_settings *s, rf_dict *dict) {
#define PACK(type, name, ...)                                                                                \
    _Generic(s->name, double : rf_dict_number, int : pack_int, default : rf_dict_count)(dict, #name, s->name);
    RF_SETTINGS(PACK)
}

const char *rf_settings_differ(const rf_settings *s, rf_fields *fields) {
#define DIFFER(type, name, option, ...)                                                                      \
    if (rf_field_number(fields, #name, (double)s->name) != (double)s->name) return option;
    RF_SETTINGS(DIFFER)
    return NULL;
}

double rf_settings_rate(const rf_settings *s, uint64_t step) {
    double rising = step < s->warmup_steps ? (double)step / (double)s->warmup_steps : 1;
    return s->rate * rising *
           (s->decay_steps ? fmax(0.01, 1 - (double)(step - 1) / (double)s->decay_steps) : 1);
}
