/* The source only numbers the links. Scenes and antennas are made in the jobs, in parallel. */
#include "interface/stage/generate.h"

typedef struct rf_generator {
    const rf_link_layout *layout;
    size_t steps;    /* of the plan's motion, that have begun */
    rf_scene *scene; /* at the latest of those */
    uint32_t shard, shards;
    uint64_t first, next, end; /* places in the order of writing */
    uint64_t first_tx, end_tx; /* of those links, only these transmitters' */
    uint64_t links;
    rf_item_type sent;
} generator;

/* The sectors of a mast follow each other in a table of sites, with one place and one frequency. */
static bool share_mast(const rf_link_layout *layout, uint64_t a, uint64_t b) {
    const rf_site *one = rf_scene_site(layout->scene, a), *other = rf_scene_site(layout->scene, b);
    return one && other && rf_same(one->at, other->at) && one->frequency == other->frequency;
}

/* Links are written in the order of their numbers, but those of a mast's sectors take turns in blocks of
 * receivers. A later stage then has them together, and searches once for all. */
static uint64_t link_at(const rf_link_layout *layout, uint64_t place) {
    if (!layout->scene || !layout->scene->sites.site.n || rf_layout_is_listed(layout) ||
        layout->links % layout->group)
        return place;
    uint64_t first = place / layout->group, end = first + 1;
    while (first && share_mast(layout, first - 1, first)) first--;
    while (share_mast(layout, first, end) && end * layout->group < layout->links) end++;
    uint64_t sectors = end - first, block = RF_MAX(RF_BATCH_LINKS / sectors, 1),
             within = place - first * layout->group;
    uint64_t first_receiver = within / (block * sectors) * block,
             width = RF_MIN(block, layout->group - first_receiver);
    within -= first_receiver * sectors;
    return (first + within / width) * layout->group + first_receiver + within % width;
}

static bool is_mine(const generator *g, uint64_t link) {
    uint64_t transmitter = rf_layout_transmitter(g->layout, link);
    return transmitter >= g->first_tx && transmitter < g->end_tx && !rf_link_is_absent(g->layout, link);
}

/* A shard's transmitters start with the first sector of a mast. */
static uint64_t first_of_shard(const rf_link_layout *layout, uint64_t shard, uint64_t shards) {
    uint64_t first = layout->transmitters * shard / shards;
    while (layout->scene && first && share_mast(layout, first - 1, first)) first++;
    return first;
}

static void choose_share(generator *g) {
    const rf_link_layout *layout = g->layout;
    uint64_t shards = RF_MAX(g->shards, 1), shard = g->shard;
    g->end_tx = layout->transmitters;
    if (layout->transmitters < shards) {
        g->first = layout->links * shard / shards;
        g->end = layout->links * (shard + 1) / shards;
    } else {
        g->first_tx = first_of_shard(layout, shard, shards);
        g->end_tx = first_of_shard(layout, shard + 1, shards);
        g->first = rf_layout_is_listed(layout) ? 0 : RF_MIN(layout->links, g->first_tx * layout->group);
        g->end =
            rf_layout_is_listed(layout) ? layout->links : RF_MIN(layout->links, g->end_tx * layout->group);
    }
    g->next = g->first;
    g->links = g->end - g->first;
    for (uint64_t place = g->first; (layout->listed.row.n || layout->floor_z) && place < g->end; place++)
        g->links -= !is_mine(g, link_at(layout, place));
    while (g->next < g->end && !is_mine(g, link_at(layout, g->next))) g->next++;
}

/* A transmitter with many links, or with a scene of its own, shares no batch with another but for the sectors
 * of its mast. Nor do two frequencies share one. */
static bool may_join(const rf_link_layout *layout, const rf_batch *batch, uint64_t transmitter) {
    uint64_t first = batch->transmitter.at[0];
    if (transmitter == first)
        return batch->transmitter.at[batch->link.n - 1] == first || rf_layout_is_listed(layout);
    if (!layout->scene) return false;
    const rf_site *site = rf_scene_site(layout->scene, transmitter);
    if (site && site->frequency != rf_batch_site_frequency(batch)) return false;
    return rf_layout_is_listed(layout) || layout->group <= RF_BATCH_LINKS / 8 ||
           share_mast(layout, first, transmitter);
}

static rf_batch *next_batch(generator *g) {
    const rf_link_layout *layout = g->layout;
    rf_batch *batch = rf_batch_new(g->scene);
    uint64_t first_link = g->steps ? (g->steps - 1) * layout->links : 0;
    for (; g->next < g->end; g->next++) {
        uint64_t link = link_at(layout, g->next), transmitter = rf_layout_transmitter(layout, link);
        if (!is_mine(g, link)) continue;
        if (batch->link.n == RF_BATCH_LINKS || (batch->link.n && !may_join(layout, batch, transmitter)))
            break;
        rf_batch_add_link(batch, first_link + link, transmitter, rf_vec(0, 0, 0), rf_vec(0, 0, 0));
    }
    return batch;
}

