/* Summaries for people: of a stream, a scene file or a model. */
#include "files/import/load.h"
#include "files/stream/json.h"
#include "interface/report/show.h"
#include "learning/nn/load.h"
#include "scene/model/objects.h"

#define SHOWN_SCENES 3
#define SHOWN_HEADERS 3

/* Control characters in a user's text must not drive the terminal. */
static void put_text(rf_bytes *out, const char *text) {
    for (; *text; text++) RF_PUSH(*out, (unsigned char)*text < ' ' || *text == 127 ? '?' : *text);
}

static void put_objects(rf_bytes *out, rf_scene *scene) {
    rf_scene *settled = rf_scene_with_objects(scene);
    size_t count[RF_ROLE_UNSTATED + 1] = {0};
    RF_EACH(const rf_object, object, settled->object) count[object->role]++;
    rf_bytes_printf(out, "  objects: %zu", settled->object.n);
    for (int role = 0; role < RF_ROLE_UNSTATED; role++)
        rf_bytes_printf(out, "%s%zu %s", role ? ", " : " (", count[role], rf_role_names[role]);
    rf_bytes_printf(out, ")\n");
    if (scene->sites.site.n) rf_bytes_printf(out, "  sites: %zu\n", scene->sites.site.n);
    rf_scene_release(settled);
}

static void put_scene(rf_bytes *out, rf_scene *scene) {
    rf_box box = rf_scene_bounds(scene);
    rf_bytes_printf(out, "scene: ");
    put_text(out, scene->name);
    rf_bytes_printf(out, "\n  triangles: %zu\n  vertices: %zu\n  dropped as degenerate: %llu\n",
                    scene->triangle.n, scene->vertex.n, (unsigned long long)scene->dropped);
    rf_bytes_printf(out, "  bounds: x %.3f to %.3f, y %.3f to %.3f, z %.3f to %.3f\n", box.low.x, box.high.x,
                    box.low.y, box.high.y, box.low.z, box.high.z);
    put_objects(out, scene);
    if (scene->projection.system) {
        rf_bytes_printf(out, "  coordinates: ");
        put_text(out, scene->projection.system);
        rf_bytes_printf(out, ", in metres\n");
    } else if (scene->placed)
        rf_bytes_printf(out, "  origin: latitude %.7f, longitude %.7f\n", scene->origin.latitude,
                        scene->origin.longitude);
    if (scene->grid.nx)
        rf_bytes_printf(out, "  grid: %u x %u cells of %g m, at z = %g\n", scene->grid.nx, scene->grid.ny,
                        scene->grid.step, scene->grid.z);
    size_t *uses = rf_zalloc(scene->material.n, sizeof *uses);
    for (size_t i = 0; i < scene->material_of.n; i++) uses[scene->material_of.at[i]]++;
    rf_bytes_printf(out, "  materials: %zu\n", scene->material.n);
    for (size_t i = 0; i < scene->material.n; i++) {
        const rf_material *m = &scene->material.at[i];
        rf_bytes_printf(out, "    ");
        put_text(out, m->name);
        rf_bytes_printf(out, ": ");
        if (strcmp(m->model, "custom") != 0) put_text(out, m->model);
        else rf_bytes_printf(out, "permittivity %g, conductivity %g S/m", m->permittivity, m->conductivity);
        rf_bytes_printf(out, ", %g m thick, %zu triangles\n", m->thickness, uses[i]);
    }
    free(uses);
}

typedef struct {
    rf_bytes *out;
    unsigned long long streams, scenes, links, predicted, paths[RF_VALIDATED + 1][RF_MAX_ORDER + 1];
    bool searched[RF_VALIDATED + 1][RF_MAX_ORDER + 1];
} summary;

static void put_header(rf_bytes *out, const rf_header *header) {
    rf_bytes_printf(out, "stream: ");
    for (size_t i = 0; i < header->command.n; i++) {
        if (i) rf_bytes_printf(out, " | ");
        put_text(out, header->command.at[i]);
    }
    rf_bytes_printf(out, "\n");
}

