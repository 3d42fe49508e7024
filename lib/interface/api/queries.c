/* Prepared queries of the C interface. */
#include "interface/api/options.h"
#include "interface/api/tracer.h"
#include "interface/report/link_query.h"

struct rf_query {
    rf_options *options;
    rf_tracer *tracer;
    rf_link_query links;
};

void rf_query_free(rf_query *query) {
    if (!query) return;
    rf_link_query_close(&query->links);
    rf_tracer_close(query->tracer);
    rf_options_free(query->options);
    free(query);
}

rf_query *rf_tracer_prepare(rf_tracer *tracer, rf_options *options, rf_error *err) {
    rf_query *query = rf_zalloc(1, sizeof *query);
    rf_options *o = query->options = options ? options : rf_options_new();
    query->tracer = rf_adopt_scene(rf_scene_retain(tracer->scene), tracer);
    rf_call call;
    bool ok = rf_call_begin(&call, RF_CALL_QUERY, o, err);
    rf_search_settings search = rf_search_of(&o->search, o->table);
    search.radio = ok ? rf_radio_of(&o->radio, o->search.frequency, call.err) : NULL;
    ok = search.radio && rf_link_query_open(&query->links, query->tracer->scene, &search,
                                            query->tracer->tree_cache, call.err);
    rf_call_end(&call);
    if (!ok) rf_query_free(query);
    return ok ? query : NULL;
}

static void put_channel(const rf_link_query *q, rf_columns *out) {
    static const char *const names[] = {"tau", "doppler", "theta_t", "phi_t", "theta_r", "phi_r"};
    const size_t count = q->tap.n;
    const rf_npy number = {"<f8", .axes = 0, .shape = {1}};
    rf_columns_put(out, "frequency", number, &q->environment.frequency);
    rf_columns_put(out, "path_loss_db", number, &q->channel.path_loss);
    double complex *gain = rf_columns_make(out, "a", (rf_npy){"<c16", 1, .shape = {count}});
    rf_jones *jones = rf_columns_make(out, "jones", (rf_npy){"<c16", 3, .shape = {count, 2, 2}});
    double *column[RF_COUNT(names)];
    for (size_t k = 0; k < RF_COUNT(names); k++)
        column[k] = rf_columns_make(out, names[k], (rf_npy){"<f8", 1, .shape = {count}});
    for (size_t i = 0; i < count; i++) {
        const rf_tap *tap = &q->tap.at[i];
        const double value[] = {tap->delay,    tap->doppler,  tap->angle[0],
                                tap->angle[1], tap->angle[2], tap->angle[3]};
        gain[i] = tap->gain;
        jones[i] = q->transfer.at[i].gain;
        for (size_t k = 0; k < RF_COUNT(names); k++) column[k][i] = value[k];
    }
}

rf_result *rf_query_channel(rf_query *query, const double tx[3], const double rx[3], rf_error *err) {
    rf_error unread;
    if (!err) err = &unread;
    const rf_link link = {
        .transmitter = RF_OWN_TRANSMITTER, .tx = {tx[0], tx[1], tx[2]}, .rx = {rx[0], rx[1], rx[2]}};
    rf_watch *outer = rf_watch_swap(&query->options->watch);
    const bool ok = rf_check_point(link.tx, err) && rf_check_point(link.rx, err) &&
                    rf_query_link(&query->links, &link, err);
    rf_watch_swap(outer);
    if (!ok) return NULL;
    rf_result *result = rf_new_result();
    put_channel(&query->links, &result->columns);
    return result;
}
