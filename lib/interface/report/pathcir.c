#include "interface/report/pathcir.h"

#include "core/random.h"
#include "interface/output/channel_output.h"
#include "interface/output/gltf.h"
#include "interface/plot/link.h"
#include "interface/plot/profile.h"

typedef struct {
    const rf_pathcir_request *request;
    bool rows, picture;
    rf_spool spool;

    rf_table sets;
    uint64_t origin; /* of the latest stream: the same for all the streams of one data set */
    uint64_t set;
    bool sharded, fresh, joined;
    bool lone;       /* whether no other stream can follow */
    rf_scene *scene; /* the latest */
    uint64_t scene_hash;
    bool many_scenes, moves, has_learned;
    uint64_t transmitters; /* one more than the highest number */
    double frequency;
    rf_rules rules; /* of the latest search, with the highest order of all */

    rf_scene *shown_scene; /* of the link for the picture */
    rf_entry shown;
    rf_bytes shown_entry;
} collector;

static bool compute_job(void *context, rf_job *job, rf_error *err) {
    const collector *c = context;
    bool ok = true;
    for (size_t i = 0; ok && i < job->batch.n; i++)
        ok = rf_put_entries(c->request->radio, job->batch.at[i], c->rows, &job->text, err);
    return ok;
}

static bool shows_better(const collector *c, const rf_entry *entry) {
    if (c->request->has_link) return !c->shown_scene && entry->link.number == c->request->link;
    return !c->shown_scene ||
           (!entry->paths == !c->shown.paths ? entry->link.number < c->shown.link.number : entry->paths > 0);
}

/* Streams are one data set if they are its shards, or come from one command, scene and search. */
static void choose_set(collector *c, const rf_batch *batch) {
    const rf_rules *r = &batch->rules;
    const double search[] = {r->reflections,      r->diffractions, r->transmissions, r->extras,
                             r->wall_reflections, r->rooftop,      r->scatter,       r->scattering,
                             r->within,           (double)r->seed};
    bool by_scene = !c->sharded && !c->lone;
    const uint64_t key[] = {c->origin, !by_scene ? 0 : rf_scene_hash(batch->scene),
                            !by_scene ? 0 : rf_materials_hash(batch->scene),
                            rf_hash(0, search, sizeof search)};
    size_t known = c->sets.count;
    c->set = rf_table_add(&c->sets, key);
    c->joined |= c->set < known && (!c->sharded || rf_rules_orders(r) != rf_rules_orders(&c->rules));
    c->fresh = false;
}

static void enter_scene(collector *c, rf_scene *scene) {
    uint64_t hash = rf_scene_hash(scene);
    c->many_scenes |= c->scene && hash != c->scene_hash;
    c->scene_hash = hash;
    rf_scene_release(c->scene);
    c->scene = rf_scene_retain(scene);
    if (scene->sites.site.n) RF_PUSH(c->spool.with_sites, rf_scene_retain(scene));
    RF_EACH(const rf_object, object, scene->object) c->moves |= rf_object_moves(object);
}

static bool spool_batch(collector *c, const rf_batch *batch, char **text, rf_error *err) {
    double frequency = rf_channel_frequency(c->request->radio, batch);
    if (c->scene && c->frequency != frequency &&
        (frequency != rf_batch_site_frequency(batch) || c->request->deepmimo))
        return rf_fail(err, "the streams were searched at different frequencies; choose one with --freq");
    if (!c->scene) c->frequency = frequency;
    if (!c->scene || c->scene != batch->scene) enter_scene(c, batch->scene);
    if (c->request->deepmimo && c->many_scenes)
        return rf_fail(err, "--deepmimo: a scenario has one scene, but the input has several; give scenegen "
                            "a file, or fixed antennas");
    if (c->fresh) choose_set(c, batch);
    c->moves |= batch->rx_velocity.n > 0;
    c->has_learned |= batch->missing.n > 0;
    int max_order = RF_MAX(c->rules.max_order, batch->rules.max_order);
    c->rules = batch->rules;
    c->rules.max_order = max_order;
    for (size_t link = 0; link < batch->link.n; link++) {
        rf_entry *entry = (rf_entry *)(void *)*text;
        c->transmitters = RF_MAX(c->transmitters, entry->link.transmitter + 1);
        entry->set = c->set;
        entry->scene = c->scene_hash;
        entry->sites = batch->scene->sites.site.n ? c->spool.with_sites.n - 1 : RF_ABSENT;
        if (c->picture && shows_better(c, entry)) {
            rf_scene_release(c->shown_scene);
            c->shown_scene = rf_scene_retain(batch->scene);
            c->shown = *entry;
        }
        if (!rf_spool_add(&c->spool, entry, err)) return false;
        *text += entry->bytes;
    }
    return true;
}

