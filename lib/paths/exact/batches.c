#include "paths/exact/batches.h"

#include "core/table.h"

rf_batch_links rf_links_of(rf_batch *const *batches, size_t count) {
    rf_batch_links links = {batches, rf_alloc(count, sizeof(size_t)), count};
    for (size_t i = 0, sum = 0; i < count; i++) links.end[i] = sum += batches[i]->link.n;
    return links;
}

rf_link rf_link_among(const rf_batch_links *links, size_t index) {
    size_t low = 0, high = links->count - 1;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (index < links->end[middle]) high = middle;
        else low = middle + 1;
    }
    return rf_batch_link(links->batch[low], index - (low ? links->end[low - 1] : 0));
}

static void antennas_of(const void *context, size_t index, rf_ends_list *out) {
    const rf_batch_span *s = context;
    const rf_antenna plain = rf_plain_antenna();
    const rf_radio bare = {.tx = &plain, .transmitters = 1, .rx = plain};
    rf_link link = rf_link_among(&s->links, index);
    RF_PUSH(*out, rf_ends_of(s->radio ? s->radio : &bare, s->links.batch[0]->scene, s->frequency, &link));
}

static bool has_antennas(rf_batch *const *batches, size_t count, const rf_radio *radio) {
    bool has =
        batches[0]->scene->sites.site.n || (radio && (!rf_radio_is_plain(radio) || radio->tx->is_unknown));
    for (size_t i = 0; i < count; i++) has |= batches[i]->rx_orientation.n > 0;
    return has;
}

/* Whether two transmitters stand in one place. */
static bool shares_masts(rf_batch *const *batches, size_t count) {
    rf_table places = {.key_size = sizeof(rf_v3)};
    RF_VEC(uint64_t) owner = {0};
    bool shares = false;
    for (size_t i = 0; i < count && !shares; i++)
        for (size_t k = 0; k < batches[i]->link.n && !shares; k++) {
            const uint64_t *transmitter = batches[i]->transmitter.at + k;
            if (k && transmitter[0] == transmitter[-1]) continue;
            uint32_t place = rf_table_add(&places, &batches[i]->tx.at[k]);
            if (place >= owner.n) RF_PUSH(owner, *transmitter);
            shares = owner.at[place] != *transmitter;
        }
    rf_table_free(&places);
    free(owner.at);
    return shares;
}

void rf_span_open(rf_batch_span *out, rf_batch *const *batches, size_t count, const rf_radio *radio,
                  const rf_rules *rules) {
    RF_VEC(uint64_t) number = {0};
    rf_points tx = {0}, rx = {0};
    size_t links = rf_count_links(batches, count);
    RF_RESERVE(number, links);
    RF_RESERVE(tx, links);
    RF_RESERVE(rx, links);
    for (size_t i = 0; i < count; i++) {
        RF_APPEND(number, batches[i]->link.at, batches[i]->link.n);
        RF_APPEND(tx, batches[i]->tx.at, batches[i]->link.n);
        RF_APPEND(rx, batches[i]->rx.at, batches[i]->link.n);
    }
    bool listens = isfinite(rules->within) && has_antennas(batches, count, radio);
    const rf_link_span span = {links,
                               number.at,
                               tx.at,
                               rx.at,
                               listens ? antennas_of : NULL,
                               out,
                               .shares_places = shares_masts(batches, count)};
    *out = (rf_batch_span){span, rf_links_of(batches, count), radio, rf_rules_frequency(rules)};
}

void rf_span_close(rf_batch_span *s) {
    free((void *)s->span.number);
    free((void *)s->span.tx);
    free((void *)s->span.rx);
    free(s->links.end);
}

static void store_found(void *context, const rf_found *found) {
    rf_store *store = context;
    rf_store_add(store, found->link, found->path, found->count);
    if (store->effort) store->effort[found->link] = found->effort;
}

rf_sink rf_store_sink(rf_store *store) {
    return (rf_sink){store_found, store, .takes_repeats = true};
}

void rf_batches_fill(rf_batch *const *batches, size_t count, const rf_rules *rules, rf_store *store) {
    size_t links = rf_count_links(batches, count);
    rf_store_index(store, links);
    for (size_t i = 0, first = 0; i < count; first += batches[i++]->link.n) {
        rf_batch *b = batches[i];
        rf_batch_begin(b, rules, rf_rules_weigh(rules) ? RF_VALIDATED : RF_CANDIDATES);
        for (size_t link = 0; store->effort && link < b->link.n; link++) {
            const rf_effort *effort = &store->effort[first + link];
            RF_RESIZE(b->expansions, link + 1)[link] = (uint32_t)effort->expansions;
            if (!isnan(effort->missing)) RF_RESIZE(b->missing, link + 1)[link] = (float)effort->missing;
        }
        for (size_t link = 0; link < b->link.n; link++)
            for (size_t k = 0; k < rf_store_count(store, first + link); k++) {
                rf_path path = rf_store_path(store, first + link, k);
                rf_batch_add_path(b, link, &path, 1);
                ++*rf_tried(b, link, rf_path_depth(&path));
            }
    }
}

void rf_find_reflections(rf_tree_cache *tree_cache, rf_batch *batch, const rf_rules *rules) {
    rf_space space = rf_space_open(tree_cache, batch->scene, rules, NULL);
    rf_store store = RF_EMPTY_STORE;
    rf_exact_search(&space, &(rf_link_span){batch->link.n, batch->link.at, batch->tx.at, .rx = batch->rx.at},
                    (rf_exact_options){.repeats = true}, rf_store_sink(&store));
    rf_batches_fill(&batch, 1, rules, &store);
    rf_store_free(&store);
    rf_space_close(&space);
}
