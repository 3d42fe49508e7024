/* Mitsuba and Sionna scenes: shapes, groups and radio materials. Each shape is read once and the whole
 * is counted before anything is copied, so that instances cannot fill memory unchecked. */
#include "core/file.h"
#include "core/limits.h"
#include "core/text.h"
#include "files/import/mitsuba_tree.h"
#include "scene/model/polygon.h"

#define MOST_WRAPPERS 8
#define SHAPE_PROPERTIES                                                                                     \
    "filename to_world toWorld face_normals faceNormals flip_normals flipNormals flip_tex_coords "           \
    "flipTexCoords max_smooth_angle maxSmoothAngle silhouette_sampling_weight"

/* A mesh, or a list of other parts, and where it goes. */
typedef struct {
    const rf_element *element;
    rf_transform to_world;
    rf_scene *mesh;
    uint32_t material; /* RF_ABSENT keeps the mesh's own */
    rf_indices members;
    double triangles, vertices, copies;
    bool open; /* being read: meeting it again is a cycle */
} part;

typedef struct {
    rf_scene *scene;
    const char *path;
    const rf_element_tree *tree;
    rf_bytes ignored;    /* properties that might have changed the result */
    rf_table ids, known; /* id to `named`, and element to `parts` */
    RF_VEC(const rf_element *) named;
    RF_VEC(part) parts;
    rf_bytes buffer;
} loader;

static const rf_element *find_id(const loader *l, const char *id) {
    rf_name key = rf_name_of(id);
    uint32_t index = rf_table_find(&l->ids, &key);
    return index < l->named.n ? l->named.at[index] : NULL;
}

static void collect_ids(loader *l, const rf_element *e) {
    for (; e; e = e->next) {
        bool alias = rf_element_is(e, "alias");
        const rf_element *target = alias                     ? find_id(l, rf_element_get(e, "id"))
                                   : rf_element_is(e, "ref") ? NULL
                                                             : e;
        const char *id = rf_element_get(e, alias ? "as" : "id");
        rf_name key = rf_name_of(id);
        if (*id && target && rf_table_add(&l->ids, &key) == l->named.n) RF_PUSH(l->named, target);
        collect_ids(l, e->child);
    }
}

/* The <bsdf> inside an element, or the one that it refers to, or a <ref> that leads nowhere. */
static const rf_element *bsdf_of(const loader *l, const rf_element *e) {
    for (e = e->child; e; e = e->next) {
        if (rf_element_is(e, "bsdf")) return e;
        if (!rf_element_is(e, "ref")) continue;
        const rf_element *target = find_id(l, rf_element_get(e, "id"));
        if (!target || rf_element_is(target, "bsdf")) return target ? target : e;
    }
    return NULL;
}

static bool material_of(loader *l, const rf_element *shape, uint32_t *index, rf_error *err) {
    const rf_element *bsdf = bsdf_of(l, shape);
    *index = RF_ABSENT;
    if (!bsdf) return true;
    const char *id = rf_element_get(bsdf, "id");
    const rf_element *inner = bsdf_of(l, bsdf);
    if (!*id && inner) id = rf_element_get(inner, "id");
    /* A material with no id takes the shape's, or failing that a name that no other has. */
    char *name = *id                            ? rf_strdup(id)
                 : *rf_element_get(shape, "id") ? rf_format("%s-material", rf_element_get(shape, "id"))
                                                : rf_format("material-%zu", l->scene->material.n + 1);
    size_t known = l->scene->material.n;
    *index = rf_scene_material(l->scene, name);
    free(name);
    if (*index == RF_ABSENT)
        return rf_fail(err, "%s: past the limit of %u materials; share them with <ref>", l->path,
                       RF_MAX_MATERIALS);
    /* Wrappers such as twosided hold the real material. */
    bool settled = *index < known, ok = true;
    for (int depth = 0; ok && !settled && bsdf && depth < MOST_WRAPPERS; bsdf = bsdf_of(l, bsdf), depth++)
        ok = rf_read_bsdf(bsdf, &l->scene->material.at[*index], &l->ignored, err) ||
             rf_element_blame(bsdf, err);
    return ok;
}

