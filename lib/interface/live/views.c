#include "interface/live/views.h"

#include "core/file.h"
#include "core/quantile.h"
#include "interface/output/map_formats.h"
#include "interface/output/map_html.h"
#include "interface/output/page_data.h"
#include "interface/plot/profile.h"
#include "interface/report/against.h"
#include "interface/report/link_query.h"
#include "networks/predict/band.h"

#include <unistd.h>

#define MOST_PATHS 200

/* The build turns each of these files into a list of its bytes. */
static const unsigned char live_style[] = {
#include "live.css.inc"
    0};
static const unsigned char live_script[] = {
#include "live.js.inc"
    0};

static size_t list_quantities(const rf_workspace *w, rf_quantity quantity[RF_QUANTITIES]) {
    return rf_viewed_quantities(&(rf_map_result){.style = &w->options->style, .map = &w->map}, quantity);
}

void rf_put_live_page(const rf_workspace *w, rf_bytes *out) {
    rf_bytes data = {0};
    rf_quantity quantity[RF_QUANTITIES];
    rf_bytes_printf(&data, "{\"isLive\":true,\"panels\":[");
    for (size_t k = 0, count = list_quantities(w, quantity); k < count; k++)
        rf_bytes_printf(&data, "{\"title\":\"%s\"},", rf_quantities[quantity[k]].title);
    rf_json_close(&data, ']');
    rf_json_text(&data, "scene", w->job->scene->name);
    rf_json_text(&data, "tableFile", w->table_file ? w->table_file : "");
    rf_put_page_ground(&data, &w->map);
    rf_bytes_printf(&data, "\"antennas\":[");
    const rf_antenna_choices choices = rf_antennas_on_offer(w);
    RF_EACH(const rf_site, site, choices) {
        char *label = rf_antenna_label(site);
        rf_json_text(&data, NULL, label);
        free(label);
    }
    free(choices.at);
    rf_json_close(&data, ']');
    rf_json_finish(&data);
    rf_put_page(&data, &(rf_page_extras){"netview", (const char *)live_style, (const char *)live_script},
                out);
    free(data.at);
}

/* A map as it is chosen. It must not move. */
typedef struct {
    rf_map_style style;
    rf_map_result result;
    rf_other_map other;
} view;

static bool open_view(const rf_workspace *w, const rf_view_choice *choice, view *v, rf_error *err) {
    rf_quantity quantity[RF_QUANTITIES];
    *v = (view){w->options->style, .result = {.style = &v->style, .map = &w->map}};
    if (choice->panel >= list_quantities(w, quantity) || choice->layer >= rf_grid_layers(&w->map.grid))
        return rf_fail(err, "there is no such quantity or layer");
    v->style.show = quantity[choice->panel];
    v->style.has_show = true;
    if (choice->panel) v->style.classes.n = v->style.has_range = 0; /* they are the first quantity's */
    if (!choice->as_change || v->style.show == RF_SHOW_GAIN) return true;
    rf_take_other_map(&w->start, &v->result, &v->other);
    v->result.before = v->other.shown;
    v->result.earlier = &w->start;
    return true;
}

static void close_view(view *v) {
    free(v->other.gain);
    free(v->other.shown);
}

static void put_sectors(const rf_workspace *w, rf_bytes *out) {
    const rf_site_table *table = &rf_present_sectors(w)->table;
    const rf_antenna_choices choices = rf_antennas_on_offer(w);
    rf_bytes_printf(out, "\"sectors\":[");
    RF_EACH(const rf_site, site, table->site) {
        size_t antenna = 0;
        while (antenna < choices.n && !rf_has_same_antenna(&choices.at[antenna], site)) antenna++;
        rf_bytes_printf(out, "{\"antenna\":%zu,\"active\":%d,\"fixed\":%d,", antenna, !site->is_off,
                        site->is_fixed);
        rf_json_number(out, "azimuth", rf_site_azimuth(w->job->scene, site));
        rf_json_number(out, "tilt", site->turn.y);
        rf_json_number(out, "electrical_tilt", site->electrical_tilt + rf_tilt_of_pattern(table, site));
        rf_json_number(out, "power", isnan(site->power) ? RF_USUAL_POWER : site->power);
        rf_json_number(out, "load", site->has_load ? site->load : 1);
        rf_json_number(out, "frequency", site->frequency);
        rf_json_number(out, "z", site->at.z);
        rf_json_close(out, '}');
    }
    rf_json_close(out, ']');
    free(choices.at);
}

static void put_figures(const rf_workspace *w, rf_bytes *out) {
    const rf_numbers *sinr = &w->options->style.sinr_threshold;
    const rf_plan_limits limits = {.power_threshold = w->map.options.threshold,
                                   .sinr_threshold = sinr->n ? *sinr->at : -INFINITY};
    float *weight = rf_alloc(w->map.cell.n, sizeof *weight);
    for (size_t i = 0; i < w->map.cell.n; i++) weight[i] = w->map.cell.at[i].is_absent ? 0 : 1;
    for (int is_now = 0; is_now < 2; is_now++) {
        const rf_plan_figures f = rf_figures_of_map(is_now ? &w->map : &w->start, weight, &limits);
        rf_json_numbers(out, is_now ? "figures" : "startFigures",
                        (const double[]){100 * f.coverage, f.efficiency, f.edge}, 3);
    }
    rf_json_number(out, "threshold", limits.power_threshold);
    free(weight);
}

