#include "report/pathcir.h"

#include "plot/link.h"
#include "report/channel_output.h"

typedef struct {
    const rf_pathcir_request *request;
    bool rows, picture;
    rf_spool spool;
    rf_table sets;
    uint64_t set, streams;
    rf_scene *scene; /* the latest */
    bool many_scenes;
    int max_order;
    rf_batch *shown; /* the link for the picture */
} collector;

static bool compute_job(void *context, rf_job *job, rf_error *err) {
    const collector *c = context;
    for (size_t i = 0; i < job->batch.n; i++) {
        const rf_batch *batch = job->batch.at[i];
        rf_slab *slabs = rf_slabs_of(c->request->radio, batch->scene, err);
        if (!slabs) return false;
        for (rf_cursor at = {0}; at.link < batch->link.n;)
            rf_put_entry(&job->text, c->request->radio, slabs, batch, &at, c->rows);
        free(slabs);
    }
    return true;
}

static bool shows_better(const collector *c, const rf_entry *entry) {
    if (c->request->has_link) return !c->shown && entry->link == c->request->link;
    return !c->shown ||
           (!entry->paths == !c->shown->order.n ? entry->link < c->shown->link.at[0] : entry->paths > 0);
}

static bool spool_batch(collector *c, const rf_batch *batch, const char **text, rf_error *err) {
    if (c->scene != batch->scene) {
        c->many_scenes |=
            c->request->deepmimo && c->scene && rf_scene_hash(c->scene) != rf_scene_hash(batch->scene);
        rf_scene_release(c->scene);
        c->scene = rf_scene_retain(batch->scene);
    }
    if (c->many_scenes)
        return rf_fail(err, "--deepmimo: a scenario has one scene, but the input has several; give scenegen "
                            "a file, or fixed antennas");
    c->max_order = RF_MAX(c->max_order, batch->max_order);
    for (rf_cursor at = {0}; at.link < batch->link.n;) {
        const rf_entry *entry = (const rf_entry *)(const void *)*text;
        if (c->picture && shows_better(c, entry)) {
            rf_batch_free(c->shown);
            c->shown = rf_batch_slice(batch, (rf_cursor[]){at}, 1);
        }
        if (!rf_spool_add(&c->spool, c->set, entry, err)) return false;
        at = (rf_cursor){at.link + 1, at.path + entry->paths, at.bounce + entry->bounces};
        *text += entry->bytes;
    }
    return true;
}

static bool spool_job(void *context, rf_job *job, rf_error *err) {
    collector *c = context;
    const char *text = job->text.at;
    for (const rf_item *item = job->item.at; item < job->item.at + job->item.n; item++) {
        /* A stream that is no shard is a data set of its own. */
        if (item->header)
            c->set = rf_table_add(&c->sets,
                                  (uint64_t[]){item->header->set, item->header->shards ? 0 : ++c->streams});
        if (item->batch && !spool_batch(c, item->batch, &text, err)) return false;
    }
    return true;
}

static bool draw(const collector *c, const char *path, rf_error *err) {
    rf_radio *radio = c->request->radio;
    rf_slab *slabs = rf_slabs_of(radio, c->shown->scene, err);
    rf_tap *taps = rf_alloc(c->shown->order.n, sizeof *taps);
    rf_cursor at = {0};
    for (size_t i = 0; slabs && i < c->shown->order.n; i++)
        taps[i] = rf_tap_of(radio, slabs, c->shown, 0, rf_batch_next(c->shown, &at));
    bool ok = slabs && rf_plot_link(c->shown, taps, radio->frequency, path, err);
    free(taps);
    free(slabs);
    return ok;
}

static bool write_all(collector *c, const rf_io *io, rf_error *err) {
    const rf_pathcir_request *r = c->request;
    if (!c->spool.size && (c->picture || r->deepmimo))
        return rf_fail(err, "%s: holds no links; check the options of scenegen", rf_input_name(io));
    if (c->picture && !c->shown)
        return rf_fail(err, "%s: has no link %llu; rfcat --links lists them", rf_input_name(io),
                       (unsigned long long)r->link);
    bool ok = !r->deepmimo ||
              rf_write_deepmimo(&c->spool, c->scene, r->radio->frequency, c->max_order, r->deepmimo, err);
    for (size_t i = 0; ok && i < r->outputs; i++)
        ok = rf_has_suffix(r->output[i], ".png") ? draw(c, r->output[i], err)
             : rf_has_suffix(r->output[i], ".npz")
                 ? rf_write_channel_npz(&c->spool, r->radio->frequency, r->output[i], err)
                 : rf_write_path_rows(&c->spool, r->output[i], err);
    return ok && (!r->summary || rf_write_link_rows(&c->spool, r->summary, err));
}

bool rf_pathcir(const rf_io *io, const rf_pathcir_request *request, rf_error *err) {
    collector c = {request, .sets.key_size = 2 * sizeof(uint64_t)};
    bool ok = rf_check_writable(request->summary, err) &&
              (!request->deepmimo || rf_check_deepmimo(request->deepmimo, err));
    for (size_t i = 0; ok && i < request->outputs; i++) {
        c.picture |= rf_has_suffix(request->output[i], ".png");
        c.rows |= !rf_has_suffix(request->output[i], ".png") && !rf_has_suffix(request->output[i], ".npz");
        ok = rf_check_writable(request->output[i], err);
    }
    ok = ok &&
         rf_sink_run(io, (rf_stage){.context = &c, .work = compute_job, .collect = spool_job}, false, err) &&
         write_all(&c, io, err);
    rf_spool_free(&c.spool);
    rf_table_free(&c.sets);
    rf_scene_release(c.scene);
    rf_batch_free(c.shown);
    return ok;
}
