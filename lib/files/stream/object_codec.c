#include "files/stream/object_codec.h"

#include "core/limits.h"
#include "core/text.h"

#define NO_ROOMS 8 /* added to a role's number */

void rf_objects_encode(const rf_scene *scene, size_t record, size_t records, rf_dict *dict, rf_bytes *out) {
    size_t first = scene->object.n * record / records,
           count = scene->object.n * (record + 1) / records - first;
    rf_bytes roles = {0};
    rf_points velocity = {0}, spin = {0};
    RF_VEC(rf_storeys) storeys = {0};
    bool moves = false, spins = false, has_storeys = false;
    if (count) msgpack_pack_array(rf_dict_key(dict, "object_name"), count);
    msgpack_packer packer = rf_packer(out);
    for (size_t i = first; i < first + count; i++) {
        const rf_object *object = &scene->object.at[i];
        rf_pack_text(&packer, object->name);
        RF_PUSH(roles, (char)(object->role + (object->no_rooms ? NO_ROOMS : 0)));
        RF_PUSH(velocity, object->velocity);
        moves |= rf_norm1(object->velocity) > 0;
        RF_APPEND(spin, ((const rf_v3[]){object->spin, object->pivot}), 2);
        spins |= rf_norm1(object->spin) > 0;
        RF_PUSH(storeys, object->storeys);
        has_storeys |= object->storeys.height > 0;
    }
    if (count) rf_dict_array(dict, "object_role", roles.at, count);
    if (moves) rf_dict_array(dict, "object_velocity", velocity.at, count * sizeof(rf_v3));
    if (spins) rf_dict_array(dict, "object_spin", spin.at, spin.n * sizeof(rf_v3));
    if (has_storeys) rf_dict_array(dict, "object_storeys", storeys.at, count * sizeof(rf_storeys));
    free(storeys.at);
    free(spin.at);
    free(roles.at);
    free(velocity.at);
    first = scene->foliage.n * record / records;
    count = scene->foliage.n * (record + 1) / records - first;
    if (!count) return;
    rf_dict_array(dict, "foliage", scene->foliage.at + first, count * sizeof(rf_foliage_prism));
    rf_dict_array(dict, "foliage_object", scene->foliage_object.at + first, count * sizeof(uint32_t));
}

void rf_objects_decode(rf_scene *scene, rf_fields *fields) {
    size_t roles, velocities, spins, stacks, count;
    const char *storeys = rf_field_array(fields, "object_storeys", sizeof(rf_storeys), &stacks);
    const char *spin = rf_field_array(fields, "object_spin", 2 * sizeof(rf_v3), &spins);
    const msgpack_object *names = rf_field(fields, "object_name", MSGPACK_OBJECT_ARRAY);
    const char *role = rf_field_array(fields, "object_role", 1, &roles),
               *velocity = rf_field_array(fields, "object_velocity", sizeof(rf_v3), &velocities);
    if (roles != (names ? names->via.array.size : 0) || (velocities && velocities != roles) ||
        (spins && spins != roles) || (stacks && stacks != roles))
        fields->bad = "object_role";
    for (size_t i = 0; names && !fields->bad && i < roles; i++) {
        const msgpack_object *name = &names->via.array.ptr[i];
        unsigned number = (unsigned char)role[i] & ~(unsigned)NO_ROOMS;
        if (name->type != MSGPACK_OBJECT_STR) {
            fields->bad = "object_name";
            break;
        }
        rf_object object = {rf_utf8_copy(name->via.str.ptr, name->via.str.size),
                            number <= RF_ROLE_UNSTATED ? (rf_role)number : RF_ROLE_OTHER,
                            .no_rooms = role[i] & NO_ROOMS};
        if (velocities) memcpy(&object.velocity, velocity + i * sizeof(rf_v3), sizeof(rf_v3));
        if (spins) memcpy(&object.spin, spin + 2 * i * sizeof(rf_v3), sizeof(rf_v3));
        if (spins) memcpy(&object.pivot, spin + (2 * i + 1) * sizeof(rf_v3), sizeof(rf_v3));
        if (stacks) memcpy(&object.storeys, storeys + i * sizeof(rf_storeys), sizeof(rf_storeys));
        if (!rf_point_valid(rf_vec(object.storeys.first, object.storeys.height, 0)))
            fields->bad = "object_storeys";
        RF_PUSH(scene->object, object);
    }
    const char *data = rf_field_array(fields, "object", sizeof(uint32_t), &count);
    if (count) RF_APPEND(scene->object_of, data, count);
    data = rf_field_array(fields, "foliage", sizeof(rf_foliage_prism), &count);
    if (count) RF_APPEND(scene->foliage, data, count);
    data = rf_field_array(fields, "foliage_object", sizeof(uint32_t), &count);
    if (count) RF_APPEND(scene->foliage_object, data, count);
}

enum {
    LATITUDE,
    LONGITUDE,
    UNIT,
    X_TERMS,
    Y_TERMS = X_TERMS + RF_PROJECTION_TERMS,
    PROJECTION_NUMBERS = Y_TERMS + RF_PROJECTION_TERMS
};

void rf_georeference_encode(const rf_scene *scene, rf_dict *dict) {
    const rf_projection *p = &scene->projection;
    if (!scene->placed) return;
    if (!p->system) {
        rf_dict_number(dict, "latitude", scene->origin.latitude);
        rf_dict_number(dict, "longitude", scene->origin.longitude);
        return;
    }
    double numbers[PROJECTION_NUMBERS] = {scene->origin.latitude, scene->origin.longitude, p->unit};
    memcpy(numbers + X_TERMS, p->x, sizeof p->x);
    memcpy(numbers + Y_TERMS, p->y, sizeof p->y);
    rf_dict_text(dict, "crs", p->system);
    rf_dict_array(dict, "projection", numbers, sizeof numbers);
}

void rf_georeference_decode(rf_scene *scene, rf_fields *fields) {
    double numbers[PROJECTION_NUMBERS];
    size_t count;
    const char *data = rf_field_array(fields, "projection", sizeof numbers, &count);
    scene->origin =
        (rf_place){rf_field_number(fields, "latitude", NAN), rf_field_number(fields, "longitude", NAN)};
    if (count) {
        rf_projection *p = &scene->projection;
        memcpy(numbers, data, sizeof numbers);
        *p = (rf_projection){rf_field_text(fields, "crs"), .unit = numbers[UNIT]};
        memcpy(p->x, numbers + X_TERMS, sizeof p->x);
        memcpy(p->y, numbers + Y_TERMS, sizeof p->y);
        scene->origin = (rf_place){numbers[LATITUDE], numbers[LONGITUDE]};
        bool sound = p->unit > 0 && fabs(p->x[1] * p->y[2] - p->x[2] * p->y[1]) > RF_EPSILON;
        for (size_t k = 0; k < RF_COUNT(numbers); k++) sound &= fabs(numbers[k]) <= RF_MAX_COORDINATE;
        if (!sound) fields->bad = "projection";
    }
    scene->placed = rf_place_valid(scene->origin);
}
