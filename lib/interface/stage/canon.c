#include "interface/stage/search.h"

static bool attach_frames(void *context, rf_job *job, rf_error *err) {
    (void)context, (void)err;
    for (size_t i = 0; i < job->batch.n; i++) {
        rf_batch *batch = job->batch.at[i];
        RF_RESIZE(batch->frame, batch->link.n);
        for (size_t link = 0; link < batch->link.n; link++)
            batch->frame.at[link] = rf_frame_of(batch->tx.at[link], batch->rx.at[link]);
    }
    return true;
}

/* Moves a batch of one link, and a copy of its scene, into the link's frame. */
static bool move_link(rf_batch *batch, rf_error *err) {
    rf_v3 tx = batch->tx.at[0];
    rf_frame frame = batch->frame.at[0];
    rf_scene *scene = rf_scene_copy(batch->scene);
    rf_scene_release(batch->scene);
    batch->scene = scene;
    for (size_t i = 0; i < scene->vertex.n; i++)
        scene->vertex.at[i] = rf_frame_apply(&frame, tx, scene->vertex.at[i]);
    for (size_t i = 0; i < batch->point.n; i++)
        batch->point.at[i] = rf_frame_apply(&frame, tx, batch->point.at[i]);
    scene->metre /= frame.scale;
    scene->placed = false;
    scene->foliage.n = scene->foliage_object.n = 0; /* its prisms would no longer be upright */
    scene->grid = (rf_grid){0};
    batch->rx.at[0] = rf_vec(0, 0, rf_norm(rf_frame_apply(&frame, tx, batch->rx.at[0])) > 0.5);
    batch->tx.at[0] = rf_vec(0, 0, 0);
    return rf_scene_check(scene, err) ||
           rf_fail_in(err, "link %llu is too short for --apply", (unsigned long long)batch->link.at[0]);
}

static bool apply_frames(void *context, rf_job *job, rf_error *err) {
    rf_items moved = {0};
    bool ok = attach_frames(context, job, err);
    RF_EACH(rf_item, item, job->item) {
        for (rf_cursor at = {0}; ok && item->batch && at.link < item->batch->link.n;) {
            rf_batch *link = rf_batch_slice(item->batch, &at, 1);
            ok = move_link(link, err);
            RF_PUSH(moved, (rf_item){.type = RF_ITEM_SCENE, .scene = rf_scene_retain(link->scene)});
            RF_PUSH(moved, (rf_item){.type = RF_ITEM_BATCH, .batch = link});
        }
        if (item->batch || item->scene) rf_item_free(item);
        else RF_PUSH(moved, *item);
    }
    free(job->item.at);
    job->item = moved;
    job->batch.n = 0;
    return ok;
}

static size_t copies_a_job(void *context, const rf_scene *scene) {
    (void)context;
    return 40000 / (scene->triangle.n + 20);
}

bool rf_canon_stage(const rf_io *io, bool apply, rf_error *err) {
    return rf_filter_run(io,
                         apply ? (rf_stage){.grain = copies_a_job, .work = apply_frames}
                               : (rf_stage){.work = attach_frames},
                         err);
}