static bool begin_step(generator *g, rf_error *err) {
    const rf_motion *motion = &g->layout->motion;
    rf_scene_release(g->scene);
    g->scene = motion->time.n ? rf_motion_scene(motion, g->steps, err) : rf_scene_retain(g->layout->scene);
    g->steps++;
    choose_share(g);
    return g->scene != NULL;
}

static bool next_item(void *source, rf_item *item, rf_error *err) {
    generator *g = source;
    size_t steps = RF_MAX(g->layout->motion.time.n, 1);
    if (g->sent == RF_ITEM_NONE) {
        *item = (rf_item){RF_ITEM_HEADER, .header = rf_alloc(1, sizeof(rf_header))};
        *item->header = (rf_header){.links = g->links * steps,
                                    .shard = g->shard,
                                    .shards = g->shards,
                                    .set = g->shards ? rf_layout_hash(g->layout) : 0};
    } else if (g->layout->scene && g->steps < steps && (!g->steps || g->next >= g->end)) {
        if (!begin_step(g, err)) return false;
        *item = (rf_item){RF_ITEM_SCENE, .scene = rf_scene_retain(g->scene)};
    } else if (g->next < g->end) *item = (rf_item){RF_ITEM_BATCH, .batch = next_batch(g)};
    else *item = (rf_item){g->sent == RF_ITEM_END ? RF_ITEM_NONE : RF_ITEM_END, .links = g->links * steps};
    g->sent = item->type;
    return true;
}

/* Antennas are placed in the scene as it is loaded, so they stay where they are while objects move. */
static bool place_links(const generator *g, rf_batch *batch, rf_error *err) {
    rf_region region;
    rf_scene *scene = rf_layout_scene(g->layout, batch->transmitter.at[0], &region, err);
    bool ok = scene != NULL;
    if (ok && !batch->scene) batch->scene = rf_scene_retain(scene);
    for (size_t i = 0; ok && i < batch->link.n; i++) {
        rf_link link = {batch->link.at[i] % g->layout->links, .transmitter = batch->transmitter.at[i]};
        if (i && link.transmitter == batch->transmitter.at[i - 1] && !rf_layout_is_listed(g->layout))
            link.tx = batch->tx.at[i - 1];
        else ok = rf_layout_tx(g->layout, scene, &region, &link, err);
        ok = ok && rf_layout_rx(g->layout, scene, &region, &link, err);
        rf_batch_set_link(batch, i, &link);
    }
    rf_scene_release(scene);
    return ok;
}

static bool fill_job(void *context, rf_job *job, rf_error *err) {
    const generator *g = context;
    rf_items filled = {0};
    bool ok = true;
    for (size_t i = 0; i < job->item.n; i++) {
        rf_batch *batch = job->item.at[i].batch;
        if (ok && batch && (ok = place_links(g, batch, err)) && !g->layout->scene &&
            (batch->link.at[0] == g->first || batch->link.at[0] % g->layout->group == 0))
            RF_PUSH(filled, (rf_item){RF_ITEM_SCENE, .scene = rf_scene_retain(batch->scene)});
        RF_PUSH(filled, job->item.at[i]);
    }
    free(job->item.at);
    job->item = filled;
    return ok;
}

/* A random town is work enough for a job. */
static size_t grain(void *context, const rf_scene *scene) {
    const rf_link_layout *layout = ((const generator *)context)->layout;
    return !scene && rf_is_family(layout->request, "city") ? RF_MIN(layout->group, RF_BATCH_LINKS)
                                                           : RF_BATCH_LINKS;
}

bool rf_generate_stage(const rf_io *io, const rf_link_layout *layout, uint32_t shard, uint32_t shards,
                       rf_error *err) {
    generator g = {.layout = layout, .shard = shard, .shards = shards};
    rf_output out = {0};
    choose_share(&g);
    rf_stage stage = {.read = next_item,
                      .source = &g,
                      .context = &g,
                      .grain = grain,
                      .work = fill_job,
                      .out = &out,
                      .command = io->command};
    bool ok = rf_output_open(&out, io->output, err) && rf_stage_run(&stage, err);
    rf_scene_release(g.scene);
    return rf_output_close(&out, ok, err);
}

rf_generator *rf_generator_of(const rf_link_layout *layout) {
    generator *g = rf_alloc(1, sizeof *g);
    *g = (generator){layout, .steps = 1, .scene = layout->scene};
    choose_share(g);
    return g;
}

bool rf_generator_read(void *source, rf_item *item, rf_error *err) {
    if (!next_item(source, item, err)) return false;
    if (!item->batch || place_links(source, item->batch, err)) return true;
    rf_item_free(item);
    return false;
}
