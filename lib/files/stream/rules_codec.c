#include "files/stream/rules_codec.h"

/* The limits of a search, by their keys. */
#define LIMITS(X)                                                                                            \
    X(reflections, RF_MAX_ORDER)                                                                             \
    X(diffractions, RF_MAX_DIFFRACTIONS)                                                                     \
    X(transmissions, RF_MAX_ORDER) X(extras, RF_MAX_ORDER) X(wall_reflections, RF_MAX_ORDER)

static void encode_physics(const rf_physics *physics, rf_dict *dict) {
    if (physics->buildings) rf_dict_count(dict, "buildings", physics->buildings);
#define PUT_SWITCH(name)                                                                                     \
    if (physics->name) rf_dict_count(dict, #name, 1);
#define PUT_NUMBER(name)                                                                                     \
    if (physics->name > 0) rf_dict_number(dict, #name, physics->name);
    RF_PHYSICS_SWITCHES(PUT_SWITCH)
    RF_PHYSICS_NUMBERS(PUT_NUMBER)
}

static rf_physics decode_physics(rf_fields *fields) {
    const double most = 1000;
    rf_physics physics = {.buildings =
                              (rf_buildings)rf_field_count(fields, "buildings", RF_HOLLOW, RF_EFFICIENT)};
#define GET_SWITCH(name) physics.name = rf_field_count(fields, #name, 0, 1);
#define GET_NUMBER(name)                                                                                     \
    physics.name = rf_field_number(fields, #name, 0);                                                        \
    if (!(physics.name >= 0 && physics.name <= most)) fields->bad = #name;
    RF_PHYSICS_SWITCHES(GET_SWITCH)
    RF_PHYSICS_NUMBERS(GET_NUMBER)
    if (physics.distrust > 1) fields->bad = "distrust";
    return physics;
}

/* A search for reflections alone records only its orders. */
void rf_rules_encode(const rf_rules *rules, rf_dict *dict) {
    const rf_rules plain = rf_reflections_only(0, 0);
    rf_dict_count(dict, "min_order", (uint64_t)rules->min_order);
    rf_dict_count(dict, "max_order", (uint64_t)rules->max_order);
#define PUT_LIMIT(name, most)                                                                                \
    if (rules->name != plain.name) rf_dict_count(dict, "max_" #name, (uint64_t)rules->name);
    LIMITS(PUT_LIMIT)
    if (rules->rooftop) rf_dict_count(dict, "rooftop", 1);
    if (rules->scatter) rf_dict_number(dict, "scatter", rules->scattering);
    if (rules->scatter) rf_dict_count(dict, "scatter_seed", rules->seed);
    if (isfinite(rules->within)) rf_dict_number(dict, "within", rules->within);
    if (rules->frequency > 0) rf_dict_number(dict, "frequency", rules->frequency);
    if (rules->max_loss > 0) rf_dict_number(dict, "max_loss", rules->max_loss);
    if (rules->walls_or_wedges) rf_dict_count(dict, "walls_or_wedges", 1);
    encode_physics(&rules->physics, dict);
}

rf_rules rf_rules_decode(rf_fields *fields) {
    rf_rules rules = rf_reflections_only(0, 0);
    rules.min_order = (int)rf_field_count(fields, "min_order", 0, RF_MAX_ORDER);
    rules.max_order = (int)rf_field_count(fields, "max_order", 0, RF_MAX_ORDER);
#define GET_LIMIT(name, most)                                                                                \
    rules.name = (int)rf_field_count(fields, "max_" #name, (uint64_t)rules.name, most);
    LIMITS(GET_LIMIT)
    rules.rooftop = rf_field_count(fields, "rooftop", 0, 1);
    double scattering = rf_field_number(fields, "scatter", -1);
    rules.scatter = scattering >= 0;
    rules.scattering = fmax(scattering, 0);
    rules.seed = rf_field_count(fields, "scatter_seed", 0, UINT64_MAX);
    rules.within = rf_field_number(fields, "within", INFINITY);
    rules.frequency = rf_field_number(fields, "frequency", 0);
    rules.max_loss = rf_field_number(fields, "max_loss", 0);
    rules.walls_or_wedges = rf_field_count(fields, "walls_or_wedges", 0, 1);
    rules.physics = decode_physics(fields);
    if (rules.max_order < rules.min_order) fields->bad = "max_order";
    if (rules.scattering > 1) fields->bad = "scatter";
    if (rules.frequency != 0 &&
        !(rules.frequency >= RF_LEAST_FREQUENCY && rules.frequency <= RF_MOST_FREQUENCY))
        fields->bad = "frequency";
    return rules;
}
