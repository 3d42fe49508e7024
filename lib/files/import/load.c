#include "files/import/load.h"

#include "core/file.h"
#include "core/text.h"
#include "core/unzip.h"
#include "files/gis/projection.h"
#include "files/import/building.h"
#include "files/import/ground_builder.h"
#include "files/import/town_builder.h"
#include "scene/model/crop.h"
#include "scene/model/objects.h"

#include <sys/stat.h>
#include <zip.h>

#define RASTERS                                                                                              \
    ".tif .tiff .hgt .hgt.zip .hgt.gz .asc .asc.gz .vrt .dem .dt0 .dt1 .dt2 .img .bil .xyz .xyz.gz"
#define GEOJSON ".geojson .json .jsonl .cityjson .geojsonl .geojsons .ndjson"
#define PACKED_JSON ".geojson.gz .json.gz .jsonl.gz .geojsonl.gz .csv.gz"
#define SITES_WITHIN 30e3 /* metres from a box: about the horizon of a mast */
#define GIS_VECTORS ".gpkg .shp .shp.zip .fgb"
#define PACKED_OSM ".osm.gz .osm.bz2"
#define LARGE_OSM                                                                                            \
    (32u << 20) /* bytes of XML, from which a file is not held whole; packed, a tenth of that                \
                 */

static bool ends_in(const char *path, const char *suffixes) {
    for (size_t length; (length = strcspn(suffixes, " ")); suffixes += length + (suffixes[length] != 0))
        if (strlen(path) >= length && !strncasecmp(path + strlen(path) - length, suffixes, length))
            return true;
    return false;
}

bool rf_is_scene_file(const char *path) {
    return ends_in(path, ".xml .ply .obj .osm .pbf .dxf .ifc .ifczip " GEOJSON " " PACKED_OSM " " RASTERS
                         " " GIS_VECTORS);
}

static rf_parser *json_parser_for(rf_source_file *source) {
    rf_error unread;
    return rf_decode_text(&source->bytes, NULL, &unread) && strstr(source->bytes.at, "\"CityObjects\"")
               ? rf_parse_cityjson
               : rf_parse_geojson;
}

static rf_parser *parser_for(rf_source_file *source) {
    const char *path = source->path, *start = source->bytes.at;
    size_t head = RF_MIN(source->bytes.n, (size_t)2048);
    if (rf_has_suffix(path, ".ply")) return rf_parse_ply;
    if (rf_has_suffix(path, ".obj")) return rf_parse_obj;
    if (ends_in(path, GEOJSON)) return json_parser_for(source);
    /* Downloads and pipes often have no telling name. */
    if (ends_in(path, ".osm " PACKED_OSM) || memmem(start, head, "<osm", 4)) return rf_parse_osm;
    if (rf_has_suffix(path, ".xml") || memmem(start, head, "<scene", 6)) return rf_parse_mitsuba;
    if (!strncmp(start, "ply", 3)) return rf_parse_ply;
    if (start[strspn(start, " \t\r\n\x1e")] == '{') return json_parser_for(source);
    return strlen(start) == source->bytes.n && strstr(start, "\nv ") ? rf_parse_obj : NULL;
}

/* Floors over each other are level sheets that span the scene, which a building on its side would not have.
 */
static bool has_storeys(const rf_scene *scene, rf_v3 size) {
    const double least_floors = 2.5;
    double level_area = 0, other_area = 0;
    RF_EACH(const rf_triangle, t, scene->triangle) {
        const rf_v3 *v = scene->vertex.at;
        rf_v3 twice =
            rf_cross(rf_sub(v[t->corner[1]], v[t->corner[0]]), rf_sub(v[t->corner[2]], v[t->corner[0]]));
        level_area += fabs(twice.z) / 2;
        other_area += fabs(twice.y) / 2;
    }
    return level_area >= least_floors * size.x * size.y && level_area > other_area;
}