static bool read_mesh(loader *l, const rf_element *shape, rf_scene *mesh, rf_error *err) {
    const char *type = rf_element_get(shape, "type");
    if (!strcmp(type, "rectangle")) {
        rf_scene_add_ground(mesh, (rf_v2){-1, -1}, (rf_v2){1, 1}, 0, rf_scene_material(mesh, RF_NO_MATERIAL));
        return true;
    }
    if (!strcmp(type, "cube")) {
        static const uint32_t sides[6][4] = {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4},
                                             {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}};
        for (int k = 0; k < 8; k++)
            RF_PUSH(mesh->vertex, rf_vec(k & 1 ? 1 : -1, k & 2 ? 1 : -1, k & 4 ? 1 : -1));
        for (int k = 0; k < 6; k++)
            rf_scene_add_face(mesh, sides[k], 4, rf_scene_material(mesh, RF_NO_MATERIAL));
        return true;
    }
    rf_parser *parse = !strcmp(type, "ply") ? rf_parse_ply : !strcmp(type, "obj") ? rf_parse_obj : NULL;
    if (!parse)
        return rf_fail(err, "shapes of type \"%s\" are not supported; export it as a ply or obj mesh", type);
    const rf_element *name = rf_element_property(shape, "filename");
    if (!name) return rf_fail(err, "no mesh is named; add <string name=\"filename\" value=\"...\"/>");
    char *path = rf_element_tree_find(l->tree, shape->file, rf_element_get(name, "value"));
    rf_source_file source = {.path = path, .bytes = l->buffer};
    bool ok = rf_read_file(path, &source.bytes, err) && parse(mesh, &source, err);
    l->buffer = source.bytes;
    free(path);
    return ok;
}

/* A lamp, as Blender exports one: a shape with an emitter and no surface. */
static bool is_lamp(const loader *l, const rf_element *shape) {
    const rf_element *e = shape->child, *bsdf = bsdf_of(l, shape);
    while (e && !rf_element_is(e, "emitter")) e = e->next;
    return e && (!bsdf || !strcmp(rf_element_get(bsdf, "type"), "null"));
}

static bool read_part(loader *l, const rf_element *shape, int depth, uint32_t *index, rf_error *err);

static bool is_group(const rf_element *e) {
    return rf_element_is(e, "shape") && !strcmp(rf_element_get(e, "type"), "shapegroup");
}

/* A group shows only through an instance of it. */
static bool read_members(loader *l, const rf_element *first, bool instance, int depth, part *p,
                         rf_error *err) {
    for (const rf_element *e = first; e; e = e->next) {
        const rf_element *shape = rf_element_is(e, "ref") ? find_id(l, rf_element_get(e, "id")) : e;
        if (!shape && instance) {
            rf_error_set(err, "no shapegroup has this id; check its spelling");
            return rf_element_blame(e, err);
        }
        uint32_t member;
        if (!shape || !rf_element_is(shape, "shape") || (is_group(shape) && !instance) || is_lamp(l, shape))
            continue;
        if (!read_part(l, shape, depth + 1, &member, err)) return false;
        RF_PUSH(p->members, member);
        p->triangles += l->parts.at[member].triangles;
        p->vertices += l->parts.at[member].vertices;
        p->copies += l->parts.at[member].copies;
    }
    return true;
}

static bool read_part(loader *l, const rf_element *shape, int depth, uint32_t *index, rf_error *err) {
    *index = rf_table_add(&l->known, &shape);
    if (*index == l->parts.n) RF_PUSH(l->parts, (part){.open = true});
    else if (!l->parts.at[*index].open) return true;
    else depth = RF_XML_DEPTH;
    if (depth >= RF_XML_DEPTH) {
        rf_error_set(err, "instances form a cycle, or nest past the limit of %d; break the cycle",
                     RF_XML_DEPTH / 2);
        return rf_element_blame(shape, err);
    }
    const char *type = rf_element_get(shape, "type");
    part p = {.element = shape, .copies = 1};
    bool instance = !strcmp(type, "instance"), ok = rf_element_transform(shape, &p.to_world, err);
    for (const rf_element *e = shape->child; e; e = e->next) {
        const char *name = rf_element_get(e, "name");
        bool unknown = *rf_element_get(e, "value") && rf_find_word(SHAPE_PROPERTIES, " ", name) < 0;
        if (unknown || (is_group(shape) && rf_element_is(e, "transform")))
            rf_note_ignored(&l->ignored, e, unknown ? "" : " of a shapegroup");
    }
    if (is_group(shape)) p.to_world = rf_identity; /* only its instances move it */
    if (ok && (instance || is_group(shape) || !strcmp(type, "merge"))) {
        ok = read_members(l, shape->child, instance, depth, &p, err);
    } else if (ok) {
        p.mesh = rf_scene_new("");
        ok = material_of(l, shape, &p.material, err) &&
             (read_mesh(l, shape, p.mesh, err) || rf_element_blame(shape, err));
        p.triangles = (double)p.mesh->triangle.n;
        p.vertices = (double)p.mesh->vertex.n;
    }
    l->parts.at[*index] = p;
    return ok;
}

