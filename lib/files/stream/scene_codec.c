#include "files/stream/scene_codec.h"

#include "core/limits.h"
#include "files/stream/object_codec.h"
#include "files/stream/site_codec.h"

#include <stdio.h>

#define PART 131072 /* vertices, and triangles, in one record */

static void encode_material(const rf_material *m, rf_bytes *out) {
    rf_dict dict = rf_dict_open(out);
    rf_dict_text(&dict, "name", m->name);
    rf_dict_text(&dict, "model", m->model);
    rf_dict_number(&dict, "thickness", m->thickness);
    if (!strcmp(m->model, "custom")) {
        rf_dict_number(&dict, "permittivity", m->permittivity);
        rf_dict_number(&dict, "conductivity", m->conductivity);
    }
    const rf_roughness *r = &m->roughness;
    if (r->stated) rf_dict_number(&dict, "scattering_coefficient", r->coefficient);
    if (r->xpd > 0) rf_dict_number(&dict, "xpd_coefficient", r->xpd);
    if (r->pattern != RF_LAMBERTIAN) {
        rf_dict_text(&dict, "scattering_pattern",
                     r->pattern < RF_SCATTERING_PATTERNS ? rf_scattering_pattern_names[r->pattern]
                                                         : "unknown");
        rf_dict_number(&dict, "alpha_r", r->alpha_r);
        rf_dict_number(&dict, "alpha_i", r->alpha_i);
        rf_dict_number(&dict, "lambda", r->lambda);
    }
    rf_dict_extra(&dict, &m->extra);
}

static void encode_part(const rf_scene *scene, size_t first, rf_dict *dict, rf_bytes *out) {
    size_t vertices = first < scene->vertex.n ? RF_MIN(scene->vertex.n - first, PART) : 0;
    size_t triangles = first < scene->triangle.n ? RF_MIN(scene->triangle.n - first, PART) : 0;
    rf_dict_array(dict, "vertex", vertices ? scene->vertex.at + first : NULL, vertices * sizeof(rf_v3));
    rf_dict_array(dict, "triangle", triangles ? scene->triangle.at + first : NULL,
                  triangles * sizeof(rf_triangle));
    rf_dict_array(dict, "material", triangles ? scene->material_of.at + first : NULL,
                  triangles * sizeof(uint16_t));
    if (scene->object.n && triangles)
        rf_dict_array(dict, "object", scene->object_of.at + first, triangles * sizeof(uint32_t));
    size_t records = (RF_MAX(RF_MAX(scene->vertex.n, scene->triangle.n), 1) + PART - 1) / PART;
    rf_objects_encode(scene, first / PART, records, dict, out);
}

void rf_scene_encode(const rf_scene *scene, rf_bytes *out) {
    rf_dict dict = rf_dict_open(out);
    rf_dict_text(&dict, "type", "scene");
    rf_dict_text(&dict, "name", scene->name);
    rf_dict_count(&dict, "vertices", scene->vertex.n);
    rf_dict_count(&dict, "triangles", scene->triangle.n);
    rf_dict_count(&dict, "dropped", scene->dropped);
    if (scene->metre != 1) rf_dict_number(&dict, "metre", scene->metre);
    if (scene->unwidened.geometry)
        rf_dict_array(&dict, "unwidened", &scene->unwidened, sizeof scene->unwidened);
    rf_georeference_encode(scene, &dict);
    rf_sites_encode(scene, &dict, out);
    if (scene->grid.nx) {
        rf_dict_key(&dict, "grid");
        rf_dict grid = rf_dict_open(out);
        rf_dict_number(&grid, "x", scene->grid.x);
        rf_dict_number(&grid, "y", scene->grid.y);
        rf_dict_number(&grid, "z", scene->grid.z);
        rf_dict_number(&grid, "step", scene->grid.step);
        rf_dict_count(&grid, "nx", scene->grid.nx);
        rf_dict_count(&grid, "ny", scene->grid.ny);
        if (scene->grid.draped) rf_dict_count(&grid, "draped", 1);
        if (scene->grid.on_floors) rf_dict_count(&grid, "floors", scene->grid.layers);
        else if (scene->grid.layers)
            rf_dict_array(&grid, "heights", scene->grid.height, scene->grid.layers * sizeof(float));
        rf_dict_extra(&grid, &scene->grid_extra);
    }
    msgpack_pack_array(rf_dict_key(&dict, "materials"), scene->material.n);
    for (size_t i = 0; i < scene->material.n; i++) encode_material(&scene->material.at[i], out);
    encode_part(scene, 0, &dict, out);
    rf_dict_extra(&dict, &scene->extra);
    for (size_t first = PART; first < RF_MAX(scene->vertex.n, scene->triangle.n); first += PART) {
        dict = rf_dict_open(out);
        rf_dict_text(&dict, "type", "mesh");
        encode_part(scene, first, &dict, out);
    }
}

