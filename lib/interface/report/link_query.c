#include "interface/report/link_query.h"

bool rf_link_query_open(rf_link_query *q, rf_scene *scene, const rf_search_settings *search,
                        rf_tree_cache *tree_cache, rf_error *err) {
    *q = (rf_link_query){.searcher = {.settings = *search, .tree_cache = tree_cache}};
    const rf_rules *rules = &q->searcher.settings.rules;
    return rf_environment_open(&q->environment, scene, rules, rf_rules_frequency(rules), &q->searcher.warned,
                               err) &&
           rf_corrector_open(&q->corrector, search->radio->calibration, &q->environment, err);
}

void rf_link_query_close(rf_link_query *q) {
    rf_environment_close(&q->environment);
    rf_list_free(&q->paths);
    free(q->corrector.by_material);
    free(q->transfer.at);
    free(q->tap.at);
}

static void take_paths(void *context, const rf_found *found) {
    rf_link_query *q = context;
    const double least =
        rf_correct(&q->corrector, &q->ends, found->way_in, found->path, found->transfer, found->count);
    for (size_t i = 0; i < found->count; i++) {
        rf_list_add(&q->paths, &found->path[i]);
        RF_PUSH(q->transfer, found->transfer[i]);
        RF_PUSH(q->tap, rf_tap_of(&q->ends, &found->transfer[i], q->searcher.settings.radio->baseband));
    }
    q->channel = rf_channel_of(q->tap.at, q->tap.n);
    if (isinf(q->channel.path_loss)) q->channel.path_loss = -rf_decibels(least);
}

bool rf_query_link(rf_link_query *q, const rf_link *link, rf_error *err) {
    rf_scene *scene = q->environment.scene;
    rf_batch *batch = rf_batch_new(scene);
    rf_batch_add_link(batch, link->number, link->transmitter, link->tx, link->rx);
    rf_batch_set_link(batch, 0, link);
    q->ends = rf_ends_of(q->searcher.settings.radio, scene, q->environment.frequency, link);
    rf_list_reset(&q->paths, link->tx, link->rx);
    q->transfer.n = q->tap.n = 0;
    take_paths(q, &(rf_found){.count = 0});
    const bool ok = rf_searcher_judge(&q->searcher, batch, 1, err) &&
                    rf_search_run(&q->searcher, &batch, 1, &q->environment,
                                  (rf_sink){take_paths, q, .takes_way_in = true}, err);
    rf_batch_free(batch);
    return ok;
}