/* A shape is part of the nearest instance that has an id, and otherwise an object of its own. */
static bool place(loader *l, const part *p, const rf_transform *outer, const char *instance, int depth,
                  rf_error *err) {
    if (depth > RF_XML_DEPTH)
        return rf_fail(err, "%s: instances nest past the limit of %d", l->path, RF_XML_DEPTH / 2);
    rf_transform to_world = rf_transform_then(&p->to_world, outer);
    const char *id = p->element ? rf_element_get(p->element, "id") : "";
    if (*id && !strcmp(rf_element_get(p->element, "type"), "instance")) instance = id;
    for (size_t i = 0; i < p->members.n; i++)
        if (!place(l, &l->parts.at[p->members.at[i]], &to_world, instance, depth + 1, err)) return false;
    if (!p->mesh) return true;
    rf_scene_begin_object(l->scene, instance ? instance : id, RF_ROLE_UNSTATED);
    uint32_t first = (uint32_t)l->scene->vertex.n;
    for (size_t i = 0; i < p->mesh->vertex.n; i++)
        RF_PUSH(l->scene->vertex, rf_transform_point(&to_world, p->mesh->vertex.at[i]));
    for (size_t i = 0; i < p->mesh->triangle.n; i++) {
        const uint32_t *c = p->mesh->triangle.at[i].corner;
        uint32_t material =
            p->material != RF_ABSENT
                ? p->material
                : rf_scene_material(l->scene, p->mesh->material.at[p->mesh->material_of.at[i]].name);
        if (material == RF_ABSENT)
            return rf_fail(err, "%s: past the limit of %u materials; merge some", l->path, RF_MAX_MATERIALS);
        rf_scene_add_triangle(l->scene, first + c[0], first + c[1], first + c[2], material);
    }
    l->scene->dropped += p->mesh->dropped;
    return true;
}

bool rf_parse_mitsuba(rf_scene *scene, rf_source_file *source, rf_error *err) {
    rf_element_tree tree;
    bool ok = rf_element_tree_read(&tree, source, err);
    loader l = {.scene = scene,
                .path = source->path,
                .tree = &tree,
                .ids.key_size = sizeof(rf_name),
                .known.key_size = sizeof(void *)};
    part all = {.to_world = rf_identity};
    if (ok) collect_ids(&l, tree.first);
    ok = ok && read_members(&l, tree.first, false, 0, &all, err);
    if (ok &&
        (all.triangles > RF_MAX_FACETS || all.vertices > RF_MAX_VERTICES || all.copies > RF_MAX_FACETS / 5.0))
        ok = rf_fail(
            err,
            "%s: its instances come to %.3g triangles in %.3g shapes, past the limit of %u or %u; use fewer",
            source->path, all.triangles, all.copies, RF_MAX_FACETS, RF_MAX_FACETS / 5);
    ok = ok && place(&l, &all, &rf_identity, NULL, 0, err);
    if (ok && l.ignored.n)
        rf_warn("%s: these properties have no effect: %s; set materials with --material", source->path,
                l.ignored.at);
    free(l.ignored.at);
    for (size_t i = 0; i < l.parts.n; i++) {
        rf_scene_release(l.parts.at[i].mesh);
        free(l.parts.at[i].members.at);
    }
    free(all.members.at);
    free(l.parts.at);
    free(l.named.at);
    free(l.buffer.at);
    rf_table_free(&l.ids);
    rf_table_free(&l.known);
    rf_element_tree_free(&tree);
    return ok;
}