static rf_roughness decode_roughness(rf_fields *fields) {
    rf_roughness r = RF_SMOOTH;
    double coefficient = rf_field_number(fields, "scattering_coefficient", NAN);
    char *pattern = rf_field_text(fields, "scattering_pattern");
    if (*pattern) rf_roughness_set(&r, "pattern", pattern, &(bool){false});
    free(pattern);
    r.stated = !isnan(coefficient);
    r.coefficient = r.stated ? coefficient : 0;
    r.xpd = rf_field_number(fields, "xpd_coefficient", r.xpd);
    r.alpha_r = rf_field_number(fields, "alpha_r", r.alpha_r);
    r.alpha_i = rf_field_number(fields, "alpha_i", r.alpha_i);
    r.lambda = rf_field_number(fields, "lambda", r.lambda);
    return r;
}

static bool decode_material(rf_scene *scene, const msgpack_object *value, rf_error *err) {
    rf_fields fields = rf_fields_of(value);
    rf_material m = {.name = rf_field_text(&fields, "name")};
    const msgpack_object *model = rf_field(&fields, "model", MSGPACK_OBJECT_STR);
    if (model) rf_copy(m.model, model->via.str.ptr, RF_MIN(model->via.str.size, sizeof m.model - 1));
    m.thickness = rf_field_number(&fields, "thickness", RF_DEFAULT_THICKNESS);
    m.permittivity = rf_field_number(&fields, "permittivity", 0);
    m.conductivity = rf_field_number(&fields, "conductivity", 0);
    m.roughness = decode_roughness(&fields);
    bool ok = rf_fields_end(&fields, &m.extra, err);
    RF_PUSH(scene->material, m); /* its model is checked by the stages that use it */
    return ok;
}

static bool decode_grid(rf_scene *scene, const msgpack_object *value, rf_error *err) {
    rf_grid *grid = &scene->grid;
    rf_fields fields = rf_fields_of(value);
    grid->x = rf_field_number(&fields, "x", 0);
    grid->y = rf_field_number(&fields, "y", 0);
    grid->z = rf_field_number(&fields, "z", 0);
    grid->step = rf_field_number(&fields, "step", 0);
    grid->nx = (uint32_t)rf_field_count(&fields, "nx", 0, RF_MAX_CELLS);
    grid->ny = (uint32_t)rf_field_count(&fields, "ny", 0, RF_MAX_CELLS);
    grid->draped = rf_field_count(&fields, "draped", 0, 1);
    size_t heights;
    const char *height = rf_field_array(&fields, "heights", sizeof(float), &heights);
    const uint64_t floors = rf_field_count(&fields, "floors", 0, RF_MOST_LAYERS);
    rf_copy(grid->height, height, RF_MIN(heights, RF_MOST_HEIGHTS) * sizeof(float));
    grid->on_floors = floors;
    grid->layers = (uint32_t)(floors ? floors : RF_MIN(heights, RF_MOST_HEIGHTS));
    bool sound = heights <= RF_MOST_HEIGHTS && grid->step >= 1e-6 && grid->step <= RF_MAX_COORDINATE &&
                 grid->nx && grid->ny && rf_grid_cells(grid) <= RF_MAX_CELLS &&
                 rf_point_valid(rf_vec(grid->x, grid->y, grid->z));
    if (value && !sound) fields.bad = "grid";
    return rf_fields_end(&fields, &scene->grid_extra, err);
}

