#include "interface/output/gltf.h"

#include <jansson.h>

#include "core/file.h"
#include "interface/plot/colour.h"

#define MOST_PATHS 100000
#define MOST_ANTENNAS 100000
#define ROD 6e-4   /* of the reach of the paths */
#define MARKER 8.0 /* rods */
#define SCENE_COLOUR 0xd0ccc4
#define RECEIVER_COLOUR 0x202020
#define GAMMA 2.2
enum {
    FLOAT = 5126,
    VERTEX_BUFFER = 34962,
    MAGIC = 0x46546c67,
    JSON_CHUNK = 0x4e4f534a,
    BINARY_CHUNK = 0x004e4942
};

/* A mesh for each main kind of path, and then these. */
enum { TRANSMITTERS = RF_KINDS + 1, RECEIVERS, SCENE, MESHES };

typedef struct {
    const uint64_t *link;
    uint64_t scene; /* its hash: links in others are left out */
    rf_box reach;
    rf_v3 origin;
    double rod;
    size_t paths, left_out;
    rf_table antennas;
    rf_floats corner[MESHES]; /* three a triangle; y is up */
} model;

static void add_triangle(model *m, int mesh, rf_v3 a, rf_v3 b, rf_v3 c) {
    const rf_v3 corner[3] = {rf_sub(a, m->origin), rf_sub(b, m->origin), rf_sub(c, m->origin)};
    for (int k = 0; k < 3; k++)
        RF_APPEND(m->corner[mesh],
                  ((const float[]){(float)corner[k].x, (float)corner[k].z, (float)-corner[k].y}), (size_t)3);
}

static void add_rod(model *m, int mesh, rf_v3 from, rf_v3 to) {
    rf_v3 along = rf_unit(rf_sub(to, from)), arm = rf_scale(rf_across(along), m->rod);
    for (int side = 0; side < 4 && !rf_same(from, to); side++) {
        rf_v3 next = rf_cross(along, arm);
        add_triangle(m, mesh, rf_add(from, arm), rf_add(from, next), rf_add(to, next));
        add_triangle(m, mesh, rf_add(from, arm), rf_add(to, next), rf_add(to, arm));
        arm = next;
    }
}

static void add_antenna(model *m, int mesh, rf_v3 at) {
    size_t known = m->antennas.count;
    if (known == MOST_ANTENNAS ||
        rf_table_add(&m->antennas, (const double[]){at.x, at.y, at.z, mesh}) < known)
        return;
    double size = MARKER * m->rod;
    for (int face = 0; face < 8; face++)
        add_triangle(m, mesh, rf_add(at, rf_vec(face & 1 ? size : -size, 0, 0)),
                     rf_add(at, rf_vec(0, face & 2 ? size : -size, 0)),
                     rf_add(at, rf_vec(0, 0, face & 4 ? size : -size)));
}

static bool measure_link(void *context, const rf_entry *e, uint64_t at, rf_error *err) {
    model *m = context;
    (void)at, (void)err;
    if (e->scene != m->scene || (m->link && e->link.number != *m->link)) return true;
    rf_box_grow(&m->reach, e->link.tx);
    rf_box_grow(&m->reach, e->link.rx);
    for (size_t i = 0; i < e->bounces; i++) rf_box_grow(&m->reach, rf_entry_points(e)[i]);
    return true;
}

static bool add_link(void *context, const rf_entry *e, uint64_t at, rf_error *err) {
    model *m = context;
    (void)at, (void)err;
    if (e->scene != m->scene || (m->link && e->link.number != *m->link)) return true;
    add_antenna(m, TRANSMITTERS, e->link.tx);
    add_antenna(m, RECEIVERS, e->link.rx);
    const rf_v3 *point = rf_entry_points(e);
    for (const rf_entry_path *p = rf_entry_paths(e); p < rf_entry_paths(e) + e->paths; point += p++->order) {
        const rf_path path = {e->link.tx, e->link.rx, (int)p->order, .point = point};
        m->left_out += ++m->paths > MOST_PATHS;
        for (int k = 0; m->paths <= MOST_PATHS && k <= path.order; k++)
            add_rod(m, p->main_kind, rf_path_point(&path, k - 1), rf_path_point(&path, k));
    }
    return true;
}

static json_t *material_of(int mesh, const char *name) {
    uint32_t colour = mesh == SCENE          ? SCENE_COLOUR
                      : mesh == TRANSMITTERS ? RF_MARKER
                      : mesh == RECEIVERS    ? RECEIVER_COLOUR
                                             : rf_category_colour((size_t)mesh);
    return json_pack("{ss sb s{s[ffff] sf}}", "name", name, "doubleSided", 1, "pbrMetallicRoughness",
                     "baseColorFactor", pow((colour >> 16 & 255) / 255.0, GAMMA),
                     pow((colour >> 8 & 255) / 255.0, GAMMA), pow((colour & 255) / 255.0, GAMMA), 1.0,
                     "metallicFactor", 0.0);
}

