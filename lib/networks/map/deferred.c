#include "networks/map/deferred.h"

#define WORD_BITS 64

static bool has_cell(const rf_deferred_transmitter *t, size_t cell) {
    return t->has_cell[cell / WORD_BITS] >> cell % WORD_BITS & 1;
}

bool rf_can_defer(const rf_batch *batch, const rf_grid *grid) {
    if (batch->content != RF_LINKS || batch->rx_copy.n || batch->rx_orientation.n || batch->scene->metre != 1)
        return false;
    RF_EACH(const rf_v3, rx, batch->rx) {
        size_t cell;
        if (!rf_grid_cell_at(grid, (rf_v2){rx->x, rx->y}, &cell) ||
            rf_plan_distance(*rx, rf_grid_point(grid, cell)) > RF_RIM)
            return false;
    }
    return true;
}

static rf_deferred_transmitter *transmitter_of(rf_deferred_links *d, const rf_batch *batch, size_t link) {
    const rf_server_key key = {batch->transmitter.at[link], batch->tx.at[link]};
    uint32_t number = rf_table_add(&d->keys, &key);
    if (number == d->transmitter.n) {
        size_t words = (size_t)d->grid.nx * d->grid.ny / WORD_BITS + 1;
        RF_PUSH(d->transmitter, (rf_deferred_transmitter){rf_batch_new(batch->scene),
                                                          .has_cell = rf_zalloc(words, sizeof(uint64_t))});
        rf_batch_add_link(d->transmitter.at[number].first, batch->link.at[link], key.number, key.at,
                          batch->rx.at[link]);
    }
    return &d->transmitter.at[number];
}

bool rf_defer(rf_deferred_links *d, const rf_batch *batch, const rf_grid *grid, rf_error *err) {
    if (!d->receiver) {
        size_t cells = (size_t)grid->nx * grid->ny;
        d->grid = *grid;
        d->keys.key_size = sizeof(rf_server_key);
        d->receiver = rf_alloc(cells, sizeof(rf_v3));
        for (size_t i = 0; i < cells; i++) d->receiver[i].z = NAN;
    }
    if (!rf_check_same_grid(grid, &d->grid, err)) return false;
    rf_deferred_transmitter *t = NULL;
    for (size_t i = 0; i < batch->link.n; i++) {
        if (!t || batch->transmitter.at[i] != t->first->transmitter.at[0] ||
            !rf_same(batch->tx.at[i], t->first->tx.at[0]))
            t = transmitter_of(d, batch, i);
        rf_v3 rx = batch->rx.at[i];
        size_t cell = 0;
        rf_grid_cell_at(grid, (rf_v2){rx.x, rx.y}, &cell);
        if (fabs(d->receiver[cell].z - rx.z) > RF_RIM)
            return rf_fail(err, "the streams put one cell at different heights; give each the same scene, "
                                "--height and --rx-above");
        d->receiver[cell] = rx;
        t->cells += !has_cell(t, cell);
        t->has_cell[cell / WORD_BITS] |= (uint64_t)1 << cell % WORD_BITS;
    }
    return true;
}

bool rf_deferred_are_whole(const rf_deferred_links *d) {
    const rf_scene *known = d->transmitter.at->first->scene;
    RF_EACH(const rf_deferred_transmitter, t, d->transmitter) {
        const rf_scene *scene = t->first->scene;
        if (t->cells < (size_t)d->grid.nx * d->grid.ny) return false;
        if (scene != known && (rf_scene_hash(scene) != rf_scene_hash(known) ||
                               rf_materials_hash(scene) != rf_materials_hash(known)))
            return false;
        known = scene;
    }
    return true;
}

static bool replay_batch(rf_batch *batch, rf_reception_job *job, rf_coverage *map, rf_error *err) {
    rf_received *received = rf_receive(job, &batch, 1, err);
    bool ok = received && rf_coverage_add(map, batch, &job->searcher.settings.rules, received, err);
    free(received);
    return ok;
}

bool rf_deferred_replay(const rf_deferred_links *d, rf_rows rows, rf_reception_job *job, rf_coverage *map,
                        rf_error *err) {
    bool ok = true;
    const size_t end = rows.end * d->grid.nx;
    RF_EACH(const rf_deferred_transmitter, t, d->transmitter) {
        const rf_link first = rf_batch_link(t->first, 0);
        size_t first_cell = 0, most = rf_search_grain(&job->searcher.settings, t->first->scene);
        rf_grid_cell_at(&d->grid, (rf_v2){first.rx.x, first.rx.y}, &first_cell);
        for (size_t cell = rows.first * d->grid.nx; ok && cell < end;) {
            rf_batch *batch = rf_batch_new(t->first->scene);
            for (; cell < end && batch->link.n < most; cell++)
                if (has_cell(t, cell))
                    rf_batch_add_link(batch, first.number - first_cell + cell, first.transmitter, first.tx,
                                      d->receiver[cell]);
            ok = !batch->link.n || replay_batch(batch, job, map, err);
            rf_batch_free(batch);
        }
    }
    return ok;
}

void rf_deferred_free(rf_deferred_links *d) {
    RF_EACH(rf_deferred_transmitter, t, d->transmitter) {
        rf_batch_free(t->first);
        free(t->has_cell);
    }
    free(d->transmitter.at);
    free(d->receiver);
    rf_table_free(&d->keys);
}
