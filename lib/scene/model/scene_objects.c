/* Adds objects to a scene as it is built, and drops the empty ones. */
#include "scene/model/scene.h"

#include "core/text.h"

uint32_t rf_scene_add_object(rf_scene *scene, const char *name, rf_role role) {
    if (!scene->object.n && scene->triangle.n) { /* the facets so far have had none */
        RF_PUSH(scene->object, (rf_object){rf_strdup(""), .role = RF_ROLE_UNSTATED});
        memset(RF_RESIZE(scene->object_of, scene->triangle.n), 0, scene->triangle.n * sizeof(uint32_t));
    }
    RF_PUSH(scene->object, (rf_object){rf_utf8_copy(name, strlen(name)), .role = role});
    return scene->current_object = (uint32_t)scene->object.n - 1;
}

uint32_t rf_scene_begin_object(rf_scene *scene, const char *name, rf_role role) {
    rf_name key = rf_name_of(name);
    key.hash[0] += role;
    uint32_t number = rf_table_add(&scene->object_names, &key);
    if (number == scene->object_by_name.n)
        RF_PUSH(scene->object_by_name, rf_scene_add_object(scene, name, role));
    return scene->current_object = scene->object_by_name.at[number];
}

void rf_scene_begin_shell(rf_scene *scene, const char *name) {
    uint32_t object = rf_scene_add_object(scene, name, RF_ROLE_BUILDING);
    scene->object.at[object].no_rooms = true;
}

void rf_scene_add_foliage(rf_scene *scene, rf_foliage_prism prism) {
    RF_PUSH(scene->foliage, prism);
    RF_PUSH(scene->foliage_object, scene->current_object);
}

void rf_scene_drop_empty_objects(rf_scene *scene) {
    if (!scene->object.n) return;
    uint32_t *new_number = rf_zalloc(scene->object.n, sizeof *new_number), kept = 0;
    RF_EACH(const uint32_t, object, scene->object_of) new_number[*object] = 1;
    RF_EACH(const uint32_t, object, scene->foliage_object) new_number[*object] = 1;
    for (size_t i = 0; i < scene->object.n; i++) {
        if (new_number[i]) scene->object.at[new_number[i] = kept++] = scene->object.at[i];
        else free(scene->object.at[i].name);
    }
    scene->object.n = kept;
    RF_EACH(uint32_t, object, scene->object_of) *object = new_number[*object];
    RF_EACH(uint32_t, object, scene->foliage_object) *object = new_number[*object];
    rf_table_free(&scene->object_names);
    scene->object_by_name.n = scene->current_object = 0;
    free(new_number);
}
