/* Wavefront OBJ. A material is known by its `usemtl` name alone, so the .mtl file is never opened. */
#include "core/limits.h"
#include "core/text.h"
#include "files/import/source.h"
#include "scene/model/polygon.h"

typedef struct {
    size_t line, count;
    uint32_t material, object;
} face;

/* Faces wait until the end, since some writers list them before their vertices. */
typedef struct {
    rf_scene *scene;
    size_t first_vertex, line;
    uint32_t material;
    bool in_named_object; /* after an `o` line, whose groups are only its parts */
    RF_VEC(face) faces;
    rf_indices corners;
} reader;

static bool read_vertex(reader *r, char *rest, rf_error *err) {
    double xyz[3];
    for (int k = 0; k < 3; k++) {
        const char *word = rf_next_word(&rest);
        if (!word || !rf_parse_number(word, &xyz[k]))
            return rf_fail(err, "a vertex needs three finite numbers with decimal points, not \"%.40s\"",
                           word ? word : "");
    }
    rf_v3 point = {xyz[0], xyz[1], xyz[2]};
    if (fabs(point.x) + fabs(point.y) + fabs(point.z) > 1e15)
        return rf_fail(err, "a vertex is impossibly far away; check the export");
    RF_PUSH(r->scene->vertex, point);
    return true;
}

static bool read_face(reader *r, char *rest, rf_error *err) {
    size_t count = 0;
    for (const char *word; (word = rf_next_word(&rest)) && *word != '#'; count++) {
        char *end;
        long long index = strtoll(word, &end, 10), known = (long long)(r->scene->vertex.n - r->first_vertex);
        if ((*end && *end != '/') || !index || index < -known || index > RF_MAX_VERTICES)
            return rf_fail(
                err, "\"%.40s\" is not a vertex of this file; vertices count from 1, or back from -1", word);
        RF_PUSH(r->corners, (uint32_t)(r->first_vertex + (size_t)(index < 0 ? known + index : index - 1)));
    }
    if (count < 3) return rf_fail(err, "a face needs three vertices or more; is the file cut short?");
    RF_PUSH(r->faces, (face){r->line, count, r->material, r->scene->current_object});
    return true;
}

static bool read_line(reader *r, char *line, rf_error *err) {
    const char *keyword = rf_next_word(&line);
    if (!keyword) return true;
    if (!strcmp(keyword, "v")) return read_vertex(r, line, err);
    if (!strcmp(keyword, "f")) return read_face(r, line, err);
    if (!strcmp(keyword, "o") || (!strcmp(keyword, "g") && !r->in_named_object)) {
        if (!r->scene->object.n) rf_scene_begin_object(r->scene, "", RF_ROLE_UNSTATED);
        rf_scene_begin_object(r->scene, rf_trim(line), RF_ROLE_UNSTATED);
        r->in_named_object = *keyword == 'o';
    }
    if (!strcmp(keyword, "surf"))
        return rf_fail(err, "free-form surfaces are not supported; export as polygons");
    if (strcmp(keyword, "usemtl") != 0) return true;
    line = rf_trim(line);
    r->material = rf_scene_material(r->scene, *line ? line : RF_NO_MATERIAL);
    return r->material != RF_ABSENT ||
           rf_fail(err, "past the limit of %u materials; merge some", RF_MAX_MATERIALS);
}

/* A backslash at the end of a line joins the next to it. But a comment or a file's name may end in one, as a
 * Windows folder does, so a line of geometry after those stays a line. */
static void join_lines(char *text) {
    for (char *c = text; (c = strchr(c, '\\')); c++) {
        char *end = c + 1 + strspn(c + 1, " \t");
        if (*end != '\r' && *end != '\n') continue;
        char *next = end + (end[0] == '\r' && end[1] == '\n' ? 2 : 1);
        if ((*next == 'v' || *next == 'f') && next[1] == ' ') *c = ' ';
        else if (strncmp(next, "usemtl ", strlen("usemtl ")) != 0) memset(c, ' ', (size_t)(next - c));
    }
}

static bool add_faces(reader *r, rf_error *err) {
    size_t vertices = r->scene->vertex.n;
    const uint32_t *corner = r->corners.at;
    for (size_t i = 0; i < r->faces.n; corner += r->faces.at[i++].count) {
        r->line = r->faces.at[i].line;
        for (size_t k = 0; k < r->faces.at[i].count; k++)
            if (corner[k] >= vertices)
                return rf_fail(err, "a face names vertex %zu, but the file has %zu; export it again",
                               corner[k] - r->first_vertex + 1, vertices - r->first_vertex);
        r->scene->current_object = r->faces.at[i].object;
        rf_scene_add_face(r->scene, corner, r->faces.at[i].count, r->faces.at[i].material);
    }
    return true;
}

bool rf_parse_obj(rf_scene *scene, rf_source_file *source, rf_error *err) {
    if (!rf_decode_text(&source->bytes, NULL, err)) return rf_fail_in(err, "%s", source->path);
    reader r = {.scene = scene,
                .first_vertex = scene->vertex.n,
                .material = rf_scene_material(scene, RF_NO_MATERIAL)};
    char *cursor = source->bytes.at;
    join_lines(cursor);
    bool ok = true;
    for (char *line; ok && (line = rf_next_line(&cursor));) {
        r.line++;
        ok = read_line(&r, line, err);
    }
    ok = (ok && add_faces(&r, err)) || rf_fail_in(err, "%s:%zu", source->path, r.line);
    if (ok && !r.faces.n) ok = rf_fail(err, "%s: holds no faces; export a mesh", source->path);
    free(r.faces.at);
    free(r.corners.at);
    return ok;
}
