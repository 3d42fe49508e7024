#include "report/deepmimo.h"

#include "core/file.h"
#include "report/npz.h"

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
        json_object_set_new(all, key,
                            json_pack("{si ss sf sf sf}", "id", (int)i, "name", m->name, "permittivity",
                                      permittivity, "conductivity", conductivity, "thickness", m->thickness));
        free(key);
    }
    return all;
}

static json_t *parameters_of(const rf_scenario *s) {
    json_t *tracing =
        json_pack("{ss ss sf si si si si si si sb s{}}", "raytracer_name", "rayflow", "raytracer_version",
                  RF_VERSION, "frequency", s->frequency, "max_path_depth", s->rules.max_order,
                  "max_reflections", s->rules.max_order, "max_diffractions", 0, "max_scattering", 0,
                  "max_transmissions", 0, "num_rays", 0, "terrain_reflection", 1, "raw_params");
    json_int_t triangles = (json_int_t)s->scene->triangle.n;
    json_t *scene = json_pack("{si si sI sI sI ss}", "num_scenes", 1, "n_objects", triangles > 0,
                              "n_vertices", (json_int_t)s->scene->vertex.n, "n_faces", triangles,
                              "n_triangular_faces", triangles, "representation", "mesh");
    return json_pack("{ss so s{so so} so so}", "version", "4.0.0", "rt_params", tracing, "txrx_sets",
                     "txrx_set_0", antenna_set("transmitters", 0, s->transmitters), "txrx_set_1",
                     antenna_set("receivers", 1, s->receivers), "materials", materials_of(s), "scene", scene);
}

static bool write_archive(const rf_scenario *s, const char *name, rf_column column, const void *rows,
                          size_t count, rf_error *err) {
    char *path = rf_format("%s/%s.npz", s->folder, name);
    rf_column_add(&column, rows, count);
    bool ok = rf_npz_close(&column, 1, path, true, err);
    free(path);
    return ok;
}

bool rf_describe_scenario(const rf_scenario *s, rf_error *err) {
    const rf_scene *scene = s->scene;
    return write_json(s, "params.json", parameters_of(s), err) &&
           write_json(s, "objects.json",
                      json_pack("[{ss si ss ss}]", "name", "scene", "id", 0, "label", "buildings", "mesh_key",
                                "scene"),
                      err) &&
           write_archive(s, "vertices", (rf_column){"vertices", {"<f8", 2, .shape = {0, 3}}, NULL},
                         scene->vertex.at, scene->vertex.n, err) &&
           write_archive(s, "faces", (rf_column){"scene", {"<i4", 2, .shape = {0, 3}}, NULL},
                         scene->triangle.at, scene->triangle.n, err) &&
           write_archive(s, "materials", (rf_column){"scene", {"<u2", .axes = 1}, NULL},
                         scene->material_of.at, scene->material_of.n, err);
}
