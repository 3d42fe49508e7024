#include "files/stream/object_codec.h"

#include "core/limits.h"
#include "core/text.h"

#define NO_ROOMS 8 /* added to a role's number */

void rf_objects_encode(const rf_scene *scene, size_t record, size_t records, rf_dict *dict, rf_bytes *out) {
    size_t first = scene->object.n * record / records,
           count = scene->object.n * (record + 1) / records - first;
    rf_bytes roles = {0};
    rf_points velocity = {0};
    bool moves = false;
    if (count) msgpack_pack_array(rf_dict_key(dict, "object_name"), count);
    msgpack_packer packer = rf_packer(out);
    for (size_t i = first; i < first + count; i++) {
        const rf_object *object = &scene->object.at[i];
        rf_pack_text(&packer, object->name);
        RF_PUSH(roles, (char)(object->role + (object->no_rooms ? NO_ROOMS : 0)));
        RF_PUSH(velocity, object->velocity);
        moves |= rf_norm1(object->velocity) > 0;
    }
    if (count) rf_dict_array(dict, "object_role", roles.at, count);
    if (moves) rf_dict_array(dict, "object_velocity", velocity.at, count * sizeof(rf_v3));
    free(roles.at);
    free(velocity.at);
    first = scene->foliage.n * record / records;
    count = scene->foliage.n * (record + 1) / records - first;
    if (!count) return;
    rf_dict_array(dict, "foliage", scene->foliage.at + first, count * sizeof(rf_foliage_prism));
    rf_dict_array(dict, "foliage_object", scene->foliage_object.at + first, count * sizeof(uint32_t));
}

void rf_objects_decode(rf_scene *scene, rf_fields *fields) {
    size_t roles, velocities, count;
    const msgpack_object *names = rf_field(fields, "object_name", MSGPACK_OBJECT_ARRAY);
    const char *role = rf_field_array(fields, "object_role", 1, &roles),
               *velocity = rf_field_array(fields, "object_velocity", sizeof(rf_v3), &velocities);
    if (roles != (names ? names->via.array.size : 0) || (velocities && velocities != roles))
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
        RF_PUSH(scene->object, object);
    }
    const char *data = rf_field_array(fields, "object", sizeof(uint32_t), &count);
    if (count) RF_APPEND(scene->object_of, data, count);
    data = rf_field_array(fields, "foliage", sizeof(rf_foliage_prism), &count);
    if (count) RF_APPEND(scene->foliage, data, count);
    data = rf_field_array(fields, "foliage_object", sizeof(uint32_t), &count);
    if (count) RF_APPEND(scene->foliage_object, data, count);
}

void rf_sites_encode(const rf_scene *scene, rf_dict *dict, rf_bytes *out) {
    if (scene->sites.conventions.on_roofs) rf_dict_count(dict, "sites_on_roofs", 1);
    if (scene->sites.conventions.anticlockwise) rf_dict_count(dict, "msi_anticlockwise", 1);
    if (!scene->sites.site.n) return;
    if (scene->sites.cuts.n)
        rf_dict_array(dict, "patterns", scene->sites.cuts.at, scene->sites.cuts.n * sizeof(rf_cuts));
    msgpack_pack_array(rf_dict_key(dict, "sites"), scene->sites.site.n);
    RF_EACH(const rf_site, site, scene->sites.site) {
        rf_dict record = rf_dict_open(out);
        rf_dict_text(&record, "name", site->name);
        rf_dict_number(&record, "x", site->at.x);
        rf_dict_number(&record, "y", site->at.y);
        rf_dict_number(&record, "z", site->at.z);
        rf_dict_number(&record, "yaw", site->turn.x);
        rf_dict_number(&record, "pitch", site->turn.y);
        if (site->electrical_tilt != 0) rf_dict_number(&record, "electrical_tilt", site->electrical_tilt);
        if (!isnan(site->power)) rf_dict_number(&record, "power", site->power);
        if (site->frequency > 0) rf_dict_number(&record, "frequency", site->frequency);
        rf_dict_text(&record, "antenna", rf_pattern_names[site->pattern]);
        if (site->pattern == RF_MEASURED) rf_dict_count(&record, "pattern", site->cuts);
        if (site->antenna && *site->antenna) rf_dict_text(&record, "pattern_name", site->antenna);
    }
}

static bool decode_site(rf_scene *scene, const msgpack_object *value) {
    rf_fields fields = rf_fields_of(value);
    rf_site site = {.name = rf_field_text(&fields, "name")};
    site.at = rf_vec(rf_field_number(&fields, "x", 0), rf_field_number(&fields, "y", 0),
                     rf_field_number(&fields, "z", 0));
    site.turn = rf_vec(rf_field_number(&fields, "yaw", 0), rf_field_number(&fields, "pitch", 0), 0);
    site.electrical_tilt = rf_field_number(&fields, "electrical_tilt", 0);
    if (fabs(site.electrical_tilt) > RF_MOST_TILT) fields.bad = "electrical_tilt";
    site.power = rf_field_number(&fields, "power", NAN);
    site.frequency = rf_field_number(&fields, "frequency", 0);
    site.cuts = (uint32_t)rf_field_count(&fields, "pattern", 0, UINT32_MAX);
    char *antenna = rf_field_text(&fields, "antenna");
    int pattern = *antenna ? rf_find_word(RF_PATTERN_WORDS "|measured", "|", antenna) : RF_ISOTROPIC;
    free(antenna);
    site.pattern = (rf_pattern)RF_MAX(pattern, 0);
    if (site.pattern == RF_MEASURED) site.antenna = rf_field_text(&fields, "pattern_name");
    RF_PUSH(scene->sites.site, site);
    bool in_band =
        site.frequency == 0 || (site.frequency >= RF_LEAST_FREQUENCY && site.frequency <= RF_MOST_FREQUENCY);
    return !fields.bad && pattern >= 0 && (pattern != RF_MEASURED || site.cuts < scene->sites.cuts.n) &&
           in_band && rf_point_valid(site.at) && !(fabs(site.power) > RF_MOST_DECIBELS);
}

void rf_sites_decode(rf_scene *scene, rf_fields *fields) {
    size_t count;
    const char *cuts = rf_field_array(fields, "patterns", sizeof(rf_cuts), &count);
    if (count) RF_APPEND(scene->sites.cuts, cuts, count);
    RF_EACH(const rf_cuts, pattern, scene->sites.cuts)
        if (!rf_cuts_are_sound(pattern)) fields->bad = "patterns";
    scene->sites.conventions =
        (rf_site_conventions){.on_roofs = rf_field_count(fields, "sites_on_roofs", 0, 1),
                              .anticlockwise = rf_field_count(fields, "msi_anticlockwise", 0, 1)};
    const msgpack_object *sites = rf_field(fields, "sites", MSGPACK_OBJECT_ARRAY);
    for (size_t i = 0; sites && !fields->bad && i < sites->via.array.size; i++)
        if (i == RF_MAX_SITES || !decode_site(scene, &sites->via.array.ptr[i])) fields->bad = "sites";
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
