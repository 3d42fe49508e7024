#include "interface/training/read_links.h"

#include "core/random.h"
#include "learning/nn/cpu_device.h"
#include "paths/exact/batches.h"
#include "paths/trace/trace.h"

#define VALIDATION_RUN 10 /* links that may share a transmitter */

typedef struct {
    rf_link_set *set;
    const rf_io *io;
    bool solved; /* whether the links are to come with their paths */
    rf_table geometries;
    uint64_t serial, geometry;
    uint32_t scene;
} loader;

static void add_batch(loader *l, const rf_batch *batch) {
    rf_link_set *set = l->set;
    if (!batch->scene->triangle.n) return; /* free space teaches nothing */
    if (batch->scene->serial != l->serial) {
        l->geometry = rf_scene_hash(batch->scene);
        l->serial = batch->scene->serial;
        l->scene = rf_table_add(&l->geometries, &l->geometry);
        if (l->scene == set->scene.n) RF_PUSH(set->scene, (rf_held_scene){rf_scene_retain(batch->scene), 0});
    }
    for (size_t i = 0; i < batch->link.n; i++) {
        RF_PUSH(set->link, (rf_example_link){batch->tx.at[i], batch->rx.at[i], l->scene});
        set->hash = rf_hash(set->hash + l->geometry, &set->link.at[set->link.n - 1], 2 * sizeof(rf_v3));
    }
}

static bool add_solved(loader *l, rf_batch *batch, rf_error *err) {
    if (batch->content == RF_LINKS)
        return rf_fail(
            err,
            "%s: holds only links, but a power model learns from their paths; pipe them through pathenum "
            "--within 30, with the options that the model is for",
            rf_input_name(l->io));
    if (!batch->scene->triangle.n) return true;
    rf_device cpu = rf_cpu_device();
    if (!rf_batch_trace(batch, RF_VALIDATED, &cpu, err)) return false;
    rf_batch_drop_invalid(batch, true);
    double frequency = rf_rules_frequency(&batch->rules);
    l->set->hash =
        rf_hash(rf_hash(l->set->hash, &frequency, sizeof frequency), batch->kind.at, batch->kind.n);
    for (rf_cursor at = {0}; at.link < batch->link.n;) RF_PUSH(l->set->solved, rf_batch_slice(batch, &at, 1));
    return true;
}

static bool load_job(void *context, rf_job *job, rf_error *err) {
    loader *l = context;
    if (!l->solved && !rf_expect_links(l->io, job, err)) return false;
    RF_EACH(const rf_item, item, job->item) {
        if (item->batch && l->solved && !add_solved(l, item->batch, err)) return false;
        if (item->batch) add_batch(l, item->batch);
        if (!item->header || !item->header->command.n || (l->set->source && strlen(l->set->source) > 1000))
            continue;
        char *source = rf_format("%s%s%s", l->set->source ? l->set->source : "", l->set->source ? "; " : "",
                                 item->header->command.at[0]);
        free(l->set->source);
        l->set->source = source;
    }
    return l->set->link.n < UINT32_MAX ||
           rf_fail(err, "%s: training is limited to %u links", rf_input_name(l->io), UINT32_MAX);
}

static bool same_run(const rf_example_link *a, const rf_example_link *b) {
    return a->scene == b->scene && rf_same(a->tx, b->tx);
}

/* The lowest order that a model has a say in. */
static int first_order(const rf_settings *s) {
    return (int)RF_MAX(s->min_order, RF_MIN(s->max_order, s->arch == RF_ARCH_GUIDED ? 2u : 1u));
}

