#include "interface/report/covmap.h"

#include "files/gis/geotiff.h"
#include "interface/output/map_formats.h"
#include "interface/output/map_panels.h"
#include "interface/output/map_summary.h"
#include "interface/output/zone_table.h"
#include "interface/report/against.h"

static bool summarises(const rf_covmap_request *request) {
    const rf_map_style *style = request->style;
    bool has_table = request->servers && !strcmp(request->servers, "-");
    for (size_t i = 0; i < request->input.outputs; i++) has_table |= !strcmp(request->input.output[i], "-");
    has_table |= (style->zone_table && !strcmp(style->zone_table, "-")) ||
                 (style->floor_table && !strcmp(style->floor_table, "-"));
    return !has_table && (!request->input.outputs || request->truth || (style->zones && !style->zone_table) ||
                          style->power_threshold.n || style->sinr_threshold.n);
}

static bool shows_indoors(const rf_covmap_request *request) {
    bool shows = summarises(request) || request->servers || request->style->floor_table;
    for (size_t i = 0; i < request->input.outputs; i++)
        shows |= !rf_has_suffix(request->input.output[i], ".npy");
    return shows;
}

bool rf_write_map_files(const rf_covmap_request *request, const rf_map_result *r, rf_bytes *of_zones,
                        rf_error *err) {
    if (!rf_expect_quantity(&r->map->options, r->style->show, err)) return false;
    for (size_t i = 0; i < request->input.outputs; i++)
        if (!rf_map_write(r, request->input.output[i], err)) return false;
    return (!request->servers || rf_map_write_servers(r->map, request->servers, err)) &&
           (!r->style->floor_table || rf_write_floor_table(r, r->style->floor_table, err)) &&
           (!r->style->zones || rf_report_zones(r, of_zones, err));
}

static bool write_all(const rf_covmap_request *request, const rf_map_result *r, rf_error *err) {
    rf_bytes text = {0}, of_zones = {0};
    const bool written = rf_write_map_files(request, r, &of_zones, err);
    if (!written || !summarises(request)) {
        free(of_zones.at);
        return written;
    }
    if (request->preview_columns && !request->input.outputs) {
        rf_map_panels panels = rf_map_picture(r);
        const rf_coverage first = rf_coverage_layer(r->map, 0);
        rf_preview_map(&first, panels.at, request->preview_columns, &text);
        rf_map_panels_free(&panels);
    }
    rf_map_summary(r, &text);
    RF_APPEND(text, of_zones.at, of_zones.n);
    free(of_zones.at);
    bool ok = rf_write_file(NULL, text.at, text.n, err);
    free(text.at);
    return ok;
}

bool rf_check_style_files(const rf_map_style *style, rf_error *err) {
    return (!style->zones || rf_check_readable(style->zones, err)) &&
           rf_check_writable(style->zone_table, err) && rf_check_writable(style->floor_table, err) &&
           (!style->system || rf_check_system(style->system, err));
}

/* So that a mistyped name does not cost the search. */
static bool check_files(const rf_covmap_request *request, rf_error *err) {
    for (size_t i = 0; i < request->input.outputs; i++)
        if (!rf_check_writable(request->input.output[i], err)) return false;
    const rf_site_options *sites = request->input.options.sites;
    return rf_check_style_files(request->style, err) &&
           (!sites->sites || rf_check_readable(sites->sites, err)) &&
           (!request->servers || rf_check_writable(request->servers, err)) &&
           (!request->truth || rf_check_readable(request->truth, err));
}

bool rf_covmap(const rf_io *io, rf_covmap_request *request, rf_error *err) {
    request->input.asks_indoors = shows_indoors(request);
    rf_coverage map = {.options = request->coverage};
    rf_map_result result = {.style = request->style, .map = &map};
    rf_other_map other = {0};
    bool ok =
        check_files(request, err) && rf_read_map(io, &request->input, &map, err) &&
        (!request->truth || rf_read_other_map(io, &request->input, request->truth, &result, &other, err));
    result.truth = other.gain;
    result.before = other.shown;
    if (other.map.scene) result.earlier = &other.map;
    if (ok) rf_warn_if_empty(&map);
    if (ok && map.many_scenes && map.grid.nx)
        rf_warn("%s: holds several scenes, and the map mixes their transmitters", rf_input_name(io));
    else if (ok && map.many_scenes && request->input.outputs)
        rf_warn("%s: holds several scenes, and a picture shows only the first", rf_input_name(io));
    ok = ok && write_all(request, &result, err);
    rf_coverage_free(&map);
    free(other.gain);
    free(other.shown);
    rf_coverage_free(&other.map);
    return ok;
}