static bool spool_job(void *context, rf_job *job, rf_error *err) {
    collector *c = context;
    char *text = job->text.at;
    RF_EACH(const rf_item, item, job->item) {
        const rf_header *header = item->header;
        if (header) {
            c->sharded = header->shards;
            c->origin =
                c->sharded || !header->command.n ? header->set : rf_name_of(header->command.at[0]).hash[0];
            c->fresh = true;
        }
        if (item->batch && !spool_batch(c, item->batch, &text, err)) return false;
    }
    return true;
}

static bool fetch_shown(void *context, const rf_entry *entry, uint64_t at, rf_error *err) {
    collector *c = context;
    (void)at, (void)err;
    if (!c->shown_entry.n && entry->set == c->shown.set && entry->link.number == c->shown.link.number)
        RF_APPEND(c->shown_entry, entry, entry->bytes);
    return true;
}

static bool draw(collector *c, const char *path, rf_error *err) {
    if (!c->shown_entry.n && !rf_spool_visit(&c->spool, fetch_shown, c, err)) return false;
    const rf_entry *entry = (const rf_entry *)(void *)c->shown_entry.at;
    rf_path *paths = rf_alloc(entry->paths, sizeof *paths);
    rf_tap *taps = rf_alloc(entry->paths, sizeof *taps);
    const rf_v3 *point = rf_entry_points(entry);
    for (size_t i = 0; i < entry->paths; point += paths[i++].order) {
        const rf_entry_path *p = &rf_entry_paths(entry)[i];
        paths[i] = (rf_path){entry->link.tx, entry->link.rx, (int)p->order, .kind = p->kind, .point = point};
        taps[i] = p->tap;
    }
    bool ok = rf_plot_link(&(rf_link_view){c->shown_scene, entry->link.number, entry->link.tx, entry->link.rx,
                                           entry->paths, paths, taps, entry->frequency},
                           path, err);
    free(paths);
    free(taps);
    return ok;
}

static bool draw_profile(const collector *c, const char *path, rf_error *err) {
    const rf_entry *entry = &c->shown;
    rf_environment environment = {0};
    rf_bytes png = {0};
    const bool ok =
        rf_environment_open(&environment, c->shown_scene, &c->rules, entry->frequency,
                            &c->request->radio->warned, err) &&
        rf_plot_profile(&environment, entry->link.tx, entry->link.rx, entry->channel.path_loss, &png, err) &&
        rf_write_file(path, png.at, png.n, err);
    rf_environment_close(&environment);
    free(png.at);
    return ok;
}

static bool write_npz(collector *c, const char *path, rf_error *err) {
    rf_columns columns = {0};
    bool ok =
        rf_channel_arrays(&c->spool, c->request->radio, c->frequency, c->request->sampling, &columns, err);
    return rf_npz_close(columns.at, columns.n, path, ok, err);
}

static bool write_view(collector *c, const char *path, rf_error *err) {
    const rf_pathcir_request *r = c->request;
    if (c->many_scenes && !r->has_link)
        rf_warn("%s: the input has several scenes, and this shows only that of link %llu; choose with --link",
                path, (unsigned long long)c->shown.link.number);
    return rf_write_glb(&c->spool, c->shown_scene, r->has_link ? &r->link : NULL, path, err);
}

