#include "scene/model/scene.h"

#include "core/limits.h"
#include "core/random.h"
#include "core/text.h"

#include <stdio.h>

rf_scene *rf_scene_new(const char *name) {
    static _Atomic uint64_t made;
    rf_scene *scene = rf_zalloc(1, sizeof *scene);
    scene->serial = ++made;
    scene->name = rf_strdup(name);
    scene->metre = 1;
    scene->references = 1;
    scene->material_names.key_size = scene->object_names.key_size = sizeof(rf_name);
    return scene;
}

rf_scene *rf_scene_retain(rf_scene *scene) {
    scene->references++;
    return scene;
}

static void free_material(rf_material *material) {
    free(material->name);
    free(material->extra.packed.at);
}

void rf_scene_release(rf_scene *scene) {
    if (!scene || --scene->references) return;
    rf_scene_release(scene->before_move);
    for (size_t i = 0; i < scene->material.n; i++) free_material(&scene->material.at[i]);
    free(scene->material.at);
    free(scene->material_of.at);
    free(scene->triangle.at);
    free(scene->vertex.at);
    free(scene->extra.packed.at);
    free(scene->grid_extra.packed.at);
    free(scene->name);
    rf_table_free(&scene->material_names);
    rf_table_free(&scene->object_names);
    RF_EACH(rf_object, object, scene->object) free(object->name);
    rf_sites_free(&scene->sites);
    free(scene->object.at);
    free(scene->object_of.at);
    free(scene->object_by_name.at);
    free(scene->foliage.at);
    free(scene->foliage_object.at);
    free(scene->projection.system);
    rf_scene_forget_parts(scene);
    free(scene);
}

rf_scene *rf_scene_copy(const rf_scene *scene) {
    rf_scene *copy = rf_scene_new(scene->name);
    RF_APPEND(copy->vertex, scene->vertex.at, scene->vertex.n);
    RF_APPEND(copy->triangle, scene->triangle.at, scene->triangle.n);
    RF_APPEND(copy->material_of, scene->material_of.at, scene->material_of.n);
    for (size_t i = 0; i < scene->material.n; i++) {
        rf_material material = scene->material.at[i];
        material.name = rf_strdup(material.name);
        material.extra = (rf_extra){0};
        rf_extra_copy(&material.extra, &scene->material.at[i].extra);
        RF_PUSH(copy->material, material);
    }
    RF_APPEND(copy->object, scene->object.at, scene->object.n);
    RF_EACH(rf_object, object, copy->object) object->name = rf_strdup(object->name);
    RF_APPEND(copy->object_of, scene->object_of.at, scene->object_of.n);
    RF_APPEND(copy->foliage, scene->foliage.at, scene->foliage.n);
    RF_APPEND(copy->foliage_object, scene->foliage_object.at, scene->foliage_object.n);
    copy->sites = rf_sites_copy(&scene->sites);
    copy->projection = scene->projection;
    if (copy->projection.system) copy->projection.system = rf_strdup(copy->projection.system);
    copy->has_area = scene->has_area;
    copy->area = scene->area;
    copy->made_ground = scene->made_ground;
    copy->unwidened = scene->unwidened;
    copy->links = scene->links;
    copy->dropped = scene->dropped;
    copy->metre = scene->metre;
    copy->placed = scene->placed;
    copy->origin = scene->origin;
    copy->grid = scene->grid;
    rf_extra_copy(&copy->extra, &scene->extra);
    rf_extra_copy(&copy->grid_extra, &scene->grid_extra);
    return copy;
}

uint32_t rf_scene_material(rf_scene *scene, const char *name) {
    /* Copying and cleaning leave the index empty. Each material needs an entry, even if its name is taken. */
    for (size_t i = scene->material_names.count; i < scene->material.n; i++) {
        rf_name own = rf_name_of(scene->material.at[i].name);
        while (rf_table_add(&scene->material_names, &own) < i) own.hash[0]++;
    }
    rf_name key = rf_name_of(name);
    if (scene->material.n == RF_MAX_MATERIALS) return rf_table_find(&scene->material_names, &key);
    uint32_t index = rf_table_add(&scene->material_names, &key);
    if (index < scene->material.n) return index;
    rf_material material = {
        .name = rf_utf8_copy(name, strlen(name)), .thickness = RF_DEFAULT_THICKNESS, .roughness = RF_SMOOTH};
    const char *itu = rf_itu_name(name);
    if (itu) memcpy(material.model, itu, strlen(itu) + 1);
    RF_PUSH(scene->material, material);
    return index;
}

