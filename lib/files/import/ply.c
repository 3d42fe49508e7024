/* Stanford PLY: ASCII and both byte orders, with any types, order and extras. */
#include "core/limits.h"
#include "core/text.h"
#include "files/import/source.h"
#include "scene/model/polygon.h"

#include <strings.h>

typedef enum { I8, U8, I16, U16, I32, U32, F32, F64, I64, U64, NO_TYPE } scalar;
static const unsigned scalar_size[] = {1, 1, 2, 2, 4, 4, 4, 8, 8, 8, 0};
typedef enum { X, Y, Z, CORNERS, IGNORED } role;

typedef struct {
    scalar type, length_type; /* the latter for a list */
    role use;
} property;

typedef struct {
    char name[32];
    size_t count, first, properties;
} element;

typedef struct {
    char *at, *end;
    bool ascii, swapped;
    RF_VEC(element) elements;
    RF_VEC(property) properties;
    rf_indices corners, face_sizes;
} reader;

static scalar scalar_named(const char *name) {
    static const char *const names[][2] = {{"char", "int8"},     {"uchar", "uint8"},    {"short", "int16"},
                                           {"ushort", "uint16"}, {"int", "int32"},      {"uint", "uint32"},
                                           {"float", "float32"}, {"double", "float64"}, {"long", "int64"},
                                           {"ulong", "uint64"}};
    for (scalar type = I8; name && type < NO_TYPE; type++)
        if (!strcasecmp(name, names[type][0]) || !strcasecmp(name, names[type][1])) return type;
    return NO_TYPE;
}

static bool read_property(reader *r, char *rest, rf_error *err) {
    const char *type = rf_next_word(&rest);
    bool list = type && !strcmp(type, "list");
    property p = {.length_type = list ? scalar_named(rf_next_word(&rest)) : NO_TYPE, .use = IGNORED};
    p.type = scalar_named(list ? rf_next_word(&rest) : type);
    const char *name = rf_next_word(&rest);
    if (!name || !r->elements.n || p.type == NO_TYPE || (list && p.length_type == NO_TYPE))
        return rf_fail(err, "the property \"%s\" has no element or no known type; export the mesh again",
                       name ? name : "");
    element *e = &r->elements.at[r->elements.n - 1];
    const char *axis = strchr("xyz", *name | 32);
    if (!list && !strcasecmp(e->name, "vertex") && axis && !name[1]) p.use = (role)(*axis - 'x');
    if (list && !strcasecmp(e->name, "face") &&
        (!strcasecmp(name, "vertex_indices") || !strcasecmp(name, "vertex_index")))
        p.use = CORNERS;
    RF_PUSH(r->properties, p);
    e->properties++;
    return true;
}

static bool read_element_line(reader *r, char *rest, rf_error *err) {
    const char *name = rf_next_word(&rest), *count = rf_next_word(&rest);
    double value;
    if (!count || !rf_parse_number(count, &value) || value < 0 || value != floor(value))
        return rf_fail(err, "an element needs a name and a count; export the mesh again");
    if (value > RF_MAX_VERTICES)
        return rf_fail(err, "the element %s declares %.0f items, past the limit of %u", name, value,
                       RF_MAX_VERTICES);
    element e = {.count = (size_t)value, .first = r->properties.n};
    memcpy(e.name, name, RF_MIN(strlen(name), sizeof e.name - 1));
    RF_PUSH(r->elements, e);
    return true;
}

static bool read_header(reader *r, rf_error *err) {
    if (strncasecmp(r->at, "ply", 3) != 0)
        return rf_fail(err, "does not start with \"ply\"; export it as a PLY mesh");
    /* Binary data may start with a byte that looks like a line's end, so go by the first line's. */
    bool returns = r->at[strcspn(r->at, "\r\n")] == '\r' && r->at[strcspn(r->at, "\r\n") + 1] != '\n',
         formatted = false;
    for (char *stop; (stop = memchr(r->at, returns ? '\r' : '\n', (size_t)(r->end - r->at)));) {
        char *line = r->at;
        *stop = 0;
        r->at = stop + 1;
        const char *keyword = rf_next_word(&line);
        if (!keyword) continue;
        if (!strcmp(keyword, "end_header"))
            return formatted || rf_fail(err, "the header has no known format line; export the mesh again");
        if (!strcmp(keyword, "element") && !read_element_line(r, line, err)) return false;
        if (!strcmp(keyword, "property") && !read_property(r, line, err)) return false;
        if (!strcmp(keyword, "format")) {
            r->ascii = strstr(line, "ascii");
            r->swapped = strstr(line, "binary_big_endian");
            formatted = r->ascii || r->swapped || strstr(line, "binary_little_endian");
        }
    }
    return rf_fail(err, "the header has no end_header; the file is cut short");
}

