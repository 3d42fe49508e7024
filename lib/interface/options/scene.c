#include "interface/options/scene.h"

#include "core/units.h"
#include "files/import/floor_plan.h"
#include "scene/model/objects.h"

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

bool rf_option_layer(const rf_option *option, const char *text, rf_error *err) {
    return rf_check_layer_rule(text, err) && rf_option_text_list(option, text, err);
}

bool rf_option_building_place(const rf_option *option, const char *text, rf_error *err) {
    double v[3];
    return rf_option_numbers(option, text, v, 3, err) &&
           (rf_point_valid(*(rf_v3 *)option->target = rf_vec(v[0], v[1], v[2])) ||
            rf_fail(err, "that is out of range"));
}

bool rf_option_role(const rf_option *option, const char *text, rf_error *err) {
    rf_role role;
    return rf_parse_role_rule(text, NULL, &role, err) && rf_option_text_list(option, text, err);
}

bool rf_option_box(const rf_option *option, const char *text, rf_error *err) {
    const double widest = 4; /* degrees */
    double v[4];
    if (!rf_option_numbers(option, text, v, 4, err)) return false;
    rf_geo_box box = *(rf_geo_box *)option->target = (rf_geo_box){v[0], v[1], v[2], v[3]};
    if (!rf_place_valid((rf_place){box.south, box.west}) || !rf_place_valid((rf_place){box.north, box.east}))
        return rf_fail(err,
                       "give degrees as W,S,E,N, with longitude first; are latitude and longitude swapped?");
    return (box.south < box.north && box.north - box.south <= widest && box.west != box.east &&
            rf_geo_box_width(box) * cos(box.south * RF_DEGREE) <= widest) ||
           rf_fail(err,
                   "give west, south, east and north in that order, for a box up to %g degrees wide; are "
                   "latitude and longitude swapped?",
                   widest);
}

bool rf_option_length_unit(const rf_option *option, const char *text, rf_error *err) {
    return (*(double *)option->target = rf_metres_in(text)) > 0 ||
           rf_fail(err, "give m, dm, cm, mm, ft or us-ft");
}

void rf_settle_request(rf_scene_options *o, rf_option *table) {
    rf_request *request = &o->request;
    request->has_height = rf_first_given(table, "height");
    request->has_area = rf_first_given(table, "area");
    request->decimal = "\0.,"[o->decimal];
    request->load.y_up = o->up;
    request->load.z_up = rf_first_given(table, "up") && !o->up;
    request->load.crop = rf_first_given(table, "crop");
    request->load.placed = rf_first_given(table, "origin");
    request->load.material_rule = o->materials.at;
    request->load.material_rules = o->materials.n;
    request->load.layer_rule = o->layers.at;
    request->load.layer_rules = o->layers.n;
    request->load.has_building_place = rf_first_given(table, "building-at");
    request->load.role_rule = o->roles.at;
    request->load.role_rules = o->roles.n;
    request->load.has_sea_level = rf_first_given(table, "sea-level");
    request->load.boxed = rf_first_given(table, "bbox");
}
