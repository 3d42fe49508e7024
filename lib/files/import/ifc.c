#include "files/import/ifc.h"

#include "core/file.h"
#include "files/gis/projection.h"
#include "files/import/json_values.h"
#include "scene/model/polygon.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#define REMEDY                                                                                               \
    "an IFC file needs IfcOpenShell in the python3 on the path; run python3 -m pip install ifcopenshell"

/* The build turns the script into a list of its bytes. */
static const unsigned char script[] = {
#include "ifc_sheets.py.inc"
    0};

static bool run_script(const char *path, rf_bytes *answer, rf_error *err) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC)) return rf_fail(err, "%s: cannot open a pipe: %s", path, strerror(errno));
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    char *arguments[] = {"python3", "-c", (char *)script, (char *)path, NULL};
    pid_t child;
    const int failure = posix_spawnp(&child, "python3", &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    char block[BUFSIZ];
    for (ssize_t count; (count = read(ends[0], block, sizeof block)) > 0 || (count < 0 && errno == EINTR);)
        if (count > 0) RF_APPEND(*answer, block, (size_t)count);
    close(ends[0]);
    if (failure) return rf_fail(err, "%s: " REMEDY, path);
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    rf_bytes_printf(answer, "\n");
    return !status || rf_fail(err, "%s: IfcOpenShell broke down on it; export it again", path);
}

static double number_at(const json_t *list, size_t index) {
    return json_number_value(json_array_get(list, index));
}

static void add_face(rf_scene *scene, const json_t *rings, uint32_t material) {
    rf_indices corner = {0};
    RF_VEC(rf_ring) ring = {0};
    for (size_t k = 0; k < json_array_size(rings); k++) {
        const json_t *points = json_array_get(rings, k);
        RF_PUSH(ring, (rf_ring){corner.n, json_array_size(points), k > 0});
        for (size_t i = 0; i < json_array_size(points); i++) {
            const json_t *p = json_array_get(points, i);
            RF_PUSH(corner,
                    rf_scene_add_vertex(scene, rf_vec(number_at(p, 0), number_at(p, 1), number_at(p, 2))));
        }
    }
    if (corner.n) rf_scene_add_rings(scene, corner.at, ring.at, ring.n, material);
    free(corner.at);
    free(ring.at);
}

static const char *text_in(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

static bool add_part(rf_scene *scene, const json_t *part, rf_error *err) {
    const uint32_t material = rf_scene_material(scene, text_in(part, "material"));
    if (material == RF_ABSENT) return rf_fail(err, "has too many materials");
    if (!rf_material_map(&scene->material.at[material], 1, text_in(part, "rule"), &(size_t){0}, err))
        return false;
    rf_scene_begin_object(scene, text_in(part, "name"), RF_ROLE_UNSTATED);
    const json_t *faces = json_object_get(part, "faces");
    for (size_t i = 0; i < json_array_size(faces); i++) add_face(scene, json_array_get(faces, i), material);
    return true;
}

bool rf_read_ifc(rf_scene *scene, const char *path, rf_error *err) {
    rf_bytes answer = {0};
    json_t *root = rf_check_readable(path, err) && run_script(path, &answer, err)
                       ? rf_load_json(&answer, path, err)
                       : NULL;
    free(answer.at);
    if (!root) return false;
    bool ok = (!json_object_get(root, "lacks") || rf_fail(err, "%s: " REMEDY, path)) &&
              (!*text_in(root, "error") || rf_fail(err, "%s: %s", path, text_in(root, "error")));
    const json_t *parts = json_object_get(root, "parts"), *warnings = json_object_get(root, "warnings"),
                 *origin = json_object_get(root, "origin");
    for (size_t i = 0; ok && i < json_array_size(parts); i++)
        ok = add_part(scene, json_array_get(parts, i), err) || rf_fail_in(err, "%s", path);
    for (size_t i = 0; ok && i < json_array_size(warnings); i++)
        rf_warn("%s: %s", path, json_string_value(json_array_get(warnings, i)));
    if (ok) rf_inform("%s: %s", path, text_in(root, "summary"));
    scene->origin = (rf_place){number_at(origin, 0), number_at(origin, 1)};
    const char *system = text_in(root, "system");
    rf_error unread;
    scene->placed = json_array_size(origin) &&
                    (!*system || rf_places_from_system(system, &scene->origin, 1, &(double){0}, &unread)) &&
                    rf_place_valid(scene->origin);
    json_decref(root);
    return ok;
}
