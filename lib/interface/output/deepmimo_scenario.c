#include "interface/output/deepmimo.h"

#include "core/file.h"
#include "interface/output/npz.h"
#include "scene/model/roles.h"

#include <jansson.h>

static bool write_json(const rf_scenario *s, const char *name, json_t *value, rf_error *err) {
    char *text = json_dumps(value, JSON_INDENT(2)), *path = rf_format("%s/%s", s->folder, name);
    bool ok = text ? rf_write_file(path, text, strlen(text), err)
                   : rf_fail(err, "%s: a value cannot be written as JSON", path);
    json_decref(value);
    free(text);
    free(path);
    return ok;
}

static json_t *antenna_set(const char *name, int id, size_t points) {
    return json_pack("{ss si si sb sb sI sI si sb s[[iii]] s[iii]}", "name", name, "id", id, "id_orig", id,
                     "is_tx", !id, "is_rx", id, "num_points", (json_int_t)points, "num_active_points",
                     (json_int_t)points, "num_ant", 1, "dual_pol", 0, "ant_rel_positions", 0, 0, 0,
                     "array_orientation", 0, 0, 0);
}

static json_t *materials_of(const rf_scenario *s) {
    json_t *all = json_object();
    for (size_t i = 0; i < s->scene->material.n; i++) {
        const rf_material *m = &s->scene->material.at[i];
        double permittivity, conductivity;
        rf_material_at(m, s->frequency, &permittivity, &conductivity);
        char *key = rf_format("material_%zu", i);
        const rf_roughness *r = &m->roughness;
        double scattering = r->stated ? r->coefficient : s->rules.scattering;
        json_object_set_new(all, key,
                            json_pack("{si ss sf sf sf ss sf sf}", "id", (int)i, "name", m->name,
                                      "permittivity", permittivity, "conductivity", conductivity, "thickness",
                                      m->thickness, "scattering_model",
                                      !(scattering > 0)             ? "none"
                                      : r->pattern == RF_LAMBERTIAN ? "lambertian"
                                                                    : "directive",
                                      "scattering_coefficient", scattering, "cross_polarization_coefficient",
                                      r->xpd));
        free(key);
    }
    return all;
}

static json_t *tracing_of(const rf_scenario *s) {
    const rf_rules *r = &s->rules;
    json_t *all = json_pack("{ss ss sf ss s{} s[iiii]}", "raytracer_name", "rayflow", "raytracer_version",
                            RF_VERSION, "frequency", s->frequency, "ray_casting_method", "beam tracing",
                            "raw_params", "gps_bbox", 0, 0, 0, 0);
    const struct {
        const char *name;
        int value;
    } counts[] = {{"max_path_depth", r->max_order + r->rooftop * RF_MAX_ROOFS},
                  {"max_reflections", RF_MIN(r->max_order, r->reflections)},
                  {"max_diffractions", r->rooftop ? RF_MAX_ROOFS : r->diffractions},
                  {"max_scattering", r->scatter},
                  {"max_transmissions", r->transmissions},
                  {"diffuse_reflections", 0},
                  {"diffuse_diffractions", r->scatter && r->rooftop ? RF_MAX_ROOFS : 0},
                  {"diffuse_transmissions", 0},
                  {"num_rays", 0},
                  {"ray_casting_range_az", 360},
                  {"ray_casting_range_el", 180}},
      switches[] = {
          {"terrain_reflection", 1},          {"terrain_diffraction", r->diffractions || r->rooftop},
          {"terrain_scattering", r->scatter}, {"diffuse_final_interaction_only", 1},
          {"diffuse_random_phases", 1},       {"synthetic_array", 1}};
    for (size_t i = 0; i < RF_COUNT(counts); i++)
        json_object_set_new(all, counts[i].name, json_integer(counts[i].value));
    for (size_t i = 0; i < RF_COUNT(switches); i++)
        json_object_set_new(all, switches[i].name, json_boolean(switches[i].value));
    return all;
}

static json_t *parameters_of(const rf_scenario *s, json_int_t objects) {
    json_int_t triangles = (json_int_t)s->scene->triangle.n;
    json_t *scene = json_pack("{si sI sI sI sI ss}", "num_scenes", 1, "n_objects", objects, "n_vertices",
                              (json_int_t)s->scene->vertex.n, "n_faces", triangles, "n_triangular_faces",
                              triangles, "representation", "mesh");
    return json_pack("{ss so s{so so} so so}", "version", "4.0.0", "rt_params", tracing_of(s), "txrx_sets",
                     "txrx_set_0", antenna_set("transmitters", 0, s->transmitters), "txrx_set_1",
                     antenna_set("receivers", 1, s->receivers), "materials", materials_of(s), "scene", scene);
}

static bool write_archive(const rf_scenario *s, const char *name, rf_column *columns, size_t count, bool keep,
                          rf_error *err) {
    char *path = rf_format("%s/%s.npz", s->folder, name);
    bool ok = rf_npz_close(columns, count, path, keep, err);
    free(path);
    return ok;
}

/* DeepMIMO needs exactly one terrain, so a scene with no ground gets a point of it. */
bool rf_describe_scenario(const rf_scenario *s, rf_error *err) {
    static const char *const labels[2] = {"terrain", "buildings"};
    rf_scene *scene = s->scene;
    rf_column vertices = {"vertices", {"<f8", 2, .shape = {0, 3}}, .file = NULL}, faces[2], materials[2];
    for (int k = 0; k < 2; k++) {
        faces[k] = (rf_column){labels[k], {"<i4", 2, .shape = {0, 3}}, .file = NULL};
        materials[k] = (rf_column){labels[k], {"<u2", .axes = 1}, .file = NULL};
    }
    rf_column_add(&vertices, scene->vertex.at, scene->vertex.n);
    for (uint32_t f = 0; f < scene->triangle.n; f++) {
        int k = !(rf_scene_ground_facets(scene)->flags[f] & RF_FACET_GROUND);
        rf_column_add(&faces[k], &scene->triangle.at[f], 1);
        rf_column_add(&materials[k], &scene->material_of.at[f], 1);
    }
    if (!faces[0].array.shape[0]) {
        uint32_t point = (uint32_t)scene->vertex.n;
        rf_column_add(&vertices, (rf_v3[]){rf_scene_bounds(scene).low}, 1);
        rf_column_add(&faces[0], &(rf_triangle){{point, point, point}}, 1);
        rf_column_add(&materials[0], &(uint16_t){0}, 1);
    }
    size_t count = faces[1].array.shape[0] ? 2 : 1;
    json_t *objects = json_array();
    for (size_t k = 0; k < count; k++)
        json_array_append_new(objects, json_pack("{ss si ss ss}", "name", labels[k], "id", (int)k, "label",
                                                 labels[k], "mesh_key", labels[k]));
    bool ok = write_json(s, "objects.json", objects, err) &&
              write_json(s, "params.json", parameters_of(s, (json_int_t)count), err);
    ok = write_archive(s, "vertices", &vertices, 1, ok, err);
    ok = write_archive(s, "faces", faces, count, ok, err);
    return write_archive(s, "materials", materials, count, ok, err);
}
