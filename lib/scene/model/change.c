#include "scene/model/change.h"
#include "core/limits.h"
#include "core/text.h"
#include "scene/geom/frame.h"
#include "scene/model/objects.h"

#define SHARED (RF_ABSENT - 1) /* for the owner of a vertex */

bool rf_find_objects(const rf_scene *scene, const char *name, rf_indices *found, rf_error *err) {
    size_t before = found->n;
    for (uint32_t i = 0; i < scene->object.n; i++)
        if (!strcmp(scene->object.at[i].name, name)) RF_PUSH(*found, i);
    if (found->n > before) return true;
    for (uint32_t i = 0; i < scene->object.n; i++)
        if (rf_name_matches(name, scene->object.at[i].name)) RF_PUSH(*found, i);
    if (found->n > before) return true;
    rf_bytes names = {0};
    RF_EACH(const rf_object, object, scene->object) rf_list_name(&names, object->name);
    rf_error_set(err, "no object is named \"%.100s\"; the scene has %s", name, names.n ? names.at : "none");
    free(names.at);
    return false;
}

static bool moves(const rf_object_change *change) {
    return rf_norm1(change->turn) + rf_norm1(change->offset) > 0;
}

static rf_v3 moved(rf_v3 point, const rf_object_change *change, rf_box bounds) {
    if (rf_norm1(change->turn) > 0) {
        rf_v3 axis[3], foot = rf_foot_of(bounds), arm = rf_sub(point, foot);
        rf_turned_axes(change->turn, axis);
        point = rf_step(rf_step(rf_step(foot, arm.x, axis[0]), arm.y, axis[1]), arm.z, axis[2]);
    }
    return rf_add(point, change->offset);
}

static uint32_t *owners_of_vertices(const rf_scene *scene) {
    uint32_t *owner = rf_alloc(scene->vertex.n, sizeof *owner);
    for (size_t v = 0; v < scene->vertex.n; v++) owner[v] = RF_ABSENT;
    for (size_t f = 0; f < scene->triangle.n; f++)
        for (int k = 0; k < 3; k++) {
            uint32_t *known = &owner[scene->triangle.at[f].corner[k]], object = scene->object_of.at[f];
            *known = *known == RF_ABSENT || *known == object ? object : SHARED;
        }
    return owner;
}

/* A vertex that objects share is copied. Returns whether any was. */
static bool move_facets(rf_scene *to, const rf_scene *from, const rf_object_change *change,
                        const rf_box *bounds) {
    uint32_t *owner = owners_of_vertices(from);
    for (size_t f = 0; f < from->triangle.n; f++) {
        uint32_t object = from->object_of.at[f];
        for (int k = 0; moves(&change[object]) && k < 3; k++) {
            uint32_t *corner = &to->triangle.at[f].corner[k];
            rf_v3 point = moved(from->vertex.at[*corner], &change[object], bounds[object]);
            if (owner[*corner] == SHARED) {
                *corner = (uint32_t)to->vertex.n;
                RF_PUSH(to->vertex, point);
            } else to->vertex.at[*corner] = point;
        }
    }
    free(owner);
    return to->vertex.n > from->vertex.n;
}

/* Foliage stays upright, so only its top follows a pitch or a roll. */
static void change_foliage(rf_scene *scene, const rf_object_change *change, const rf_box *bounds) {
    size_t kept = 0;
    for (size_t i = 0; i < scene->foliage.n; i++) {
        uint32_t object = scene->foliage_object.at[i];
        if (change[object].removed) continue;
        rf_foliage_prism prism = scene->foliage.at[i];
        for (int k = 0; k < 3; k++) prism.top[k] = moved(prism.top[k], &change[object], bounds[object]);
        prism.bottom += change[object].offset.z;
        scene->foliage.at[kept] = prism;
        scene->foliage_object.at[kept++] = object;
    }
    scene->foliage.n = scene->foliage_object.n = kept;
}

static bool find_material(rf_scene *scene, const char *what, uint32_t *index, rf_error *err) {
    size_t known = scene->material.n, matched;
    *index = rf_scene_material(scene, what);
    if (*index == RF_ABSENT)
        return rf_fail(err, "the scene is past the limit of %u materials", RF_MAX_MATERIALS);
    if (*index < known) return true;
    char *rule = rf_format("*=%s", what);
    rf_material *material = &scene->material.at[*index];
    bool ok = rf_material_map(material, 1, rule, &matched, err);
    if (!*material->model) strcpy(material->model, RF_DEFAULT_MATERIAL);
    free(rule);
    return ok;
}

static bool remake_facets(rf_scene *scene, const rf_object_change *change, rf_error *err) {
    for (size_t f = 0; f < scene->triangle.n; f++) {
        const rf_object_change *own = &change[scene->object_of.at[f]];
        uint32_t material = scene->material_of.at[f];
        if (own->material && !find_material(scene, own->material, &material, err)) return false;
        scene->material_of.at[f] = (uint16_t)material;
        /* Cleaning drops a triangle that has no area. */
        if (own->removed) scene->triangle.at[f].corner[1] = scene->triangle.at[f].corner[0];
    }
    return true;
}

rf_scene *rf_scene_changed(const rf_scene *scene, const rf_object_change *change, rf_error *err) {
    rf_scene *changed = rf_scene_copy(scene);
    rf_box *bounds = rf_object_bounds(scene);
    bool leaves_waste = move_facets(changed, scene, change, bounds);
    change_foliage(changed, change, bounds);
    changed->unwidened = (rf_scene_identity){0, 0};
    for (size_t i = 0; i < scene->object.n; i++) {
        rf_object *object = &changed->object.at[i];
        if (change[i].has_velocity) {
            object->velocity = change[i].velocity;
            object->spin = change[i].spin;
        }
        if (rf_norm1(object->spin) > 0) object->pivot = rf_add(rf_foot_of(bounds[i]), change[i].offset);
        leaves_waste |= change[i].removed || change[i].material;
    }
    free(bounds);
    if (!remake_facets(changed, change, err) || !rf_scene_check(changed, err)) {
        rf_scene_release(changed);
        return NULL;
    }
    if (leaves_waste) rf_scene_clean(changed);
    changed->dropped = scene->dropped;
    changed->objects_settled = true;
    return changed;
}

void rf_scene_lend_trees(rf_scene *scene, rf_scene *changed) {
    if (changed->triangle.n != scene->triangle.n) return;
    if (scene->before_move) scene = scene->before_move;
    rf_scene_surfaces(scene);
    rf_scene_mesh(scene);
    changed->before_move = rf_scene_retain(scene);
}
