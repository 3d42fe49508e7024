/* The source only numbers the links. Scenes and antennas are made in the jobs, in parallel. */
#include "stage/generate.h"

typedef struct {
    const rf_plan *plan;
    uint32_t shard, shards;
    uint64_t first, next, end; /* links */
    uint64_t first_tx, end_tx; /* of those, only these transmitters' */
    uint64_t links;
    rf_item_type sent;
} generator;

static bool is_mine(const generator *g, uint64_t link) {
    uint64_t transmitter = rf_plan_transmitter(g->plan, link);
    return transmitter >= g->first_tx && transmitter < g->end_tx;
}

static void choose_share(generator *g) {
    const rf_plan *plan = g->plan;
    uint64_t shards = RF_MAX(g->shards, 1), shard = g->shard;
    g->end_tx = plan->transmitters;
    if (plan->transmitters < shards) {
        g->first = plan->links * shard / shards;
        g->end = plan->links * (shard + 1) / shards;
    } else {
        g->first_tx = plan->transmitters * shard / shards;
        g->end_tx = plan->transmitters * (shard + 1) / shards;
        g->first = plan->listed.n ? 0 : g->first_tx * plan->group;
        g->end = plan->listed.n ? plan->links : RF_MIN(plan->links, g->end_tx * plan->group);
    }
    g->next = g->first;
    g->links = g->end - g->first;
    for (uint64_t link = g->first; plan->listed.n && link < g->end; link++) g->links -= !is_mine(g, link);
}

static rf_batch *next_batch(generator *g) {
    const rf_plan *plan = g->plan;
    rf_batch *batch = rf_batch_new(plan->scene);
    /* A transmitter with many links, or with a scene of its own, shares no batch with another. */
    bool apart = !plan->listed.n && (!plan->scene || plan->group > RF_BATCH_LINKS / 8);
    uint64_t end = apart ? RF_MIN(g->end, (g->next / plan->group + 1) * plan->group) : g->end;
    for (; g->next < end && batch->link.n < RF_BATCH_LINKS; g->next++)
        if (is_mine(g, g->next))
            rf_batch_add_link(batch, g->next, rf_plan_transmitter(plan, g->next), rf_vec(0, 0, 0),
                              rf_vec(0, 0, 0));
    while (g->next < g->end && !is_mine(g, g->next)) g->next++;
    return batch;
}

static bool next_item(void *source, rf_item *item, rf_error *err) {
    generator *g = source;
    (void)err;
    if (g->sent == RF_ITEM_NONE) {
        *item = (rf_item){RF_ITEM_HEADER, .header = rf_alloc(1, sizeof(rf_header))};
        *item->header = (rf_header){.links = g->links,
                                    .shard = g->shard,
                                    .shards = g->shards,
                                    .set = g->shards ? rf_plan_hash(g->plan) : 0};
    } else if (g->sent == RF_ITEM_HEADER && g->plan->scene)
        *item = (rf_item){RF_ITEM_SCENE, .scene = rf_scene_retain(g->plan->scene)};
    else if (g->next < g->end) *item = (rf_item){RF_ITEM_BATCH, .batch = next_batch(g)};
    else *item = (rf_item){g->sent == RF_ITEM_END ? RF_ITEM_NONE : RF_ITEM_END, .links = g->links};
    g->sent = item->type;
    return true;
}

static bool place_links(const generator *g, rf_batch *batch, rf_error *err) {
    rf_region region;
    rf_scene *scene = rf_plan_scene(g->plan, batch->transmitter.at[0], &region, err);
    rf_scene_release(batch->scene);
    bool ok = (batch->scene = scene);
    for (size_t i = 0; ok && i < batch->link.n; i++) {
        if (i && batch->transmitter.at[i] == batch->transmitter.at[i - 1])
            batch->tx.at[i] = batch->tx.at[i - 1];
        else ok = rf_plan_tx(g->plan, scene, &region, batch->link.at[i], &batch->tx.at[i], err);
        ok = ok && rf_plan_rx(g->plan, scene, &region, batch->link.at[i], &batch->rx.at[i], err);
    }
    return ok;
}

static bool fill_job(void *context, rf_job *job, rf_error *err) {
    const generator *g = context;
    rf_items filled = {0};
    bool ok = true;
    for (size_t i = 0; i < job->item.n; i++) {
        rf_batch *batch = job->item.at[i].batch;
        if (ok && batch && (ok = place_links(g, batch, err)) && !g->plan->scene &&
            (batch->link.at[0] == g->first || batch->link.at[0] % g->plan->group == 0))
            RF_PUSH(filled, (rf_item){RF_ITEM_SCENE, .scene = rf_scene_retain(batch->scene)});
        RF_PUSH(filled, job->item.at[i]);
    }
    free(job->item.at);
    job->item = filled;
    return ok;
}

/* A random town is work enough for a job. */
static size_t grain(void *context, const rf_scene *scene) {
    const rf_plan *plan = ((const generator *)context)->plan;
    return !scene && plan->request->scene && !strcmp(plan->request->scene, "city")
               ? RF_MIN(plan->group, RF_BATCH_LINKS)
               : RF_BATCH_LINKS;
}

bool rf_generate_stage(const rf_io *io, const rf_plan *plan, uint32_t shard, uint32_t shards, rf_error *err) {
    generator g = {.plan = plan, .shard = shard, .shards = shards};
    rf_output out = {0};
    choose_share(&g);
    rf_stage stage = {next_item, &g, &g, grain, fill_job, NULL, &out, io->command};
    return rf_output_close(&out, rf_output_open(&out, io->output, err) && rf_stage_run(&stage, err), err);
}
