#include "import/load.h"

#include "core/file.h"
#include "core/text.h"
#include "import/footprint.h"
#include "scene/crop.h"

uint32_t rf_role_material(rf_scene *scene, const char *itu, const char *role) {
    uint32_t index = rf_scene_material(scene, itu ? itu : role);
    if (index == RF_ABSENT) return 0;
    if (!*scene->material.at[index].model)
        memcpy(scene->material.at[index].model, RF_DEFAULT_MATERIAL, sizeof RF_DEFAULT_MATERIAL);
    return index;
}

static rf_parser *json_parser_for(rf_source *source) {
    rf_error unread;
    return rf_decode_text(&source->bytes, NULL, &unread) && strstr(source->bytes.at, "\"CityObjects\"")
               ? rf_parse_cityjson
               : rf_parse_geojson;
}

static rf_parser *parser_for(rf_source *source) {
    const char *path = source->path, *start = source->bytes.at;
    size_t head = RF_MIN(source->bytes.n, (size_t)2048);
    if (rf_has_suffix(path, ".ply")) return rf_parse_ply;
    if (rf_has_suffix(path, ".obj")) return rf_parse_obj;
    if (rf_has_suffix(path, ".geojson") || rf_has_suffix(path, ".json") || rf_has_suffix(path, ".jsonl") ||
        rf_has_suffix(path, ".cityjson"))
        return json_parser_for(source);
    /* Downloads and pipes often have no telling name. */
    if (rf_has_suffix(path, ".osm") || memmem(start, head, "<osm", 4)) return rf_parse_osm;
    if (rf_has_suffix(path, ".xml") || memmem(start, head, "<scene", 6)) return rf_parse_mitsuba;
    if (!strncmp(start, "ply", 3)) return rf_parse_ply;
    if (start[strspn(start, " \t\r\n")] == '{') return json_parser_for(source);
    return strlen(start) == source->bytes.n && strstr(start, "\nv ") ? rf_parse_obj : NULL;
}

/* Buildings stand on the ground, so many vertices share the lowest level of the upward axis. */
static bool looks_y_up(const rf_scene *scene) {
    rf_box box = rf_scene_bounds(scene);
    rf_v3 size = rf_sub(box.high, box.low);
    if (scene->triangle.n < 12 || size.y <= 0 || size.y >= fmax(size.x, size.z)) return false;
    double low_y = 0, low_z = 0;
    for (size_t i = 0; i < scene->vertex.n; i++) {
        low_y += scene->vertex.at[i].y - box.low.y <= 0.02 * size.y;
        low_z += scene->vertex.at[i].z - box.low.z <= 0.02 * size.z;
    }
    return low_y > 1.5 * low_z &&
           (low_y > 0.2 * (double)scene->vertex.n || size.y < 0.25 * fmin(size.x, size.z));
}

bool rf_scene_map_materials(rf_scene *scene, const char *const *rules, size_t count, bool warn,
                            rf_error *err) {
    for (size_t i = 0, matched; i < count; i++) {
        if (!rf_material_map(scene->material.at, scene->material.n, rules[i], &matched, err))
            return rf_fail_in(err, "--material");
        if (!matched && warn)
            rf_warn("--material %s matches no material of %s; rfcat --info lists them", rules[i],
                    scene->name);
    }
    return true;
}

static void default_materials(rf_scene *scene, bool warn) {
    rf_bytes unknown = {0};
    for (size_t i = 0; i < scene->material.n; i++) {
        rf_material *m = &scene->material.at[i];
        if (*m->model) continue;
        memcpy(m->model, RF_DEFAULT_MATERIAL, sizeof RF_DEFAULT_MATERIAL);
        if (strcmp(m->name, RF_NO_MATERIAL) != 0) rf_list_name(&unknown, m->name);
    }
    if (unknown.n && warn)
        rf_warn("%s: unknown materials are taken as " RF_DEFAULT_MATERIAL
                ": %s; choose others with --material NAME=brick",
                scene->name, unknown.at);
    free(unknown.at);
}

bool rf_scene_finish(rf_scene *scene, const rf_load_options *options, bool warn, rf_error *err) {
    for (size_t i = 0; i < scene->vertex.n; i++) {
        rf_v3 p = options->scale > 0 ? rf_scale(scene->vertex.at[i], options->scale) : scene->vertex.at[i];
        scene->vertex.at[i] = options->y_up ? rf_vec(p.x, -p.z, p.y) : p;
    }
    if (!rf_scene_check(scene, err)) return rf_fail_in(err, "%s", scene->name);
    if (options->placed) {
        scene->placed = true;
        scene->origin = options->origin;
    }
    if (warn && !options->y_up && !options->z_up && !scene->placed && looks_y_up(scene))
        rf_warn("%s: this scene looks Y-up, but z is up here; add --up y, or --up z if it is right as it is",
                scene->name);
    if (!rf_scene_map_materials(scene, options->material_rule, options->material_rules, warn, err))
        return false;
    if (options->crop) rf_scene_crop(scene, options->crop_to);
    rf_scene_clean(scene);
    if (options->crop && warn && !scene->triangle.n)
        rf_warn("%s: nothing is left inside --crop; rfcat --info gives the scene's bounds", scene->name);
    default_materials(scene, warn);
    return true;
}

static bool read_one(rf_scene *scene, rf_source *source, rf_error *err) {
    bool ok = rf_read_file(source->path, &source->bytes, err);
    rf_parser *parse = ok ? parser_for(source) : NULL;
    if (ok && !parse)
        ok = rf_fail(
            err,
            "%s: not a known kind of scene; give a Mitsuba .xml, .ply, .obj, .osm, GeoJSON or CityJSON file",
            source->path);
    ok = ok && parse(scene, source, err);
    free(source->bytes.at);
    return ok;
}

static bool read_another(rf_scene *scene, rf_source *source, rf_error *err) {
    rf_scene *part = rf_scene_new(source->path);
    bool ok =
        read_one(part, source, err) && ((rf_scene_check(part, err) && rf_scene_append(scene, part, err)) ||
                                        rf_fail_in(err, "%s", source->path));
    rf_scene_release(part);
    return ok;
}

rf_scene *rf_scene_load(const char *const *paths, size_t count, const rf_load_options *options,
                        rf_error *err) {
    rf_bytes name = {0};
    for (size_t i = 0; i < count; i++)
        rf_bytes_printf(&name, "%s%s", i ? " + " : "",
                        strrchr(paths[i], '/') ? strrchr(paths[i], '/') + 1 : paths[i]);
    rf_scene *scene = rf_scene_new(name.at);
    rf_footprints maps = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = (count > 1 ? read_another : read_one)(
            scene, &(rf_source){paths[i], {0}, options, count > 1 ? &maps : NULL}, err);
    ok = ok && (!maps.place.n ||
                rf_footprints_extrude(&maps, scene, &(rf_source){name.at, .options = options}, err));
    rf_footprints_free(&maps);
    free(name.at);
    if (ok && rf_scene_finish(scene, options, true, err)) return scene;
    rf_scene_release(scene);
    return NULL;
}
