#include "options/scene.h"

bool rf_option_origin(const rf_option *option, const char *text, rf_error *err) {
    double v[2];
    if (!rf_option_numbers(option, text, v, 2, err)) return false;
    return rf_place_valid(*(rf_place *)option->target = (rf_place){v[0], v[1]}) ||
           rf_fail(err, "give degrees, latitude first");
}

bool rf_option_material(const rf_option *option, const char *text, rf_error *err) {
    size_t matched;
    return rf_material_map(NULL, 0, text, &matched, err) && rf_option_text_list(option, text, err);
}

void rf_settle_request(rf_scene_options *o, rf_option *table) {
    rf_request *request = &o->request;
    request->has_height = rf_first_given(table, "height");
    request->has_area = rf_first_given(table, "area");
    request->load.y_up = o->up;
    request->load.z_up = rf_first_given(table, "up") && !o->up;
    request->load.crop = rf_first_given(table, "crop");
    request->load.placed = rf_first_given(table, "origin");
    request->load.material_rule = o->materials.at;
    request->load.material_rules = o->materials.n;
}
