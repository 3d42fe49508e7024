/* A scene's objects, for the C interface: listing, changing and adding them. */
#include "scene/model/objects.h"
#include "core/text.h"
#include "interface/api/results.h"
#include "interface/api/tracer.h"
#include "scene/model/change.h"
#include <stdatomic.h>

rf_scene *rf_scene_of_objects(rf_tracer *tracer) {
    if (tracer->with_objects) return tracer->with_objects;
    rf_scene *settled = rf_scene_with_objects(tracer->scene);
    if (!atomic_compare_exchange_strong(&tracer->with_objects, &(rf_scene *){NULL}, settled))
        rf_scene_release(settled);
    return tracer->with_objects;
}

rf_result *rf_tracer_objects(rf_tracer *tracer) {
    const rf_scene *scene = rf_scene_of_objects(tracer);
    rf_result *result = rf_new_result();
    rf_columns *out = &result->columns;
    rf_texts names = {0}, roles = {0}, materials = {0};
    rf_v3 *velocity = rf_columns_make(out, "velocity", (rf_npy){"<f8", 2, .shape = {scene->object.n, 3}});
    RF_EACH(const rf_object, object, scene->object) {
        RF_PUSH(names, object->name);
        RF_PUSH(roles, rf_role_names[object->role]);
        *velocity++ = object->velocity;
    }
    RF_EACH(const rf_material, material, scene->material) RF_PUSH(materials, material->name);
    rf_box *bounds = rf_object_bounds(scene);
    rf_put_texts(result, "name", &names);
    rf_put_texts(result, "role", &roles);
    rf_columns_put(out, "bounds", (rf_npy){"<f8", 3, .shape = {scene->object.n, 2, 3}}, bounds);
    rf_put_texts(result, "material_name", &materials);
    rf_columns_put(out, "triangle_object", (rf_npy){"<u4", 1, .shape = {scene->object_of.n}},
                   scene->object_of.at);
    rf_columns_put(out, "triangle_material", (rf_npy){"<u2", 1, .shape = {scene->material_of.n}},
                   scene->material_of.at);
    free(bounds);
    free((void *)names.at);
    free((void *)roles.at);
    free((void *)materials.at);
    return result;
}

static bool read_change(const char *text, rf_object_change *change, rf_error *err) {
    enum { MOVE, TURN, VELOCITY, MATERIAL, REMOVE };
    size_t length = strcspn(text, "=");
    char *verb = rf_strndup(text, length);
    int kind = rf_find_word("move turn velocity material remove", " ", verb);
    free(verb);
    const char *value = text + length + (text[length] != 0);
    double v[3] = {0};
    if (kind < 0)
        return rf_fail(err, "\"%.100s\" is none of move, turn, velocity, material and remove", text);
    if (kind < MATERIAL && (rf_parse_numbers(value, v, 3) != 3 || !rf_point_valid(rf_vec(v[0], v[1], v[2]))))
        return rf_fail(err, "%.100s: give three finite numbers", text);
    rf_v3 triple = rf_vec(v[0], v[1], v[2]);
    if (kind == MOVE) change->offset = rf_add(change->offset, triple);
    if (kind == TURN) change->turn = triple;
    if (kind == VELOCITY) change->velocity = triple;
    if (kind == MATERIAL) change->material = value;
    change->has_velocity |= kind == VELOCITY;
    change->removed |= kind == REMOVE;
    return true;
}

rf_tracer *rf_tracer_change(rf_tracer *tracer, const char *const *object, const char *const *change,
                            size_t count, rf_error *err) {
    rf_error unread;
    if (!err) err = &unread;
    rf_scene *scene = rf_scene_of_objects(tracer);
    rf_object_change *changes = rf_zalloc(scene->object.n, sizeof *changes);
    rf_indices named = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        named.n = 0;
        ok = rf_find_objects(scene, object[i], &named, err);
        for (size_t k = 0; ok && k < named.n; k++) ok = read_change(change[i], &changes[named.at[k]], err);
    }
    rf_scene *changed = ok ? rf_scene_changed(scene, changes, err) : NULL;
    if (changed) rf_scene_lend_trees(scene, changed);
    free(named.at);
    free(changes);
    return rf_adopt_scene(changed, tracer);
}

/* The part's own objects give way to one. */
static rf_scene *as_one_object(const rf_scene *part, const char *name, rf_role role) {
    rf_scene *one = rf_scene_copy(part);
    uint32_t object = rf_scene_add_object(one, name, role);
    RF_RESIZE(one->object_of, one->triangle.n);
    RF_EACH(uint32_t, owner, one->object_of) *owner = object;
    RF_EACH(uint32_t, owner, one->foliage_object) *owner = object;
    rf_scene_lift_vegetation(one);
    rf_scene_clean(one);
    return one;
}

static bool check_new_name(const rf_scene *scene, const char *name, rf_error *err) {
    RF_EACH(const rf_object, object, scene->object)
        if (!strcmp(object->name, name))
            return rf_fail(err, "the scene has an object \"%.100s\" already", name);
    return *name || rf_fail(err, "give the object a name");
}

rf_tracer *rf_tracer_add(rf_tracer *tracer, rf_tracer *part, const char *name, const char *role,
                         rf_error *err) {
    rf_error unread;
    if (!err) err = &unread;
    int number = role ? rf_find_word(RF_ROLE_WORDS, "|", role) : RF_ROLE_OTHER;
    if (number < 0) rf_error_set(err, "the role is one of " RF_ROLE_WORDS);
    if (number < 0 || !check_new_name(rf_scene_of_objects(tracer), name, err)) return NULL;
    rf_scene *scene = rf_scene_copy(rf_scene_of_objects(tracer)),
             *one = as_one_object(part->scene, name, (rf_role)number);
    bool ok = rf_scene_append(scene, one, err);
    rf_scene_release(one);
    if (ok) rf_scene_settle_objects(scene);
    else rf_scene_release(scene);
    return ok ? rf_adopt_scene(scene, tracer) : NULL;
}
