#include "interface/live/workspace.h"

#include "interface/output/sites_table.h"

rf_network_request rf_workspace_request(const rf_workspace *w, const rf_sectors *sectors,
                                        rf_signal_memory *memory) {
    return (rf_network_request){
        w->job, sectors,      rf_all_receivers(w->job), w->job->settings.rules.physics.distrust,
        memory, w->tree_cache};
}

/* The map stays as it was on failure. */
static bool map_sectors(rf_workspace *w, const rf_sectors *sectors, rf_coverage *out, rf_error *err) {
    rf_coverage map = {.options = rf_coverage_of(w->options, w->radio)};
    const rf_network_request request = rf_workspace_request(w, sectors, &w->signals);
    const bool ok = rf_map_network(&request, &map, err);
    rf_coverage_free(ok ? out : &map);
    if (ok) *out = map;
    return ok;
}

static bool map_again(rf_workspace *w, const rf_sectors *sectors, rf_error *err) {
    rf_watch silent = rf_silent_watch(),
             *outer = rf_watch_swap(&silent); /* the first map has had the warnings */
    const bool ok = map_sectors(w, sectors, &w->map, err);
    rf_watch_swap(outer);
    return ok;
}

bool rf_workspace_open(rf_workspace *w, rf_error *err) {
    RF_PUSH(w->version, rf_sectors_copy(&w->job->sectors));
    w->saved = 1;
    return (w->job->receivers.grid.nx ||
            rf_fail(err, "a live map needs receivers on a grid; give scenegen --grid")) &&
           rf_expect_frequencies(w->version.at, err) && map_sectors(w, w->version.at, &w->start, err) &&
           map_again(w, w->version.at, err);
}

void rf_workspace_close(rf_workspace *w) {
    RF_EACH(rf_sectors, sectors, w->version) rf_sectors_free(sectors);
    free(w->version.at);
    rf_signal_memory_free(&w->signals);
    rf_coverage_free(&w->start);
    rf_coverage_free(&w->map);
}

bool rf_workspace_adopt(rf_workspace *w, rf_sectors sectors, rf_error *err) {
    const rf_site_table *before = &rf_present_sectors(w)->table;
    for (size_t i = 0; i < before->site.n; i++)
        rf_site_record_changes(w->job->scene, &sectors.table, &sectors.table.site.at[i], &before->site.at[i]);
    const bool ok = map_again(w, &sectors, err);
    if (ok) RF_PUSH(w->version, sectors);
    else rf_sectors_free(&sectors);
    return ok;
}

bool rf_workspace_undo(rf_workspace *w, rf_error *err) {
    if (w->version.n < 2) return rf_fail(err, "there is nothing to undo");
    if (!map_again(w, &w->version.at[w->version.n - 2], err)) return false;
    rf_sectors_free(&w->version.at[--w->version.n]);
    if (w->saved > w->version.n) w->saved = 0;
    return true;
}
