#include "interface/output/map_html.h"

#include "core/file.h"
#include "interface/output/map_formats.h"
#include "interface/output/page_data.h"

/* The build turns each of these files into a list of its bytes. */
static const unsigned char leaflet_licence[] = {
#include "leaflet-licence.txt.inc"
    0};
static const unsigned char leaflet_style[] = {
#include "leaflet.css.inc"
    0};
static const unsigned char leaflet_script[] = {
#include "leaflet.min.js.inc"
    0};
static const unsigned char viewer_style[] = {
#include "viewer.css.inc"
    0};
static const unsigned char viewer_script[] = {
#include "viewer.js.inc"
    0};

void rf_put_page(const rf_bytes *data, const rf_page_extras *extras, rf_bytes *page) {
    rf_bytes_printf(
        page,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        "<link rel=\"icon\" href=\"data:,\">\n<title>%s</title>\n<style>\n%s%s%s</style>\n</head>\n"
        "<body>\n<div id=\"map\"></div>\n<script type=\"application/json\" id=\"data\">",
        extras->title, leaflet_style, viewer_style, extras->style);
    RF_APPEND(*page, data->at, data->n);
    rf_bytes_printf(page,
                    "</script>\n<script type=\"text/plain\" id=\"leaflet-licence\">\n%s</script>\n"
                    "<script>\n%s\n</script>\n<script>\n%s%s</script>\n</body>\n</html>\n",
                    leaflet_licence, leaflet_script, viewer_script, extras->script);
}

bool rf_map_write_html(const rf_map_result *r, const char *path, rf_error *err) {
    rf_bytes data = {0}, page = {0};
    rf_map_panels panels = rf_map_layers(r);
    rf_bytes_printf(&data, "{");
    rf_put_page_ground(&data, r->map);
    rf_put_page_servers(&data, "servers", r->map);
    if (r->earlier) rf_put_page_servers(&data, "earlierServers", r->earlier);
    rf_bytes_printf(&data, "\"panels\":[");
    for (size_t i = 0; i < panels.n; i++) rf_put_page_panel(&data, r->map, &panels, i, RF_EVERY_LAYER);
    rf_json_close(&data, ']');
    rf_json_finish(&data);
    rf_map_panels_free(&panels);
    rf_put_page(&data, &(rf_page_extras){"Coverage", "", ""}, &page);
    const bool ok = rf_write_file(path, page.at, page.n, err);
    free(data.at);
    free(page.at);
    return ok;
}