/* The pairs of a mast and a receiver in a record. */
static size_t predicted_links(const rf_bytes *raw) {
    msgpack_zone *zone = msgpack_zone_new(MSGPACK_ZONE_CHUNK_SIZE);
    msgpack_object record = {0};
    rf_error unread;
    size_t count = 0;
    if (rf_unpack(raw->at, raw->n, zone, &record, &unread)) {
        rf_fields fields = rf_fields_of(&record);
        rf_field_array(&fields, "count", sizeof(uint16_t), &count);
    }
    msgpack_zone_free(zone);
    return count;
}

static bool add_job(void *context, rf_job *job, rf_error *err) {
    summary *s = context;
    (void)err;
    RF_EACH(const rf_item, item, job->item) {
        if (item->header && s->streams++ < SHOWN_HEADERS) put_header(s->out, item->header);
        if (item->scene && s->scenes++ < SHOWN_SCENES) put_scene(s->out, item->scene);
        if (item->type == RF_ITEM_PREDICTION) s->predicted += predicted_links(&item->raw);
        const rf_batch *b = item->batch;
        if (!b) continue;
        s->links += b->link.n;
        for (int order = b->rules.min_order; order <= b->rules.max_order; order++)
            s->searched[b->content][order] = true;
        for (size_t k = 0; k < b->order.n; k++)
            s->paths[b->content][b->order.at[k]] += b->status.at[k] == RF_PATH_OK;
    }
    return true;
}

static bool put_streams(rf_bytes *out, const rf_io *io, rf_error *err) {
    static const char *const names[] = {NULL, "candidates", "traced paths", "valid paths"};
    summary s = {.out = out};
    if (!rf_read_run(io, (rf_stage){.context = &s, .collect = add_job}, err)) return false;
    rf_bytes_printf(out, "streams: %llu\nscenes: %llu\nlinks: %llu\n", s.streams, s.scenes, s.links);
    if (s.predicted) rf_bytes_printf(out, "predicted links, of a mast and a receiver: %llu\n", s.predicted);
    for (int content = RF_CANDIDATES; content <= RF_VALIDATED; content++)
        for (int order = 0; order <= RF_MAX_ORDER; order++)
            if (s.searched[content][order])
                rf_bytes_printf(out, "%s of order %d: %llu\n", names[content], order,
                                s.paths[content][order]);
    return true;
}

static bool put_model(rf_bytes *out, const char *name, rf_error *err) {
    rf_model *model = rf_model_open(name, err);
    if (!model) return false;
    rf_bytes_printf(out, "model: %s\n  order: %d\n  width: %zu\n  parameters: %zu\n  checkpoint: %s\n",
                    rf_arch_names[model->arch], model->order, model->width, model->parameters,
                    model->checkpoint.n ? "yes" : "no");
    msgpack_zone *zone = msgpack_zone_new(4096);
    msgpack_object training;
    if (model->training.n && rf_unpack(model->training.at, model->training.n, zone, &training, err)) {
        rf_bytes_printf(out, "  training: ");
        rf_record_to_json(&training, out);
    }
    msgpack_zone_free(zone);
    rf_model_free(model);
    return true;
}

static bool ends_in(const char *name, const char *const *suffixes) {
    while (*suffixes && !rf_has_suffix(name, *suffixes)) suffixes++;
    return *suffixes != NULL;
}

static bool put_input(rf_bytes *out, const rf_io *io, rf_error *err) {
    const char *name = io->inputs ? io->input[0] : "-";
    if (rf_is_builtin(name) || ends_in(name, (const char *[]){".rfm", ".ckpt", ".eqx", NULL}))
        return put_model(out, name, err);
    if (!rf_is_scene_file(name)) return put_streams(out, io, err);
    rf_scene *scene = rf_scene_load(&name, 1, &(rf_load_options){0}, err);
    if (!scene) return false;
    put_scene(out, scene);
    rf_scene_release(scene);
    return true;
}

bool rf_show_info(const rf_io *io, rf_error *err) {
    rf_bytes text = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < RF_MAX(io->inputs, 1); i++)
        ok = put_input(&text, &(rf_io){.input = io->inputs ? io->input + i : NULL, .inputs = io->inputs > 0},
                       err);
    ok = ok && rf_write_file(io->output, text.at, text.n, err);
    free(text.at);
    return ok;
}