static bool hold_link(void *held, const rf_entry *entry, uint64_t at, rf_error *err) {
    (void)at, (void)err;
    rf_hold_link(held, &entry->link, entry->frequency);
    size_t first = 0;
    for (const rf_entry_path *p = rf_entry_paths(entry); p < rf_entry_paths(entry) + entry->paths;
         first += p++->order) {
        const rf_path path = {entry->link.tx,
                              entry->link.rx,
                              (int)p->order,
                              rf_entry_facets(entry) + first,
                              p->kind,
                              p->side,
                              rf_entry_points(entry) + first,
                              p->weight,
                              p->shadow};
        rf_hold_path(held, &path, &p->transfer);
    }
    return true;
}

static bool hold(collector *c, rf_error *err) {
    if (!c->request->held || !c->scene || c->many_scenes || c->sets.count > 1) return true;
    rf_held_open(c->request->held, c->scene, &c->rules, c->request->radio);
    return rf_spool_visit(&c->spool, hold_link, c->request->held, err);
}

static bool write_all(collector *c, const rf_io *io, rf_error *err) {
    const rf_pathcir_request *r = c->request;
    if (!c->spool.size && (c->picture || r->deepmimo))
        return rf_fail(err, "%s: holds no links; check the options of scenegen", rf_input_name(io));
    if (c->picture && !c->shown_scene)
        return rf_fail(err, "%s: has no link %llu; rfcat --links lists them", rf_input_name(io),
                       (unsigned long long)r->link);
    if (!c->scene) c->frequency = r->radio->frequency > 0 ? r->radio->frequency : RF_DEFAULT_FREQUENCY;
    if (c->scene && !c->sharded) rf_warn_of_spare_settings(r->radio->transmitters, c->transmitters);
    bool ok = (!c->joined || rf_spool_join(&c->spool, err)) &&
              (!r->deepmimo ||
               rf_write_deepmimo(&c->spool, r->radio, c->scene, c->frequency, &c->rules, r->deepmimo, err));
    for (size_t i = 0; ok && i < r->outputs; i++)
        ok = rf_has_suffix(r->output[i], ".png")   ? draw(c, r->output[i], err)
             : rf_has_suffix(r->output[i], ".npz") ? write_npz(c, r->output[i], err)
             : rf_has_suffix(r->output[i], ".glb")
                 ? write_view(c, r->output[i], err)
                 : rf_write_path_rows(&c->spool, c->moves || rf_radio_moves(r->radio), r->output[i], err);
    ok = ok &&
         (!r->arrays || rf_channel_arrays(&c->spool, r->radio, c->frequency, r->sampling, r->arrays, err));
    ok = ok && hold(c, err) && (!r->profile || draw_profile(c, r->profile, err));
    if (ok && r->scene && c->scene) *r->scene = rf_scene_retain(c->scene);
    return ok && (!r->summary ||
                  rf_write_link_rows(&c->spool, io->search.method != RF_SEARCH_EXACT || c->has_learned,
                                     r->summary, err));
}

bool rf_pathcir(const rf_io *io, const rf_pathcir_request *request, rf_error *err) {
    collector c = {request, .spool.in_memory = request->arrays, .lone = io->read,
                   .sets.key_size = 4 * sizeof(uint64_t)};
    c.picture = request->profile;
    bool ok = rf_check_writable(request->summary, err) && rf_check_writable(request->profile, err) &&
              (!request->deepmimo || rf_check_deepmimo(request->deepmimo, err));
    for (size_t i = 0; ok && i < request->outputs; i++) {
        bool picture = rf_has_suffix(request->output[i], ".png") || rf_has_suffix(request->output[i], ".glb");
        c.picture |= picture;
        c.rows |= !picture && !rf_has_suffix(request->output[i], ".npz");
        ok = rf_check_writable(request->output[i], err) &&
             (!request->profile || !rf_is_same_output(request->output[i], request->profile) ||
              rf_fail(err, "-o and --profile both name %s; give each its own file", request->profile));
    }
    rf_io heard = *io;
    heard.search.radio = request->radio;
    ok = ok &&
         rf_sink_run(&heard, (rf_stage){.context = &c, .work = compute_job, .collect = spool_job},
                     RF_VALID_PATHS, err) &&
         write_all(&c, io, err);
    rf_spool_free(&c.spool);
    rf_table_free(&c.sets);
    rf_scene_release(c.scene);
    rf_scene_release(c.shown_scene);
    free(c.shown_entry.at);
    return ok;
}
