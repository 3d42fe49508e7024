#include "paths/exact/turned.h"

#include "paths/exact/transmitter.h"

typedef struct {
    const rf_link_span *links;
    bool repeats;
    rf_sink sink;
    rf_transmitter_search beams; /* of the same links, each from its other end */
} turned_search;

static void turned_antennas(const void *context, size_t link, rf_ends_list *out) {
    const rf_link_span *links = context;
    links->antennas(links->context, link, out);
    RF_EACH(rf_ends, e, *out) *e = rf_ends_swapped(e);
}

static void keep_reversed(rf_finder *f, const rf_finder *turned) {
    for (size_t i = 0; i < turned->paths.entry.n; i++) {
        if (rf_transfer_peak(&turned->transfer.at[i]) < turned->floor) continue;
        const rf_path path = rf_list_path(&turned->paths, i);
        rf_route room;
        rf_finder_keep(f, rf_path_reversed(&path, &room), NULL);
    }
}

static void add_modelled_paths(rf_finder *f) {
    const rf_space *space = f->space;
    rf_tree *tree = rf_tree_acquire(space->tree_cache, space->scene, f->paths.tx);
    rf_surroundings around = rf_surroundings_of(space, tree, f->paths.tx);
    rf_look_ahead(&around, f, rf_is_hidden(space->mesh, f->paths.tx, f->paths.rx));
    rf_look_down(&around, f);
    rf_look_around(&around, f);
    if (around.lighting) rf_gather_draw(&around.gather, f);
    rf_surroundings_free(&around);
    rf_tree_release(tree);
}

static void search_link(void *context, size_t member) {
    const turned_search *s = context;
    if (rf_is_cancelled()) return;
    const size_t link = s->beams.link[member];
    rf_link_worker w = rf_link_worker_for(&s->beams);
    w.finder.is_turned = true;
    w.around.over_roofs = false;
    w.around.lighting = NULL;
    rf_find_main_paths(&w, member);
    rf_find_side_paths(&w, member);
    rf_finder f = {s->beams.space, .settled = SIZE_MAX};
    rf_finder_start_link(&f, s->links, link);
    keep_reversed(&f, &w.finder);
    rf_link_worker_free(&w);
    add_modelled_paths(&f);
    if (f.paths.entry.n || f.space->rules->rooftop) {
        const rf_found found = rf_finder_finish(&f, link, s->repeats);
        s->sink.take(s->sink.context, &found);
    }
    rf_finder_free(&f);
}

void rf_search_turned(const rf_space *space, const rf_link_span *links, const uint32_t *link, size_t count,
                      bool repeats, rf_sink sink) {
    const rf_link_span turned = {
        links->count,    links->number, links->rx, links->tx, links->antennas ? turned_antennas : NULL,
        .context = links};
    turned_search s = {links, repeats, sink, {space, &turned, link, .count = count}};
    rf_transmitter_open(&s.beams);
    rf_parallel(count, search_link, &s);
    rf_transmitter_close(&s.beams);
}
