/* A map as KMZ (OGC KML 2.2): its layers as overlays with legends, and its transmitters as placemarks. */
#include "core/text.h"
#include "interface/output/archive.h"
#include "interface/output/map_formats.h"
#include "interface/output/map_panels.h"
#include "interface/output/markup.h"
#include "interface/plot/overlay.h"

#define DEGREE_DECIMALS 8
#define POINTER_SHARE                                                                                        \
    0.03 /* of the map's longer side: the length of the line that shows a sector's direction */

static void put_degrees(rf_bytes *kml, const char *element, double degrees) {
    rf_bytes_printf(kml, "<%s>", element);
    rf_put_fixed(kml, degrees, DEGREE_DECIMALS);
    rf_bytes_printf(kml, "</%s>", element);
}

static void put_layer(rf_bytes *kml, const rf_map_panel *panel, const char *layer, size_t number,
                      rf_geo_box box) {
    int visible = number == 0;
    rf_bytes_printf(kml, "<Folder><name>");
    rf_put_xml_text(kml, panel->title);
    if (layer) rf_bytes_printf(kml, ", %s", layer);
    rf_bytes_printf(
        kml,
        "</name><visibility>%d</visibility>\n<GroundOverlay><name>Map</name><visibility>%d</visibility>"
        "<color>c0ffffff</color><Icon><href>layer-%zu.png</href></Icon><LatLonBox>",
        visible, visible, number);
    put_degrees(kml, "north", box.north);
    put_degrees(kml, "south", box.south);
    put_degrees(kml, "east", box.east);
    put_degrees(kml, "west", box.west);
    rf_bytes_printf(
        kml,
        "</LatLonBox></GroundOverlay>\n<ScreenOverlay><name>Legend</name><visibility>%d</visibility>"
        "<Icon><href>legend-%zu.png</href></Icon><overlayXY x=\"0\" y=\"1\" xunits=\"fraction\" "
        "yunits=\"fraction\"/>"
        "<screenXY x=\"0\" y=\"1\" xunits=\"fraction\" yunits=\"fraction\"/></ScreenOverlay></Folder>\n",
        visible, number);
}

static void put_coordinates(rf_bytes *kml, const rf_scene *scene, rf_v3 point) {
    rf_place place = rf_scene_place_of(scene, (rf_v2){point.x, point.y});
    rf_put_fixed(kml, place.longitude, DEGREE_DECIMALS);
    RF_PUSH(*kml, ',');
    rf_put_fixed(kml, place.latitude, DEGREE_DECIMALS);
}

/* KML's colours run alpha, blue, green, red. An empty balloon text keeps a name from being read as HTML. */
static void put_server(rf_bytes *kml, const rf_coverage *map, size_t number, uint32_t colour) {
    const rf_server *server = &map->server.at[number];
    rf_bytes_printf(kml, "<Placemark><name>");
    if (server->name) rf_put_xml_text(kml, server->name);
    else rf_bytes_printf(kml, "%zu", number);
    rf_bytes_printf(kml,
                    "</name><Style><LineStyle><color>ff%02x%02x%02x</color><width>4</width></LineStyle>"
                    "<BalloonStyle><displayMode>hide</displayMode></BalloonStyle></"
                    "Style><MultiGeometry><Point><coordinates>",
                    colour & 255, colour >> 8 & 255, colour >> 16);
    rf_v2 heading = rf_server_heading(server);
    double length = POINTER_SHARE * map->grid.step * RF_MAX(map->grid.nx, map->grid.ny);
    rf_v3 tip = rf_step(server->key.at, length, rf_vec(heading.x, heading.y, 0));
    put_coordinates(kml, map->scene, server->key.at);
    rf_bytes_printf(kml, "</coordinates></Point>");
    if (heading.x != 0 || heading.y != 0) {
        rf_bytes_printf(kml, "<LineString><tessellate>1</tessellate><coordinates>");
        put_coordinates(kml, map->scene, server->key.at);
        RF_PUSH(*kml, ' ');
        put_coordinates(kml, map->scene, tip);
        rf_bytes_printf(kml, "</coordinates></LineString>");
    }
    rf_bytes_printf(kml, "</MultiGeometry></Placemark>\n");
}

static rf_bytes document_of(const rf_coverage *map, const rf_map_panels *layers, rf_geo_box box) {
    rf_bytes kml = {0};
    rf_bytes_printf(
        &kml, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<kml xmlns=\"http://www.opengis.net/kml/2.2\">"
              "<Document><name>Coverage</name>\n<Folder><name>Layers</name><open>1</open>"
              "<Style><ListStyle><listItemType>radioFolder</listItemType></ListStyle></Style>\n");
    for (size_t i = 0; i < layers->n * rf_grid_layers(&map->grid); i++) {
        char *name = map->grid.layers ? rf_layer_name(&map->grid, i / layers->n) : NULL;
        put_layer(&kml, &layers->at[i % layers->n], name, i, box);
        free(name);
    }
    rf_bytes_printf(&kml, "</Folder>\n<Folder><name>Transmitters</name>\n");
    for (size_t i = 0; i < map->server.n; i++) put_server(&kml, map, i, layers->server_colour[i]);
    rf_bytes_printf(&kml, "</Folder></Document></kml>\n");
    return kml;
}

/* The archive takes over the bytes. */
static bool add_bytes(zip_t *archive, const char *name, rf_bytes bytes, rf_error *err) {
    zip_source_t *source = zip_source_buffer(archive, bytes.at, bytes.n, true);
    if (!source) free(bytes.at);
    return rf_archive_add(archive, name, source, err);
}

static bool add_picture(zip_t *archive, const char *kind, size_t number, cairo_t *picture, rf_error *err) {
    char name[40];
    snprintf(name, sizeof name, "%s-%zu.png", kind, number);
    rf_bytes png = {0};
    return rf_figure_encode(picture, &png, err) && add_bytes(archive, name, png, err);
}

bool rf_map_write_kmz(const rf_map_result *r, const char *path, rf_error *err) {
    zip_t *archive = rf_archive_open(path, err);
    if (!archive) return false;
    rf_map_panels layers = rf_map_layers(r);
    rf_geo_box box = rf_overlay_box(r->map);
    bool ok = add_bytes(archive, "doc.kml", document_of(r->map, &layers, box), err);
    for (size_t i = 0; ok && i < layers.n * rf_grid_layers(&r->map->grid); i++) {
        const rf_coverage one = rf_coverage_layer(r->map, i / layers.n);
        rf_map_panel panel = layers.at[i % layers.n];
        panel.value += i / layers.n * one.cell.n;
        ok = add_picture(archive, "layer", i, rf_draw_overlay(&one, &panel, box), err) &&
             add_picture(archive, "legend", i, rf_draw_overlay_legend(&panel), err);
    }
    rf_map_panels_free(&layers);
    return rf_archive_close(archive, path, ok || rf_fail_in(err, "%s", path), err);
}
