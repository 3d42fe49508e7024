#include "interface/plot/overlay.h"

#define USUAL_PIXELS 2048.0 /* along the longer side, so that cells keep their edges when a viewer blurs */
#define MOST_PIXELS 8192.0
#define OPAQUE 0xff000000u

rf_geo_box rf_overlay_box(const rf_coverage *map) {
    const rf_grid *g = &map->grid;
    const double meridian = map->scene->origin.longitude;
    rf_geo_box box = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (int row = 0; row <= 2; row++)
        for (int column = 0; column <= 2; column++) {
            rf_v2 point = {g->x + column * g->step * g->nx / 2, g->y + row * g->step * g->ny / 2};
            rf_place place = rf_scene_place_of(map->scene, point);
            double longitude = meridian + remainder(place.longitude - meridian, 360);
            box = (rf_geo_box){fmin(box.west, longitude), fmin(box.south, place.latitude),
                               fmax(box.east, longitude), fmax(box.north, place.latitude)};
        }
    return box;
}

cairo_t *rf_draw_overlay(const rf_coverage *map, const rf_map_panel *panel, rf_geo_box box) {
    const rf_grid *g = &map->grid;
    double cells = RF_MAX(g->nx, g->ny), scale = fmin(ceil(USUAL_PIXELS / cells), MOST_PIXELS / cells);
    size_t width = (size_t)ceil(scale * g->nx), height = (size_t)ceil(scale * g->ny);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)width, (int)height);
    unsigned char *pixels = cairo_image_surface_get_data(surface);
    size_t stride = (size_t)cairo_image_surface_get_stride(surface);
    for (size_t y = 0; pixels && y < height; y++) {
        /* A parallel is all but a parabola in the scene, so three points give the row. */
        double latitude = box.north - ((double)y + 0.5) / (double)height * (box.north - box.south);
        rf_v2 west = rf_scene_point_at(map->scene, (rf_place){latitude, box.west});
        rf_v2 middle = rf_scene_point_at(map->scene, (rf_place){latitude, (box.west + box.east) / 2});
        rf_v2 east = rf_scene_point_at(map->scene, (rf_place){latitude, box.east});
        for (size_t x = 0; x < width; x++) {
            double t = (2 * (double)x + 1) / (double)width - 1;
            double of_west = t * (t - 1) / 2, of_middle = 1 - t * t, of_east = t * (t + 1) / 2;
            rf_v2 point = {of_west * west.x + of_middle * middle.x + of_east * east.x,
                           of_west * west.y + of_middle * middle.y + of_east * east.y};
            size_t cell;
            if (!rf_grid_cell_at(g, point, &cell) || isnan(panel->value[cell])) continue;
            memcpy(pixels + y * stride + x * 4,
                   &(uint32_t){OPAQUE | rf_colour_of(&panel->scale, panel->value[cell])}, 4);
        }
    }
    cairo_surface_mark_dirty(surface);
    cairo_t *cairo = cairo_create(surface);
    cairo_surface_destroy(surface);
    return cairo;
}

cairo_t *rf_draw_overlay_legend(const rf_map_panel *panel) {
    const double bar_height = 300, margin = 14;
    rf_axes beside = {.x = 0, .y = margin, .height = bar_height};
    beside.cairo = rf_figure_new(rf_key_width(panel) + margin, bar_height + 2 * margin);
    rf_draw_key(&beside, panel);
    return beside.cairo;
}
