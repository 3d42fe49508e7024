#include "paths/search/pairs.h"

#include "paths/search/floor.h"

#define LINKS_A_TASK 256

typedef struct {
    uint32_t first, last, links; /* among the span's */
    bool swapped;
    rf_antenna_place end[2]; /* as the links have them */
} pair;

typedef struct {
    const rf_space *space;
    const rf_link_span *links;
    rf_sink sink;
    bool orient;
    RF_VEC(pair) pair;
    uint32_t *next; /* for each link, the next of its pair */
    RF_VEC(uint64_t) number;
    rf_points tx, rx;
    RF_VEC(double) known_reward;
} pairing;

static void find_pairs(pairing *p) {
    const rf_link_span *links = p->links;
    rf_table places = {.key_size = 2 * sizeof(rf_v3)};
    rf_indices latest = {0}; /* for each two places, their pair that has room left */
    for (uint32_t i = 0; i < links->count; i++) {
        p->next[i] = RF_ABSENT;
        uint32_t place =
            links->shares_places ? rf_table_add(&places, (const rf_v3[]){links->tx[i], links->rx[i]}) : i;
        if (place < latest.n && p->pair.at[latest.at[place]].links < RF_MOST_SECTORS) {
            pair *known = &p->pair.at[latest.at[place]];
            known->last = p->next[known->last] = i;
            known->links++;
            continue;
        }
        RF_RESIZE(latest, RF_MAX(latest.n, (size_t)place + 1))[place] = (uint32_t)p->pair.n;
        RF_PUSH(p->pair, (pair){i, i, .links = 1});
        RF_PUSH(p->number, links->number[i]);
        RF_PUSH(p->tx, links->tx[i]);
        RF_PUSH(p->rx, links->rx[i]);
        if (links->known_reward) RF_PUSH(p->known_reward, links->known_reward[i]);
    }
    rf_table_free(&places);
    free(latest.at);
}

static void take_places(void *context, size_t task) {
    pairing *p = context;
    rf_antenna_place end[2] = {{.at.x = NAN}, {.at.x = NAN}};
    for (size_t i = task * LINKS_A_TASK; i < RF_MIN(p->pair.n, (task + 1) * LINKS_A_TASK); i++) {
        const rf_v3 at[2] = {p->tx.at[i], p->rx.at[i]};
        for (int k = 0; k < 2; k++)
            if (!rf_same(at[k], end[k].at)) end[k] = rf_antenna_place_at(p->space->scene, at[k]);
        bool swapped = p->pair.at[i].swapped = p->orient && rf_starts_at_receiver(&end[0], &end[1]);
        memcpy(p->pair.at[i].end, end, sizeof end);
        p->tx.at[i] = at[swapped];
        p->rx.at[i] = at[!swapped];
    }
}

static void antennas_of_pair(const void *context, size_t number, rf_ends_list *out) {
    const pairing *p = context;
    for (uint32_t link = p->pair.at[number].first; link != RF_ABSENT; link = p->next[link])
        p->links->antennas(p->links->context, link, out);
    for (rf_ends *e = out->at; p->pair.at[number].swapped && e != RF_END(*out); e++) *e = rf_ends_swapped(e);
}

/* The floor that a link would have had if it had been searched alone. */
static double own_floor(const pairing *p, uint32_t link, const rf_path *paths, const rf_transfer *transfers,
                        size_t count) {
    rf_ends_list ends = {0};
    p->links->antennas(p->links->context, link, &ends);
    rf_running_floor running_floor = {p->space->margin, p->space->least, ends.at, .antennas = ends.n};
    double floor = 0;
    for (size_t i = 0; i < count; i++)
        if (!rf_path_count(&paths[i], RF_SCATTERING) && rf_transfer_peak(&transfers[i]) >= floor)
            floor = rf_raise_floor(&running_floor, &transfers[i]);
    free(ends.at);
    return floor;
}

/* Each link gets its own copy of the transfers, since a sink may change them. */
static void share_out(const pairing *p, const pair *both, const rf_found *found) {
    rf_path *paths = rf_alloc(found->count, sizeof(rf_path) + sizeof(rf_transfer));
    rf_transfer *transfers = (rf_transfer *)(paths + found->count);
    for (uint32_t link = both->first; link != RF_ABSENT; link = p->next[link]) {
        double floor = p->links->antennas && found->transfer
                           ? own_floor(p, link, found->path, found->transfer, found->count)
                           : 0;
        rf_found own = {link, 0, paths, found->transfer ? transfers : NULL, found->way_in, found->effort};
        for (size_t i = 0; i < found->count; i++) {
            if (found->transfer && floor > 0 && rf_transfer_peak(&found->transfer[i]) < floor &&
                !rf_path_count(&found->path[i], RF_SCATTERING))
                continue;
            if (found->transfer) transfers[own.count] = found->transfer[i];
            paths[own.count++] = found->path[i];
        }
        p->sink.take(p->sink.context, &own);
    }
    free(paths);
}

static void take_pair(void *context, const rf_found *as_searched) {
    const pairing *p = context;
    const pair *both = &p->pair.at[as_searched->link];
    rf_found found = *as_searched;
    rf_way_in way_in = {.exists = false};
    if (p->sink.takes_way_in) way_in = rf_way_in_of(p->space->environment, both->end);
    found.way_in = way_in.exists ? &way_in : NULL;
    found.link = both->first;
    rf_route *room = both->swapped ? rf_alloc(found.count, sizeof(rf_route) + sizeof(rf_path)) : NULL;
    if (room) {
        rf_path *reversed = (rf_path *)(room + found.count);
        for (size_t i = 0; i < found.count; i++) reversed[i] = rf_path_reversed(&found.path[i], &room[i]);
        for (size_t i = 0; found.transfer && i < found.count; i++)
            found.transfer[i] = rf_transfer_reversed(found.transfer[i]);
        found.path = reversed;
    }
    if (both->links > 1) share_out(p, both, &found);
    else p->sink.take(p->sink.context, &found);
    free(room);
}

void rf_search_pairs(const rf_space *space, const rf_link_span *links, bool orient, rf_span_search search,
                     rf_sink sink) {
    sink.takes_way_in &= space->environment && rf_has_ways_in(space->environment);
    if (!orient && !links->shares_places && !sink.takes_way_in) {
        search.run(search.context, space, links, sink);
        return;
    }
    pairing p = {space, links, sink, orient, .next = rf_alloc(links->count, sizeof(uint32_t))};
    find_pairs(&p);
    if (orient || sink.takes_way_in)
        rf_parallel((p.pair.n + LINKS_A_TASK - 1) / LINKS_A_TASK, take_places, &p);
    const rf_link_span pairs = {p.pair.n,
                                p.number.at,
                                p.tx.at,
                                p.rx.at,
                                links->antennas ? antennas_of_pair : NULL,
                                .context = &p,
                                .known_reward = p.known_reward.at};
    search.run(search.context, space, &pairs, (rf_sink){take_pair, &p, .takes_repeats = sink.takes_repeats});
    free(p.pair.at);
    free(p.next);
    free(p.number.at);
    free(p.tx.at);
    free(p.rx.at);
    free(p.known_reward.at);
}