void rf_scene_add_triangle(rf_scene *scene, uint32_t a, uint32_t b, uint32_t c, uint32_t material) {
    RF_PUSH(scene->triangle, (rf_triangle){{a, b, c}});
    RF_PUSH(scene->material_of, (uint16_t)material);
    if (scene->object.n) RF_PUSH(scene->object_of, scene->current_object);
}

bool rf_point_valid(rf_v3 point) {
    return fabs(point.x) <= RF_MAX_COORDINATE && fabs(point.y) <= RF_MAX_COORDINATE &&
           fabs(point.z) <= RF_MAX_COORDINATE;
}

static bool check_objects(const rf_scene *scene, rf_error *err) {
    bool sound = scene->object_of.n == (scene->object.n ? scene->triangle.n : 0) &&
                 scene->foliage_object.n == scene->foliage.n;
    RF_EACH(const uint32_t, object, scene->object_of) sound &= *object < scene->object.n;
    RF_EACH(const uint32_t, object, scene->foliage_object) sound &= *object < scene->object.n;
    if (!sound) return rf_fail(err, "the scene's triangles or foliage name objects that are not listed");
    RF_EACH(const rf_foliage_prism, prism, scene->foliage)
        for (int k = 0; k < 3; k++)
            sound &= rf_point_valid(prism->top[k]) && fabs(prism->bottom) <= RF_MAX_COORDINATE;
    RF_EACH(const rf_object, object, scene->object)
        sound &=
            rf_point_valid(object->velocity) && rf_point_valid(object->spin) && rf_point_valid(object->pivot);
    return sound ||
           rf_fail(err, "the scene's foliage or velocities are not finite and within %g", RF_MAX_COORDINATE);
}

bool rf_scene_check(const rf_scene *scene, rf_error *err) {
    if (!check_objects(scene, err)) return false;
    if (scene->triangle.n > RF_MAX_FACETS || scene->vertex.n > RF_MAX_VERTICES)
        return rf_fail(err, "the scene is past the limit of %u triangles; export a part of it",
                       RF_MAX_FACETS);
    for (size_t i = 0; i < scene->triangle.n; i++) {
        if (scene->material_of.at[i] >= scene->material.n)
            return rf_fail(err, "triangle %zu names a material that is not listed", i);
        for (int k = 0; k < 3; k++) {
            uint32_t corner = scene->triangle.at[i].corner[k];
            if (corner >= scene->vertex.n)
                return rf_fail(err, "triangle %zu names vertex %u of %zu", i, corner, scene->vertex.n);
        }
    }
    for (size_t i = 0; i < scene->vertex.n; i++) {
        rf_v3 p = scene->vertex.at[i];
        if (!rf_point_valid(p))
            return rf_fail(err, "vertex %zu is at (%g, %g, %g); coordinates must be finite and within %g m",
                           i, p.x, p.y, p.z, RF_MAX_COORDINATE);
    }
    return true;
}

void rf_scene_clean(rf_scene *scene) {
    uint32_t *vertex_to = rf_zalloc(scene->vertex.n + scene->material.n, sizeof *vertex_to),
             *material_to = vertex_to + scene->vertex.n;
    rf_v3 *v = scene->vertex.at;
    size_t triangles = 0;
    for (size_t i = 0; i < scene->triangle.n; i++) {
        const uint32_t *c = scene->triangle.at[i].corner;
        if (rf_is_degenerate(v[c[0]], v[c[1]], v[c[2]], scene->metre)) continue;
        vertex_to[c[0]] = vertex_to[c[1]] = vertex_to[c[2]] = material_to[scene->material_of.at[i]] = 1;
        scene->material_of.at[triangles] = scene->material_of.at[i];
        if (scene->object.n) scene->object_of.at[triangles] = scene->object_of.at[i];
        scene->triangle.at[triangles++] = scene->triangle.at[i];
    }
    scene->dropped += scene->triangle.n - triangles;
    scene->triangle.n = scene->material_of.n = triangles;
    if (scene->object.n) scene->object_of.n = triangles;
    rf_scene_drop_empty_objects(scene);
    rf_scene_forget_parts(scene);
    uint32_t vertices = 0, materials = 0;
    for (size_t i = 0; i < scene->vertex.n; i++)
        if (vertex_to[i]) v[vertex_to[i] = vertices++] = v[i];
    rf_table_free(&scene->material_names);
    for (size_t i = 0; i < scene->material.n; i++) {
        if (material_to[i]) scene->material.at[material_to[i] = materials++] = scene->material.at[i];
        else free_material(&scene->material.at[i]);
    }
    scene->vertex.n = vertices;
    scene->material.n = materials;
    for (size_t i = 0; i < triangles; i++) {
        for (int k = 0; k < 3; k++)
            scene->triangle.at[i].corner[k] = vertex_to[scene->triangle.at[i].corner[k]];
        scene->material_of.at[i] = (uint16_t)material_to[scene->material_of.at[i]];
    }
    free(vertex_to);
}

