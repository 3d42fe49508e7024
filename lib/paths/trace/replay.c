#include "paths/trace/replay.h"

#include "physics/environment/link_ends.h"

/* A path's field, worked out from the end at which its search started. */
static rf_transfer transfer_of(const rf_environment *environment, const rf_path *path, bool swapped) {
    if (!rf_runs_from_receiver(path, swapped)) return rf_path_transfer(environment, path, NULL);
    rf_route room;
    rf_path reversed = rf_path_reversed(path, &room);
    return rf_transfer_reversed(rf_path_transfer(environment, &reversed, NULL));
}

void rf_link_replay(const rf_environment *environment, rf_v3 tx, rf_v3 rx, const rf_path_views *paths,
                    rf_transfer *transfers, rf_way_in *way_in) {
    bool orient = rf_rules_orient(&environment->rules), swapped = false;
    if (way_in) way_in->exists = false;
    if (orient || (way_in && rf_has_ways_in(environment))) {
        const rf_antenna_place end[2] = {rf_antenna_place_at(environment->scene, tx),
                                         rf_antenna_place_at(environment->scene, rx)};
        swapped = orient && rf_starts_at_receiver(&end[0], &end[1]);
        if (way_in) *way_in = rf_way_in_of(environment, end);
    }
    for (size_t i = 0; i < paths->n; i++) transfers[i] = transfer_of(environment, &paths->at[i], swapped);
}

void rf_batch_replay(const rf_batch *batch, const rf_environment *environment, rf_sink sink) {
    rf_path_views paths = {0};
    RF_VEC(rf_transfer) transfer = {0};
    for (rf_cursor at = {0}; at.link < batch->link.n;) {
        size_t link = at.link;
        rf_batch_next_link(batch, &at, &paths);
        rf_way_in way_in = {.exists = false};
        RF_RESIZE(transfer, paths.n);
        if (environment)
            rf_link_replay(environment, batch->tx.at[link], batch->rx.at[link], &paths, transfer.at,
                           sink.takes_way_in ? &way_in : NULL);
        const rf_effort effort = {batch->expansions.n ? batch->expansions.at[link] : 0,
                                  batch->missing.n      ? batch->missing.at[link]
                                  : batch->expansions.n ? NAN
                                                        : 0};
        sink.take(sink.context, &(rf_found){link, paths.n, paths.at, environment ? transfer.at : NULL,
                                            way_in.exists ? &way_in : NULL, effort});
    }
    free(paths.at);
    free(transfer.at);
}
