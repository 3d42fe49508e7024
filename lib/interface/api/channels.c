/* Channels and fits for the C interface: the stages of pathcir and pathfit, fed from memory. */
#include "interface/api/links.h"
#include "interface/report/pathcir.h"
#include "interface/report/pathfit.h"

#define BYTES_A_LINK 750.0

static bool find_channels(const rf_call *call, const rf_io *io, rf_result *result, rf_scene **scene) {
    rf_options *o = call->options;
    rf_pathcir_request request = {rf_radio_of(&o->radio, o->search.frequency, call->err),
                                  o->outputs.at,
                                  o->outputs.n,
                                  o->summary,
                                  o->deepmimo,
                                  .sampling = o->sampling,
                                  &result->columns,
                                  scene,
                                  o->profile,
                                  &result->held};
    return request.radio && rf_pathcir(io, &request, call->err);
}

rf_result *rf_tracer_channels(rf_tracer *tracer, const double *tx, size_t transmitters, const double *rx,
                              size_t receivers, rf_options *options, rf_error *err) {
    rf_call call;
    rf_call_links links = {0};
    rf_result *result = rf_new_result();
    bool ok = rf_call_begin(&call, RF_CALL_CHANNELS, options, err);
    double each = call.options->scene.request.paired ? 1 : (double)transmitters;
    ok = ok &&
         rf_check_memory(BYTES_A_LINK * each * (double)receivers, "these links", "take fewer at a time",
                         call.err) &&
         rf_call_links_open(&links, &call, tracer,
                            (rf_given_antennas){tx, rx, transmitters, receivers, false}) &&
         find_channels(&call, &links.io, result, NULL);
    rf_call_links_close(&links);
    return rf_call_end_with(&call, result, ok);
}

rf_result *rf_result_read(const char *const *streams, size_t count, rf_tracer **tracer, rf_options *options,
                          rf_error *err) {
    rf_call call;
    rf_result *result = rf_new_result();
    rf_scene *scene = NULL;
    bool ok = rf_call_begin(&call, RF_CALL_CHANNELS, options, err);
    const rf_option *stray = rf_first_given(call.options->table, "tx-geo rx-geo sites links");
    rf_io io = rf_call_io(&call);
    io.input = streams;
    io.inputs = count;
    ok = ok &&
         (!stray ||
          rf_fail(call.err, "--%s is no option of stored streams, which have their links", stray->name)) &&
         find_channels(&call, &io, result, tracer ? &scene : NULL);
    if (tracer) *tracer = rf_adopt_scene(scene, NULL);
    return rf_call_end_with(&call, result, ok);
}

rf_result *rf_tracer_fit(rf_tracer *tracer, const double *tx, size_t transmitters, rf_options *options,
                         rf_error *err) {
    rf_call call;
    rf_call_links links = {0};
    rf_result *result = rf_new_result();
    rf_bytes report = {0};
    bool ok = rf_call_begin(&call, RF_CALL_FIT, options, err);
    rf_options *o = call.options;
    rf_pathfit_request request = {NULL,    o->measured, o->scene.request.decimal, o->outputs.at, o->outputs.n,
                                  &report, o->audit,    o->audits_widths};
    ok = ok && (o->measured || rf_fail(call.err, "name the measurements with --measured")) &&
         (request.radio = rf_radio_of(&o->radio, o->search.frequency, call.err)) != NULL &&
         rf_call_links_open(&links, &call, tracer, (rf_given_antennas){tx, .transmitters = transmitters}) &&
         rf_pathfit(&links.io, &request, call.err);
    rf_columns_put(&result->columns, "report", (rf_npy){"|u1", 1, .shape = {report.n}}, report.at);
    free(report.at);
    rf_call_links_close(&links);
    return rf_call_end_with(&call, result, ok);
}