static void describe_mesh(json_t *root, const rf_floats *corner, int mesh, size_t offset) {
    static const char *const kinds[] = RF_MAIN_KIND_NAMES, *const others[] = {"transmitters", "receivers",
                                                                              "scene"};
    const char *name = mesh < TRANSMITTERS ? kinds[mesh] : others[mesh - TRANSMITTERS];
    json_int_t index = (json_int_t)json_array_size(json_object_get(root, "nodes"));
    rf_box box = rf_box_empty();
    for (size_t i = 0; i < corner->n; i += 3)
        rf_box_grow(&box, rf_vec(corner->at[i], corner->at[i + 1], corner->at[i + 2]));
    json_array_append_new(json_object_get(root, "bufferViews"),
                          json_pack("{si sI sI si}", "buffer", 0, "byteOffset", (json_int_t)offset,
                                    "byteLength", (json_int_t)corner->n * (json_int_t)sizeof(float), "target",
                                    VERTEX_BUFFER));
    json_array_append_new(json_object_get(root, "accessors"),
                          json_pack("{sI si sI ss s[fff] s[fff]}", "bufferView", index, "componentType",
                                    FLOAT, "count", (json_int_t)corner->n / 3, "type", "VEC3", "min",
                                    box.low.x, box.low.y, box.low.z, "max", box.high.x, box.high.y,
                                    box.high.z));
    json_array_append_new(json_object_get(root, "materials"), material_of(mesh, name));
    json_array_append_new(json_object_get(root, "meshes"),
                          json_pack("{ss s[{s{sI} sI}]}", "name", name, "primitives", "attributes",
                                    "POSITION", index, "material", index));
    json_array_append_new(json_object_get(root, "nodes"), json_pack("{ss sI}", "name", name, "mesh", index));
    json_array_append_new(json_object_get(json_array_get(json_object_get(root, "scenes"), 0), "nodes"),
                          json_integer(index));
}

static bool write_model(const model *m, const char *path, rf_error *err) {
    json_t *root = json_pack("{s{ss ss s{s[fff]}} si s[{s[]}] s[] s[] s[] s[] s[]}", "asset", "version",
                             "2.0", "generator", "rayflow " RF_VERSION, "extras", "origin", m->origin.x,
                             m->origin.y, m->origin.z, "scene", 0, "scenes", "nodes", "nodes", "meshes",
                             "materials", "accessors", "bufferViews");
    size_t bytes = 0;
    for (int mesh = 0; mesh < MESHES; bytes += m->corner[mesh++].n * sizeof(float))
        if (m->corner[mesh].n) describe_mesh(root, &m->corner[mesh], mesh, bytes);
    json_object_set_new(root, "buffers", json_pack("[{sI}]", "byteLength", (json_int_t)bytes));
    char *json = json_dumps(root, JSON_COMPACT);
    rf_bytes text = {0};
    rf_bytes_printf(&text, "%s%.*s", json, (int)(-strlen(json) % 4), "   ");
    uint32_t head[] = {MAGIC, 2, 0, (uint32_t)text.n, JSON_CHUNK}, binary[] = {(uint32_t)bytes, BINARY_CHUNK};
    size_t total = sizeof head + text.n + sizeof binary + bytes;
    head[2] = (uint32_t)total;
    rf_output out = {0};
    bool ok = (total <= UINT32_MAX ||
               rf_fail(err, "%s: would be past the 4 GiB of a .glb file; cut the scene with scenegen --crop",
                       path)) &&
              rf_output_open(&out, path, err) && rf_output_write(&out, head, sizeof head, err) &&
              rf_output_write(&out, text.at, text.n, err) &&
              rf_output_write(&out, binary, sizeof binary, err);
    for (int mesh = 0; mesh < MESHES; mesh++)
        ok = ok && rf_output_write(&out, m->corner[mesh].at, m->corner[mesh].n * sizeof(float), err);
    json_decref(root);
    free(json);
    free(text.at);
    return rf_output_close(&out, ok, err);
}

bool rf_write_glb(rf_spool *spool, const rf_scene *scene, const uint64_t *link, const char *path,
                  rf_error *err) {
    const double far_for_floats = 1e4;
    model m = {link, rf_scene_hash(scene), rf_box_empty(), .antennas.key_size = 4 * sizeof(double)};
    bool ok = rf_spool_visit(spool, measure_link, &m, err);
    m.rod = ROD * fmax(rf_distance(m.reach.low, m.reach.high), 1);
    if (rf_norm1(m.reach.low) > far_for_floats)
        m.origin = rf_vec(round(m.reach.low.x), round(m.reach.low.y), 0);
    RF_EACH(const rf_triangle, t, scene->triangle)
        add_triangle(&m, SCENE, scene->vertex.at[t->corner[0]], scene->vertex.at[t->corner[1]],
                     scene->vertex.at[t->corner[2]]);
    ok = ok && rf_spool_visit(spool, add_link, &m, err) && write_model(&m, path, err);
    if (ok && m.left_out)
        rf_warn("%s: shows the first %d paths, and not the other %zu; choose a link with --link", path,
                MOST_PATHS, m.left_out);
    for (int mesh = 0; mesh < MESHES; mesh++) free(m.corner[mesh].at);
    rf_table_free(&m.antennas);
    return ok;
}
