/* Shares a span's links out by transmitter, and hands each link's paths to the sink. */
#include "paths/exact/exact.h"

#include "paths/exact/direct.h"
#include "paths/exact/specular.h"
#include "paths/exact/transmitter.h"
#include "paths/exact/turned.h"
#include "paths/search/groups.h"

typedef struct {
    const rf_space *space;
    const rf_link_span *links;
    rf_exact_options options;
    rf_sink sink;
    rf_groups by_transmitter, by_receiver;
    rf_groups turned;  /* by receiver; see paths/exact/turned.h */
    rf_store *mirrors; /* the specular paths of all links, if the receivers' trees give them */
} job;

typedef struct {
    const job *job;
    rf_transmitter_search search;
} share;

static void search_some_links(void *context, size_t task) {
    const job *j = ((const share *)context)->job;
    const rf_transmitter_search *s = &((const share *)context)->search;
    if (rf_is_cancelled()) return;
    rf_link_worker w = rf_link_worker_for(s);
    for (size_t i = task * s->scheme.links_a_task; i < RF_MIN(s->count, (task + 1) * s->scheme.links_a_task);
         i++) {
        rf_find_main_paths(&w, i);
        rf_find_side_paths(&w, i);
        if (!w.finder.paths.entry.n && !s->space->rules->rooftop) continue;
        rf_found found = rf_finder_finish(&w.finder, s->link[i], j->options.repeats);
        j->sink.take(j->sink.context, &found);
    }
    rf_link_worker_free(&w);
}

static void search_transmitter(void *context, size_t number) {
    const job *j = context;
    if (rf_is_cancelled()) return;
    size_t first = rf_group_first(&j->by_transmitter, number),
           count = rf_group_size(&j->by_transmitter, number);
    share s = {j, {j->space, j->links, j->by_transmitter.link + first, count, .found_mirrors = j->mirrors}};
    rf_transmitter_open(&s.search);
    rf_parallel((count + s.search.scheme.links_a_task - 1) / s.search.scheme.links_a_task, search_some_links,
                &s);
    rf_transmitter_close(&s.search);
}

static void find_mirrors_from_receiver(void *context, size_t number) {
    const job *j = context;
    const rf_space *space = j->space;
    size_t first = rf_group_first(&j->by_receiver, number), count = rf_group_size(&j->by_receiver, number);
    const uint32_t *link = j->by_receiver.link + first;
    rf_v3 *points = rf_alloc(count, sizeof *points);
    for (size_t i = 0; i < count; i++) points[i] = j->links->tx[link[i]];
    rf_tree *tree = rf_tree_acquire(space->tree_cache, space->scene, j->links->rx[link[0]]);
    rf_find_specular(space, tree,
                     &(rf_targets){.count = count, .point = points, .link = link, .transmit = true},
                     j->mirrors);
    rf_tree_release(tree);
    free(points);
}

/* Groups the links by receiver, if their trees are the fewer. Trees that walls multiply are worth pruning,
 * which only a transmitter's are. */
static bool starts_at_receivers(job *j) {
    const rf_space *space = j->space;
    size_t transmitters = j->by_transmitter.count;
    bool may_pay = transmitters > 1 && transmitters * transmitters > j->links->count &&
                   !(space->margin > 0) &&
                   !rf_direct_is_cheaper(space->surfaces->surface.n, 1, space->rules->max_order);
    if (!j->options.reverse && !may_pay) return false;
    j->by_receiver = rf_group_by_antenna(j->links->rx, j->links->count);
    return j->options.reverse || 2 * j->by_receiver.count <= transmitters;
}

/* Leaves in each group only the links that are turned, or only those that are not. */
static void keep_in_groups(rf_groups *groups, const bool *is_turned, bool wanted) {
    size_t links = 0, kept = 0;
    for (size_t group = 0, i = 0; group < groups->count; group++) {
        const size_t before = links;
        for (; i < groups->end[group]; i++)
            if (is_turned[groups->link[i]] == wanted) groups->link[links++] = groups->link[i];
        if (links > before) groups->end[kept++] = (uint32_t)links;
    }
    groups->count = kept;
}

/* Takes from the transmitters' groups the links whose receivers have more, and groups those by receiver. */
static void turn_links(job *j) {
    uint32_t *transmitters_links = rf_alloc(j->links->count, sizeof *transmitters_links);
    bool *is_turned = rf_alloc(j->links->count, sizeof *is_turned);
    const rf_groups *tx = &j->by_transmitter, *rx = &j->turned;
    j->turned = rf_group_by_antenna(j->links->rx, j->links->count);
    for (size_t group = 0; group < tx->count; group++)
        for (size_t i = rf_group_first(tx, group); i < tx->end[group]; i++)
            transmitters_links[tx->link[i]] = (uint32_t)rf_group_size(tx, group);
    for (size_t group = 0; group < rx->count; group++)
        for (size_t i = rf_group_first(rx, group); i < rx->end[group]; i++)
            is_turned[rx->link[i]] = rf_group_size(rx, group) > transmitters_links[rx->link[i]];
    keep_in_groups(&j->by_transmitter, is_turned, false);
    keep_in_groups(&j->turned, is_turned, true);
    free(transmitters_links);
    free(is_turned);
}

static void search_group(void *context, size_t number) {
    const job *j = context;
    if (number >= j->turned.count) search_transmitter(context, number - j->turned.count);
    else if (!rf_is_cancelled())
        rf_search_turned(j->space, j->links, j->turned.link + rf_group_first(&j->turned, number),
                         rf_group_size(&j->turned, number), j->options.repeats, j->sink);
}

void rf_exact_search(const rf_space *space, const rf_link_span *links, rf_exact_options options,
                     rf_sink sink) {
    job j = {space, links, options, sink, .by_transmitter = rf_group_by_antenna(links->tx, links->count)};
    rf_store mirrors = RF_EMPTY_STORE;
    if (starts_at_receivers(&j)) {
        j.mirrors = &mirrors;
        rf_parallel(j.by_receiver.count, find_mirrors_from_receiver, &j);
        rf_store_index(&mirrors, links->count);
    } else if (rf_rules_orient(space->rules) && j.by_transmitter.count > 1) turn_links(&j);
    rf_parallel(j.turned.count + j.by_transmitter.count, search_group, &j);
    rf_store_free(&mirrors);
    free(j.turned.link);
    free(j.by_receiver.link);
    free(j.by_transmitter.link);
}