/* Buildings stand on the ground, so many vertices share the lowest level of the upward axis. */
static bool looks_y_up(const rf_scene *scene) {
    rf_box box = rf_scene_bounds(scene);
    rf_v3 size = rf_sub(box.high, box.low);
    if (scene->triangle.n < 12 || size.y <= 0 || size.y >= fmax(size.x, size.z) || has_storeys(scene, size))
        return false;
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

/* A rule may name an object that the file names, or one that is inferred. */
static bool assign_roles(rf_scene *scene, const rf_load_options *options, bool warn, rf_error *err) {
    for (size_t i = 0; i < options->role_rules; i++) {
        char *pattern;
        rf_role role;
        if (!rf_parse_role_rule(options->role_rule[i], &pattern, &role, err))
            return rf_fail_in(err, "--role");
        size_t matched = rf_scene_assign_role(scene, pattern, role);
        if (!matched || !strcmp(pattern, "*")) {
            rf_scene_settle_objects(scene);
            matched = rf_scene_assign_role(scene, pattern, role);
        }
        if (!matched && warn)
            rf_warn("--role %s matches no object of %s; rfcat --objects lists them", options->role_rule[i],
                    scene->name);
        free(pattern);
    }
    return true;
}

static bool keep_to_box(rf_scene *scene, const rf_load_options *options, rf_error *err) {
    if (!scene->placed)
        return rf_fail(err,
                       "%s: has no place on the Earth, so --bbox cannot find its part; give that of x = y = "
                       "0 with --origin, or use --crop",
                       scene->name);
    rf_box bounds = rf_scene_bounds(scene);
    rf_rectangle area = scene->area = rf_plan_of_box(scene, options->box);
    scene->has_area = true;
    scene->sites.conventions.within =
        rf_rectangle_widened(area, options->sites_within > 0 ? options->sites_within : SITES_WITHIN);
    if (area.low.x > bounds.high.x || area.high.x < bounds.low.x || area.low.y > bounds.high.y ||
        area.high.y < bounds.low.y ||
        !rf_geo_box_holds(rf_geo_box_widened(options->box, RF_FARTHEST_PLACE), scene->origin)) {
        rf_place middle = rf_scene_place_of(
            scene, (rf_v2){(bounds.low.x + bounds.high.x) / 2, (bounds.low.y + bounds.high.y) / 2});
        return rf_fail(err,
                       "%s: lies at longitude %.4f and latitude %.4f, outside --bbox; that is W,S,E,N, so "
                       "are latitude and longitude swapped?",
                       scene->name, middle.longitude, middle.latitude);
    }
    return true;
}

bool rf_scene_finish(rf_scene *scene, const rf_load_options *options, bool warn, rf_error *err) {
    for (size_t i = 0; i < scene->vertex.n; i++) {
        rf_v3 p = options->scale > 0 ? rf_scale(scene->vertex.at[i], options->scale) : scene->vertex.at[i];
        scene->vertex.at[i] = options->y_up ? rf_vec(p.x, -p.z, p.y) : p;
    }
    if (!rf_scene_check(scene, err)) return rf_fail_in(err, "%s", scene->name);
    if (options->scale > 0 && scene->projection.system)
        rf_projection_scale(&scene->projection, options->scale);
    if (options->placed && scene->projection.system) {
        if (warn)
            rf_warn("%s: has its own coordinate system, %s, so --origin does nothing", scene->name,
                    scene->projection.system);
    } else if (options->placed) {
        scene->placed = true;
        scene->origin = options->origin;
    }
    if (warn && !options->y_up && !options->z_up && !scene->placed && looks_y_up(scene))
        rf_warn("%s: this scene looks Y-up, but z is up here; add --up y, or --up z if it is right as it is",
                scene->name);
    if (!rf_scene_map_materials(scene, options->material_rule, options->material_rules, warn, err))
        return false;
    if (options->role_rules) rf_scene_clean(scene);
    if (!assign_roles(scene, options, warn, err) || (options->boxed && !keep_to_box(scene, options, err)))
        return false;
    rf_scene_lift_vegetation(scene);
    if (options->crop) rf_scene_crop(scene, options->crop_to);
    rf_scene_clean(scene);
    if (options->crop && warn && !scene->triangle.n)
        rf_warn("%s: nothing is left inside --crop; rfcat --info gives the scene's bounds", scene->name);
    default_materials(scene, warn);
    return true;
}

static bool read_unpacked(rf_source_file *source, rf_error *err) {
    rf_unzip *file = rf_unzip_open(source->path, err);
    bool ok = file != NULL;
    for (size_t before = SIZE_MAX; ok && before != source->bytes.n;) {
        before = source->bytes.n;
        ok = rf_unzip_more(file, &source->bytes, err);
    }
    rf_unzip_close(file);
    return ok;
}

/* A reader that opens the file itself, or NULL. */
static rf_parser *reader_for(const char *path) {
    struct stat file;
    size_t size = stat(path, &file) ? 0 : (size_t)file.st_size;
    if (ends_in(path, ".pbf")) return rf_read_osm_pbf;
    if (ends_in(path, GIS_VECTORS) || (!size && strcasestr(path, ".zip/"))) return rf_read_gis_vectors;
    bool large =
        (ends_in(path, PACKED_OSM) && size > LARGE_OSM / 10) || (ends_in(path, ".osm") && size > LARGE_OSM);
    return large ? rf_read_large_osm : NULL;
}

static bool read_one(rf_scene *scene, rf_source_file *source, rf_error *err) {
    rf_parser *parse = reader_for(source->path);
    if (parse == rf_read_large_osm && !source->options->boxed && ends_in(source->path, ".osm")) parse = NULL;
    bool ok = parse || (ends_in(source->path, PACKED_OSM " " PACKED_JSON)
                            ? read_unpacked(source, err)
                            : rf_read_file(source->path, &source->bytes, err));
    if (ok && !parse && !(parse = parser_for(source)))
        ok = rf_fail(err,
                     "%s: not a known kind of scene; give a Mitsuba .xml, .ply, .obj, .osm, .osm.pbf, "
                     "GeoJSON, GeoPackage, Shapefile, CityJSON, DXF or IFC file, or an elevation raster",
                     source->path);
    ok = ok && parse(scene, source, err);
    if (parse == rf_parse_cityjson) source->map->has_city_model = true;
    free(source->bytes.at);
    rf_error why;
    if (ok && scene->projection.system && !rf_scene_georeference(scene, source->options->scale > 0, &why))
        rf_warn("%s: is taken as metres with no place on the Earth, since %s; if it is in feet, add --scale "
                "0.3048",
                source->path, why.text);
    return ok;
}

/* The first file with a coordinate system gives the scene its frame, and later ones are moved into that. */
static void share_frame(rf_scene *scene, rf_scene *part) {
    if (!part->projection.system) return;
    if (!scene->projection.system) {
        scene->placed = true;
        scene->origin = part->origin;
        scene->projection = part->projection;
        part->projection.system = NULL;
    } else if (strcmp(scene->projection.system, part->projection.system) != 0 ||
               scene->projection.unit != part->projection.unit)
        RF_EACH(rf_v3, v, part->vertex) {
            rf_v2 moved = rf_scene_point_at(scene, rf_scene_place_of(part, (rf_v2){v->x, v->y}));
            *v = rf_vec(moved.x, moved.y, v->z);
        }
}

static void warn_if_apart(const rf_scene *scene, const rf_scene *part) {
    const double far = 10; /* times the size of both */
    rf_box a = rf_scene_bounds(scene), b = rf_scene_bounds(part);
    double gap = rf_plan_distance(a.low, b.low),
           size = rf_plan_distance(a.low, a.high) + rf_plan_distance(b.low, b.high);
    if (scene->triangle.n && part->triangle.n && gap > far * size && gap > 1e4)
        rf_warn("%s: lies %.0f km apart from the files before it; are they in different coordinate systems?",
                part->name, gap / 1e3);
}

static bool read_another(rf_scene *scene, rf_source_file *source, rf_error *err) {
    rf_scene *part = rf_scene_new(source->path);
    bool ok = read_one(part, source, err);
    if (ok) share_frame(scene, part);
    if (ok) warn_if_apart(scene, part);
    ok = ok && ((rf_scene_check(part, err) && rf_scene_append(scene, part, err)) ||
                rf_fail_in(err, "%s", source->path));
    rf_scene_release(part);
    return ok;
}

/* A city model is read whole, so what lies well outside the box is cut off afterwards. */
static void cut_to_box(rf_scene *scene, rf_geo_box box) {
    const double margin = 100;
    rf_scene_crop(scene, rf_plan_of_box(scene, rf_geo_box_widened(box, margin)));
    rf_scene_clean(scene);
}

static void add_once(rf_paths_list *list, char *path) {
    RF_EACH(char *, known, *list) {
        if (strcmp(*known, path) != 0) continue;
        free(path);
        return;
    }
    RF_PUSH(*list, path);
}

/* The Shapefiles of one folder are layers of one source. */
static bool list_archive(const char *path, rf_scene_files *files, rf_error *err) {
    int code;
    zip_t *archive = zip_open(path, ZIP_RDONLY, &code);
    if (!archive)
        return rf_check_readable(path, err) &&
               rf_fail(err, "%s: is cut short or damaged, or is no zip archive; fetch it again", path);
    bool found = false;
    for (zip_int64_t i = 0; i < zip_get_num_entries(archive, 0); i++) {
        const char *name = zip_get_name(archive, (zip_uint64_t)i, 0);
        if (!name || strstr(name, "__MACOSX") || !ends_in(name, RASTERS " " GIS_VECTORS) ||
            ends_in(name, ".gz .zip"))
            continue;
        const char *slash = strrchr(name, '/');
        const size_t length = !ends_in(name, ".shp") ? strlen(name) : slash ? (size_t)(slash - name) : 0;
        add_once(ends_in(name, RASTERS) ? &files->raster : &files->other,
                 rf_format("%s/%.*s", path, (int)length, name));
        found = true;
    }
    zip_discard(archive);
    return found ||
           rf_fail(err, "%s: holds no raster, Shapefile or GeoPackage; unzip it, and give its files", path);
}

bool rf_sort_scene_files(const char *const *paths, size_t count, rf_scene_files *files, rf_error *err) {
    for (size_t i = 0; i < count; i++) {
        if (ends_in(paths[i], RASTERS)) RF_PUSH(files->raster, rf_strdup(paths[i]));
        else if (!ends_in(paths[i], ".zip")) RF_PUSH(files->other, rf_strdup(paths[i]));
        else if (!list_archive(paths[i], files, err)) return false;
    }
    return true;
}

void rf_scene_files_free(rf_scene_files *files) {
    RF_EACH(char *, path, files->raster) free(*path);
    RF_EACH(char *, path, files->other) free(*path);
    free((void *)files->raster.at);
    free((void *)files->other.at);
}

bool rf_read_map_again(const rf_scene_files *files, const rf_source_file *into, rf_error *err) {
    bool ok = true;
    for (size_t i = 0; ok && i < files->other.n; i++) {
        const char *path = files->other.at[i];
        struct stat file;
        const bool is_file = stat(path, &file) ? strcasestr(path, ".zip/") != NULL : S_ISREG(file.st_mode);
        if (!is_file || ends_in(path, ".obj .ply .cityjson .city.json .city.jsonl") ||
            rf_is_building_file(path, into->options, files->other.n == 1))
            continue;
        rf_scene *unused = rf_scene_new(path);
        ok = read_one(unused, &(rf_source_file){path, {0}, into->options, into->map}, err);
        rf_scene_release(unused);
    }
    return ok;
}

static bool lacks_ground(const rf_scene *scene) {
    bool has_building = false;
    RF_EACH(const rf_object, object, scene->object) has_building |= object->role == RF_ROLE_BUILDING;
    RF_EACH(const uint32_t, object, scene->object_of)
        if (scene->object.at[*object].role == RF_ROLE_GROUND ||
            scene->object.at[*object].role == RF_ROLE_UNSTATED)
            return false;
    return has_building;
}

/* The scene is still known by its buildings alone. */
static bool give_ground(rf_scene *scene, const rf_source_file *source, rf_error *err) {
    const rf_load_options *options = source->options;
    if (!source->map->has_city_model || !lacks_ground(scene) || options->y_up || options->scale > 0 ||
        options->role_rules)
        return true;
    if (scene->object.n < 2 && !scene->projection.system) {
        rf_warn("%s: is one object with no terrain, so nothing reflects under it", source->path);
        return true;
    }
    rf_scene *bare = rf_scene_copy(scene);
    const bool ok = rf_scene_finish(bare, options, false, err);
    if (ok) {
        rf_scene_clean(scene);
        rf_add_ground_under_buildings(scene, source);
        scene->unwidened = rf_identity_of(bare);
    }
    rf_scene_release(bare);
    return ok;
}

/* All but rf_scene_finish. */
static rf_scene *load_town(const char *const *paths, size_t count, const rf_load_options *options,
                           rf_error *err) {
    rf_bytes name = {0};
    for (size_t i = 0; i < count; i++)
        rf_bytes_printf(&name, "%s%s", i ? " + " : "",
                        strrchr(paths[i], '/') ? strrchr(paths[i], '/') + 1 : paths[i]);
    rf_scene *scene = rf_scene_new(name.at);
    rf_town_features map = {0};
    rf_scene_files files = {0};
    const rf_source_file all = {count > 1 ? name.at : paths[0], {0}, options, &map};
    bool ok = rf_sort_scene_files(paths, count, &files, err);
    for (size_t i = 0; ok && i < files.other.n; i++)
        ok = (count > 1 ? read_another
                        : read_one)(scene, &(rf_source_file){files.other.at[i], {0}, options, &map}, err);
    if (ok && options->boxed && scene->projection.system && !(options->scale > 0) &&
        (ok = keep_to_box(scene, options, err)))
        cut_to_box(scene, options->box);
    rf_scene_files tops = {0};
    if (ok && options->surface)
        ok = rf_sort_scene_files(&options->surface, 1, &tops, err) &&
             (tops.raster.n ||
              rf_fail(err, "%s: --surface needs a raster, such as a GeoTIFF", options->surface));
    const rf_elevation rasters = rf_rasters_among(&files, options),
                       surface = rf_rasters_among(&tops, options);
    ok = ok && rf_build_town(scene, &rasters, &surface, &all, err) && give_ground(scene, &all, err);
    rf_town_features_free(&map);
    rf_scene_files_free(&files);
    rf_scene_files_free(&tops);
    free(name.at);
    if (ok) return scene;
    rf_scene_release(scene);
    return NULL;
}

rf_scene *rf_scene_load(const char *const *paths, size_t count, const rf_load_options *options,
                        rf_error *err) {
    RF_VEC(const char *) town = {0}, buildings = {0};
    size_t others = 0;
    for (size_t i = 0; i < count; i++) others += !ends_in(paths[i], RASTERS);
    for (size_t i = 0; i < count; i++) {
        if (!ends_in(paths[i], RASTERS) && rf_is_building_file(paths[i], options, others == 1))
            RF_PUSH(buildings, paths[i]);
        else RF_PUSH(town, paths[i]);
    }
    rf_load_options rest = *options;
    if (buildings.n) rest.scale = 0; /* it is the plan's */
    rest.z_up |= buildings.n && !rest.y_up;
    if (!buildings.n && (options->layer_rules || options->storeys || options->has_building_place))
        rf_warn(
            "--layer, --storeys and --building-at do nothing, since no file is a floor plan or an IFC model");
    rf_scene *scene = town.n ? load_town(town.at, town.n, &rest, err) : NULL;
    bool ok = scene || !town.n;
    RF_EACH(const char *, path, buildings)
        ok = ok && (scene = rf_add_building_file(scene, *path, options, err));
    free((void *)town.at);
    free((void *)buildings.at);
    if (ok && scene && rf_scene_finish(scene, &rest, true, err)) return scene;
    rf_scene_release(scene);
    return NULL;
}