static bool read_value(reader *r, scalar type, double *value) {
    if (r->ascii) {
        char *end;
        *value = rf_strtod(r->at, &end);
        bool ok = end > r->at && (unsigned char)*end <= ' ';
        r->at = end;
        return ok;
    }
    unsigned size = scalar_size[type];
    if ((size_t)(r->end - r->at) < size) return false;
    union {
        uint64_t u64;
        int64_t i64;
        double f64;
        float f32;
        int32_t i32;
        int16_t i16;
        int8_t i8;
    } raw = {0};
    if (size == 4) memcpy(&raw, r->at, 4);
    else memcpy(&raw, r->at, size);
    r->at += size;
    if (r->swapped && size) raw.u64 = __builtin_bswap64(raw.u64) >> (64 - 8 * size);
    switch (type) {
    case I8: *value = raw.i8; break;
    case I16: *value = raw.i16; break;
    case I32: *value = raw.i32; break;
    case I64: *value = (double)raw.i64; break;
    case F32: *value = raw.f32; break;
    case F64: *value = raw.f64; break;
    default: *value = (double)raw.u64;
    }
    return true;
}

static bool is_index(double value) {
    return value >= 0 && value <= RF_MAX_VERTICES && value == floor(value);
}

static bool read_item(reader *r, const element *e, double xyz[3]) {
    for (size_t i = e->first; i < e->first + e->properties; i++) {
        const property *p = &r->properties.at[i];
        double length = 1, value;
        if (p->length_type != NO_TYPE && (!read_value(r, p->length_type, &length) || !is_index(length)))
            return false;
        for (size_t k = 0; k < (size_t)length; k++) {
            if (!read_value(r, p->type, &value) || (p->use == CORNERS && !is_index(value))) return false;
            if (p->use == CORNERS) RF_PUSH(r->corners, (uint32_t)value);
            if (p->use <= Z) xyz[p->use] = value;
        }
        if (p->use == CORNERS) RF_PUSH(r->face_sizes, (uint32_t)length);
    }
    return true;
}

static bool read_element(reader *r, const element *e, rf_scene *scene, rf_error *err) {
    unsigned uses = 0;
    for (size_t i = 0; i < e->properties; i++) uses |= 1u << r->properties.at[e->first + i].use;
    bool vertices = !strcasecmp(e->name, "vertex");
    if (vertices && (uses & 7) != 7)
        return rf_fail(err, "the vertex element lacks x, y or z; export the mesh again");
    if (!strcasecmp(e->name, "face") && e->count && !(uses & 1u << CORNERS))
        return rf_fail(err, "the face element has no vertex_indices list; export the mesh again");
    for (size_t i = 0; i < e->count && e->properties; i++) {
        double xyz[3] = {0};
        if (!read_item(r, e, xyz))
            return rf_fail(err,
                           "%s %zu of the %zu declared is missing or malformed; the file is cut short or "
                           "damaged, so export it again",
                           e->name, i + 1, e->count);
        if (!vertices) continue;
        if (!(fabs(xyz[0]) + fabs(xyz[1]) + fabs(xyz[2]) <= 1e15))
            return rf_fail(err, "vertex %zu is not finite; mend the mesh and export it again", i + 1);
        RF_PUSH(scene->vertex, rf_vec(xyz[0], xyz[1], xyz[2]));
    }
    return true;
}

static bool add_faces(reader *r, rf_scene *scene, size_t first_vertex, rf_error *err) {
    size_t vertices = scene->vertex.n - first_vertex;
    if (vertices && !r->face_sizes.n)
        return rf_fail(err, "holds points but no faces; export a mesh, not a point cloud");
    uint32_t *corner = RF_RESERVE(r->corners, 1), material = rf_scene_material(scene, RF_NO_MATERIAL);
    for (size_t i = 0, at = 0; i < r->face_sizes.n; at += r->face_sizes.at[i++]) {
        for (size_t k = at; k < at + r->face_sizes.at[i]; k++) {
            if (corner[k] >= vertices)
                return rf_fail(err, "face %zu names vertex %u, but there are %zu; export the mesh again",
                               i + 1, corner[k], vertices);
            corner[k] += (uint32_t)first_vertex;
        }
        rf_scene_add_face(scene, corner + at, r->face_sizes.at[i], material);
    }
    return true;
}

bool rf_parse_ply(rf_scene *scene, rf_source_file *source, rf_error *err) {
    bool marked = strncasecmp(source->bytes.at, "ply", 3) != 0;
    if (marked && !rf_decode_text(&source->bytes, NULL, err))
        return rf_fail(err, "%s: is not a PLY file; export it as one", source->path);
    reader r = {.at = source->bytes.at + strspn(source->bytes.at, " \t\r\n"),
                .end = source->bytes.at + source->bytes.n};
    size_t first_vertex = scene->vertex.n;
    bool ok = read_header(&r, err);
    for (size_t i = 0; ok && i < r.elements.n; i++) ok = read_element(&r, &r.elements.at[i], scene, err);
    if (ok && r.ascii && r.at[strspn(r.at, " \t\r\n\x1a")])
        ok = rf_fail(err, "holds more values than its header declares; export the mesh again");
    ok = ok && add_faces(&r, scene, first_vertex, err);
    free(r.elements.at);
    free(r.properties.at);
    free(r.corners.at);
    free(r.face_sizes.at);
    return ok || rf_fail_in(err, "%s", source->path);
}