rf_box rf_scene_bounds(const rf_scene *scene) {
    return rf_mesh_bounds(&(rf_mesh){.vertex = scene->vertex.at, .vertices = (uint32_t)scene->vertex.n});
}

uint64_t rf_scene_hash(const rf_scene *scene) {
    if (scene->hash) return scene->hash;
    return rf_hash(rf_hash(0, scene->vertex.at, scene->vertex.n * sizeof(rf_v3)), scene->triangle.at,
                   scene->triangle.n * sizeof(rf_triangle));
}

static uint64_t material_hash(uint64_t hash, const rf_material *m) {
    const rf_roughness *r = &m->roughness;
    const double values[] = {m->permittivity, m->conductivity, m->thickness, r->stated,  r->coefficient,
                             r->xpd,          r->pattern,      r->alpha_r,   r->alpha_i, r->lambda};
    return rf_hash(rf_hash(hash, m->model, strlen(m->model)), values, sizeof values);
}

uint64_t rf_materials_hash(const rf_scene *scene) {
    uint64_t hash = rf_hash(0, scene->material_of.at, scene->material_of.n * sizeof(uint16_t));
    for (size_t i = 0; i < scene->material.n; i++) hash = material_hash(hash, &scene->material.at[i]);
    return hash;
}

rf_scene_identity rf_identity_of(const rf_scene *scene) {
    if (scene->unwidened.geometry) return scene->unwidened;
    const uint64_t geometry = rf_scene_hash(scene), solid = geometry + rf_materials_hash(scene);
    return (rf_scene_identity){
        geometry, rf_hash(solid, scene->foliage.at, scene->foliage.n * sizeof *scene->foliage.at)};
}

static uint32_t adopt_material(rf_scene *scene, const rf_material *from) {
    for (size_t copy = 1;; copy++) {
        char *name = copy > 1 ? rf_format("%s.%zu", from->name, copy) : rf_strdup(from->name);
        size_t known = scene->material.n;
        uint32_t index = rf_scene_material(scene, name);
        free(name);
        if (index == RF_ABSENT) return index;
        rf_material *m = &scene->material.at[index];
        if (index == known) {
            rf_material same = *from;
            same.name = m->name;
            same.extra = m->extra;
            *m = same;
        }
        if (material_hash(0, m) == material_hash(0, from)) return index;
    }
}

bool rf_scene_append(rf_scene *scene, const rf_scene *part, rf_error *err) {
    if (scene->vertex.n + part->vertex.n > RF_MAX_VERTICES ||
        scene->triangle.n + part->triangle.n > RF_MAX_FACETS)
        return rf_fail(err, "together the files are past the limit of %u triangles", RF_MAX_FACETS);
    uint32_t first = (uint32_t)scene->vertex.n, *material = rf_alloc(part->material.n, sizeof *material);
    bool ok = true;
    for (size_t i = 0; ok && i < part->material.n; i++)
        ok = (material[i] = adopt_material(scene, &part->material.at[i])) != RF_ABSENT;
    RF_APPEND(scene->vertex, part->vertex.at, part->vertex.n);
    rf_scene_begin_object(scene, "", RF_ROLE_UNSTATED);
    uint32_t first_object = (uint32_t)scene->object.n;
    RF_EACH(const rf_object, object, part->object) {
        RF_PUSH(scene->object, *object);
        scene->object.at[scene->object.n - 1].name = rf_strdup(object->name);
    }
    RF_APPEND(scene->foliage, part->foliage.at, part->foliage.n);
    RF_EACH(const uint32_t, object, part->foliage_object)
        RF_PUSH(scene->foliage_object, first_object + *object);
    for (size_t i = 0; ok && i < part->triangle.n; i++) {
        if (part->object.n) scene->current_object = first_object + part->object_of.at[i];
        const uint32_t *c = part->triangle.at[i].corner;
        rf_scene_add_triangle(scene, first + c[0], first + c[1], first + c[2],
                              material[part->material_of.at[i]]);
    }
    scene->dropped += part->dropped;
    scene->unwidened = (rf_scene_identity){0, 0};
    free(material);
    return ok || rf_fail(err, "together the files are past the limit of %u materials", RF_MAX_MATERIALS);
}