/* Holds out the links of a run that have a path, and returns how many. */
static size_t hold_out_run(rf_link_set *set, const rf_settings *s, size_t first, bool *held,
                           rf_tree_cache *tree_cache) {
    rf_batch *batch = rf_batch_new(set->scene.at[set->link.at[first].scene].scene);
    for (size_t i = first; i < set->link.n && i < first + VALIDATION_RUN && !held[i] &&
                           same_run(&set->link.at[i], &set->link.at[first]);
         i++)
        rf_batch_add_link(batch, i, 0, set->link.at[i].tx, set->link.at[i].rx);
    rf_device cpu = rf_cpu_device();
    rf_error never;
    rf_find_reflections(tree_cache, batch,
                        (rf_rules[]){rf_reflections_only(first_order(s), (int)s->max_order)});
    rf_batch_trace(batch, RF_VALIDATED, &cpu, &never);
    rf_batch_drop_invalid(batch, true);
    size_t count = 0;
    for (size_t i = 0; i < batch->link.n; i++) count += held[first + i] = batch->count.at[i] > 0;
    if (count) RF_PUSH(set->truth, batch);
    else rf_batch_free(batch);
    return count;
}

/* A set too small to spare its validation links trains on them too. */
static void hold_out(rf_link_set *set, const rf_settings *s) {
    bool *held = rf_zalloc(set->link.n, sizeof *held);
    rf_tree_cache *tree_cache = rf_tree_cache_new(RF_TREE_CACHE_MEGABYTES, 0);
    rf_rng rng = rf_rng_for(0, RF_RNG_EXAMPLES, UINT64_MAX);
    size_t count = 0, kept = 0;
    for (size_t attempt = 0;
         count < s->validation_links && attempt < RF_MIN(30 * s->validation_links, 4 * set->link.n);
         attempt++) {
        size_t first = rf_below(&rng, set->link.n);
        if (!held[first]) count += hold_out_run(set, s, first, held, tree_cache);
        rf_progress("validation links", (double)count, (double)s->validation_links);
    }
    for (size_t i = 0; i < set->link.n; i++)
        if (!held[i] || 4 * count > set->link.n) set->link.at[kept++] = set->link.at[i];
    set->link.n = kept;
    rf_tree_cache_free(tree_cache);
    free(held);
}

/* Likewise for links that came with their paths. */
static void hold_out_solved(rf_link_set *set, const rf_settings *s) {
    size_t kept = 0, count = set->solved.n, stride = RF_MAX(count / RF_MAX(s->validation_links, 1u), 1u);
    for (size_t i = 0; i < count; i++) {
        rf_batch *batch = set->solved.at[i];
        bool held = i % stride == 0 && set->truth.n < s->validation_links && batch->order.n;
        if (held) RF_PUSH(set->truth, rf_batch_slice(batch, &(rf_cursor){0}, 1));
        if (held && 4 * s->validation_links <= count) rf_batch_free(batch);
        else {
            set->link.at[kept] = set->link.at[i];
            set->solved.at[kept++] = batch;
        }
    }
    set->link.n = set->solved.n = kept;
}

static bool load(rf_link_set *set, const rf_io *io, bool solved, rf_error *err) {
    *set = (rf_link_set){0};
    loader l = {set, io, solved, .geometries.key_size = sizeof(uint64_t)};
    bool ok = rf_read_run(io, (rf_stage){.context = &l, .collect = load_job}, err);
    rf_table_free(&l.geometries);
    return ok && (set->link.n ||
                  rf_fail(err, "%s: holds no links in a scene with facets; make some with scenegen --count",
                          rf_input_name(io)));
}

bool rf_link_set_read(rf_link_set *set, const rf_io *io, const char *validation, const rf_settings *settings,
                      rf_error *err) {
    rf_link_set apart = {0};
    bool solved = settings->arch == RF_ARCH_POWER;
    bool ok = load(set, io, solved, err) &&
              (!validation || load(&apart, &(rf_io){.input = &validation, .inputs = 1}, solved, err));
    if (ok) (solved ? hold_out_solved : hold_out)(validation ? &apart : set, settings);
    RF_APPEND(set->truth, (void *)apart.truth.at, apart.truth.n);
    set->hash += apart.hash;
    apart.truth.n = 0;
    rf_link_set_free(&apart);
    if (!ok) return false;
    for (uint32_t i = 1; i <= set->link.n; i++)
        if (i == set->link.n || !same_run(&set->link.at[i - 1], &set->link.at[i])) {
            RF_PUSH(set->run_end, i);
            set->scene.at[set->link.at[i - 1].scene].runs++;
        }
    return true;
}