bool rf_put_live_state(const rf_task *task, const rf_view_choice *choice, rf_bytes *out, rf_error *err) {
    const rf_workspace *w = task->workspace;
    view v = {.other.gain = NULL};
    if (choice && !open_view(w, choice, &v, err)) return false;
    rf_bytes_printf(out, "{\"version\":%zu,\"unsaved\":%d,\"proposes\":%d,", w->version.n,
                    rf_has_unsaved_work(w), task->proposal == w->version.n);
    rf_json_text(out, "task", task->kind == RF_TRACING ? "Tracing the mast" : task->kind ? "Planning" : "");
    rf_json_number(out, "hasFailed", task->has_failed && task->message.n);
    rf_json_number(out, "share", task->share);
    rf_json_text(out, "message", task->message.n ? task->message.at : "");
    if (choice) {
        put_sectors(w, out);
        put_figures(w, out);
        rf_put_page_servers(out, "servers", &w->map);
        rf_map_panels panels = rf_map_picture(&v.result);
        rf_bytes_printf(out, "\"panel\":");
        rf_put_page_panel(out, &w->map, &panels, panels.n - 1, choice->layer);
        rf_map_panels_free(&panels);
    }
    rf_json_finish(out);
    close_view(&v);
    return true;
}

static void put_paths(const rf_link_query *q, double sent, rf_bytes *out) {
    float *power = rf_alloc(q->tap.n, sizeof *power);
    for (size_t i = 0; i < q->tap.n; i++)
        power[i] = (float)rf_decibels(sent * rf_power_of(q->tap.at[i].gain));
    double faintest = -INFINITY;
    if (q->tap.n > MOST_PATHS)
        rf_quantiles(power, q->tap.n, (const double[]){1 - (double)MOST_PATHS / (double)q->tap.n}, 1,
                     &faintest);
    rf_bytes_printf(out, "\"paths\":[");
    for (size_t i = 0; i < q->tap.n; i++) {
        if (!(power[i] > faintest)) continue;
        const rf_path path = rf_list_path(&q->paths, i);
        rf_v2 point[RF_MAX_POINTS + 2];
        for (int k = -1; k <= path.order; k++)
            point[k + 1] = (rf_v2){rf_path_point(&path, k).x, rf_path_point(&path, k).y};
        rf_bytes_printf(out, "{\"kind\":%d,", (int)rf_path_main_kind(&path));
        rf_json_number(out, "power", power[i]);
        rf_json_number(out, "delay", 1e9 * q->tap.at[i].delay);
        rf_json_numbers(out, "points", (const double *)point, 2 * (size_t)(path.order + 2));
        rf_json_close(out, '}');
    }
    rf_json_close(out, ']');
    free(power);
}

static bool put_link(const rf_workspace *w, size_t cell, rf_bytes *out, rf_error *err) {
    const size_t sector = w->map.cell.at[cell].server;
    const rf_site_table *table = &rf_present_sectors(w)->table;
    const rf_site *site = &table->site.at[sector];
    const rf_antenna antenna = rf_transmit_antenna(w->radio, 0, site, table, site->at);
    rf_radio radio = {.tx = &antenna, .transmitters = 1};
    rf_listen_as(&radio, &w->job->settings);
    rf_search_settings search = rf_job_search(w->job, site->frequency);
    search.radio = &radio;
    search.force = true;
    rf_link link = rf_receiver_link(&w->job->receivers, cell);
    link.transmitter = RF_OWN_TRANSMITTER;
    link.tx = site->at;
    rf_link_query q;
    rf_bytes png = {0};
    rf_watch silent = rf_silent_watch(), *outer = rf_watch_swap(&silent);
    const bool ok =
        rf_link_query_open(&q, w->job->scene, &search, w->tree_cache, err) && rf_query_link(&q, &link, err);
    if (ok) put_paths(&q, w->map.server.at[sector].power, out);
    if (ok && rf_plot_profile(&q.environment, link.tx, link.rx, q.channel.path_loss, &png, &(rf_error){{0}}))
        rf_json_bytes(out, "profile", png.at, png.n);
    rf_json_number(out, "spread", 1e9 * q.channel.delay_spread);
    rf_watch_swap(outer);
    rf_link_query_close(&q);
    free(png.at);
    return ok;
}

bool rf_put_live_cell(const rf_workspace *w, size_t cell, rf_bytes *out, rf_error *err) {
    if (cell >= w->map.cell.n || w->map.cell.at[cell].is_absent)
        return rf_fail(err, "this layer has no cell there");
    rf_bytes_printf(out, "{\"servers\":[");
    RF_EACH(const rf_known_signal, known, w->signals) {
        if (!(known->signal.gain[cell] > 0)) continue;
        rf_bytes_printf(out, "{\"sector\":%u,", known->server);
        rf_json_number(out, "power",
                       rf_decibels(known->signal.gain[cell] * w->map.server.at[known->server].power));
        rf_json_close(out, '}');
    }
    rf_json_close(out, ']');
    rf_json_number(out, "sinr", rf_coverage_value(&w->map, cell, RF_SHOW_SINR));
    const bool ok = !(w->map.cell.at[cell].best > 0) || put_link(w, cell, out, err);
    rf_json_finish(out);
    return ok;
}

bool rf_put_live_file(const rf_workspace *w, const rf_view_choice *choice, const char *suffix, rf_bytes *out,
                      rf_error *err) {
    view v;
    if (!open_view(w, choice, &v, err)) return false;
    char *folder = rf_scratch_folder(err), *path = folder ? rf_format("%s/map%s", folder, suffix) : NULL;
    const bool ok = folder && rf_map_check_format(suffix, w->map.scene, &w->map.grid, err) &&
                    rf_map_write(&v.result, path, err) && rf_read_file(path, out, err);
    if (folder) unlink(path);
    if (folder) rmdir(folder);
    free(path);
    free(folder);
    close_view(&v);
    return ok;
}