static bool decode_part(rf_scene_decoder *d, rf_fields *fields, rf_extra *extra, rf_error *err) {
    rf_scene *scene = d->scene;
    size_t vertices, triangles, materials;
    const char *vertex = rf_field_array(fields, "vertex", sizeof(rf_v3), &vertices);
    const char *triangle = rf_field_array(fields, "triangle", sizeof(rf_triangle), &triangles);
    const char *material = rf_field_array(fields, "material", sizeof(uint16_t), &materials);
    rf_objects_decode(scene, fields);
    if (!rf_fields_end(fields, extra, err)) return false;
    if (materials != triangles || vertices > d->vertices - scene->vertex.n ||
        triangles > d->triangles - scene->triangle.n)
        return rf_fail(err, "a scene's arrays do not match its counts");
    RF_APPEND(scene->vertex, vertex, vertices);
    RF_APPEND(scene->triangle, triangle, triangles);
    RF_APPEND(scene->material_of, material, triangles);
    return !rf_scene_decoded(d) || rf_scene_check(scene, err);
}

bool rf_scene_decode_start(rf_scene_decoder *d, rf_fields *fields, rf_error *err) {
    char *name = rf_field_text(fields, "name");
    rf_scene_release(d->scene);
    rf_scene *scene = d->scene = rf_scene_new(name);
    free(name);
    d->vertices = rf_field_count(fields, "vertices", 0, UINT64_MAX);
    d->triangles = rf_field_count(fields, "triangles", 0, UINT64_MAX);
    if (d->triangles > RF_MAX_FACETS || d->vertices > RF_MAX_VERTICES)
        return rf_fail(err, "a scene declares %zu triangles and %zu vertices, past the limit of %u and %u",
                       d->triangles, d->vertices, RF_MAX_FACETS, RF_MAX_VERTICES);
    scene->dropped = rf_field_count(fields, "dropped", 0, UINT64_MAX);
    scene->metre = rf_field_number(fields, "metre", 1);
    size_t identities;
    const char *identity = rf_field_array(fields, "unwidened", sizeof scene->unwidened, &identities);
    if (identities) memcpy(&scene->unwidened, identity, sizeof scene->unwidened);
    rf_georeference_decode(scene, fields);
    rf_sites_decode(scene, fields);
    if (!(scene->metre >= 1e-10 && scene->metre <= 1e10)) fields->bad = "metre";
    const msgpack_object *materials = rf_field(fields, "materials", MSGPACK_OBJECT_ARRAY);
    if (materials && materials->via.array.size > RF_MAX_MATERIALS)
        return rf_fail(err, "a scene is past the limit of %u materials", RF_MAX_MATERIALS);
    for (size_t i = 0; materials && i < materials->via.array.size; i++)
        if (!decode_material(scene, &materials->via.array.ptr[i], err)) return false;
    return decode_grid(scene, rf_field(fields, "grid", MSGPACK_OBJECT_MAP), err) &&
           decode_part(d, fields, &scene->extra, err);
}

bool rf_scene_decode_more(rf_scene_decoder *d, rf_fields *fields, rf_error *err) {
    if (!d->scene || rf_scene_decoded(d)) return rf_fail(err, "a mesh record belongs to no scene");
    return decode_part(d, fields, NULL, err);
}

bool rf_scene_decoded(const rf_scene_decoder *d) {
    return d->scene && d->scene->vertex.n == d->vertices && d->scene->triangle.n == d->triangles;
}
