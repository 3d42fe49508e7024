#include "interface/plot/map.h"

#include "interface/plot/figure.h"

#include "interface/plot/relief.h"
#include "interface/plot/servers.h"

#define NO_FLOOR 0xeeeae2
#define MOST_LISTED 16      /* categories in a key */
#define CHARACTER_WIDTH 8.5 /* pixels, about */

/* What every panel of a picture draws over its values. */
typedef struct {
    const rf_coverage *map;
    rf_plan_lines walls;
    float *shade; /* may be NULL */
} backdrop;

static uint32_t colour_of(const rf_coverage *map, const rf_map_panel *panel, size_t cell) {
    float value = panel->value[cell];
    if (map->cell.at[cell].is_absent) return NO_FLOOR;
    if (isnan(value)) return map->cell.at[cell].indoors ? RF_INDOORS : RF_NO_SIGNAL;
    return panel->misses && isinf(value) ? RF_MISSED : rf_colour_of(&panel->scale, value);
}

/* The cell under the middle of a pixel, counted from the top left. */
static size_t cell_under(const rf_grid *grid, size_t x, size_t width, size_t y, size_t height) {
    size_t column = (2 * x + 1) * grid->nx / (2 * width),
           row = grid->ny - 1 - (2 * y + 1) * grid->ny / (2 * height);
    return row * grid->nx + column;
}

static uint32_t sample(const rf_coverage *map, const rf_map_panel *panel, size_t x, size_t width, size_t y,
                       size_t height) {
    return colour_of(map, panel, cell_under(&map->grid, x, width, y, height));
}

static void draw_grid(const rf_axes *a, const backdrop *b, const rf_map_panel *panel) {
    cairo_surface_t *surface = cairo_get_target(a->cairo);
    cairo_surface_flush(surface);
    unsigned char *pixels = cairo_image_surface_get_data(surface);
    size_t width = (size_t)a->width, height = (size_t)a->height,
           stride = (size_t)cairo_image_surface_get_stride(surface);
    for (size_t y = 0; pixels && y < height; y++)
        for (size_t x = 0; x < width; x++) {
            size_t cell = cell_under(&b->map->grid, x, width, y, height);
            uint32_t colour = colour_of(b->map, panel, cell);
            if (b->shade) colour = rf_colour_shaded(colour, b->shade[cell]);
            memcpy(pixels + ((size_t)a->y + y) * stride + ((size_t)a->x + x) * 4, &colour, 4);
        }
    cairo_surface_mark_dirty(surface);
}

static size_t listed_in(const rf_map_panel *panel) {
    size_t categories = panel->names ? (size_t)ceil(panel->scale.high) : 0;
    return categories <= MOST_LISTED ? categories : 0;
}

double rf_key_width(const rf_map_panel *panel) {
    const double before_text = 40;
    double width = RF_RIGHT + (panel->scale.edges ? before_text : 0);
    for (size_t k = 0; k < listed_in(panel); k++)
        width = fmax(width, before_text + CHARACTER_WIDTH * (double)strlen(panel->names[k]));
    return ceil(width);
}

char *rf_class_name(const rf_colour_scale *s, size_t number) {
    if (!number) return rf_format("under %g", s->edge[0]);
    return number == s->edges ? rf_format("%g or more", s->edge[number - 1])
                              : rf_format("%g to %g", s->edge[number - 1], s->edge[number]);
}

static void draw_classes(const rf_axes *a, const rf_map_panel *panel) {
    const size_t classes = panel->scale.edges + 1;
    const double pitch = fmin(RF_LEGEND, a->height / (double)(classes + 1)), left = a->x + a->width + 8;
    rf_draw_label(a->cairo, (rf_v2){left, a->y + 10}, panel->unit);
    for (size_t k = 0; k < classes; k++) {
        char *name = rf_class_name(&panel->scale, k);
        rf_draw_legend(a->cairo, &(rf_v2){left, a->y + 10 + pitch * (double)(classes - k)}, RF_MARK_SQUARE,
                       rf_class_colour(k, classes), name);
        free(name);
    }
}

void rf_draw_key(const rf_axes *a, const rf_map_panel *panel) {
    if (panel->scale.edges) draw_classes(a, panel);
    else if (!panel->names) rf_draw_colour_bar(a, &panel->scale, panel->unit);
    double pitch = fmin(RF_LEGEND, a->height / (double)listed_in(panel));
    for (size_t k = 0; k < listed_in(panel); k++)
        rf_draw_legend(a->cairo, &(rf_v2){a->x + a->width + 8, a->y + 10 + pitch * (double)k}, RF_MARK_SQUARE,
                       rf_colour_of(&panel->scale, (double)k), panel->names[k]);
    if (!panel->names || listed_in(panel)) return;
    static const char *const lines[] = {"Each area has", "the colour of", "its sector."};
    for (size_t k = 0; k < RF_COUNT(lines); k++)
        rf_draw_label(a->cairo, (rf_v2){a->x + a->width + 8, a->y + 10 + 18 * (double)k}, lines[k]);
}

static void draw_panel(const rf_axes *a, const backdrop *b, const rf_map_panel *panel) {
    const rf_coverage *map = b->map;
    rf_axes_clip(a);
    if (map->grid.nx) draw_grid(a, b, panel);
    else rf_draw_roofs(a, map->scene, rf_coverage_point(map, 0).z);
    rf_draw_section(a, &b->walls);
    for (size_t i = 0; i < map->spot.n; i++)
        rf_draw_mark(a->cairo, rf_axes_place(a, map->spot.at[i].at.x, map->spot.at[i].at.y), RF_MARK_DOT,
                     colour_of(map, panel, i), map->spot.n > 500 ? 2.5 : 5);
    const rf_coverage *senders = panel->senders ? panel->senders : map;
    uint32_t *colours = rf_server_colours(senders);
    rf_draw_servers(a, senders, colours);
    free(colours);
    cairo_reset_clip(a->cairo);
    rf_draw_frame(a, panel->title, "x (m)", "y (m)");
    rf_draw_key(a, panel);
}

rf_plan_lines rf_walls_of_layer(const rf_coverage *map) {
    return rf_wall_section(map->scene, map->grid.nx && map->z ? map->z[0] : rf_coverage_point(map, 0).z,
                           &map->grid, map->z);
}

static rf_rectangle range_of(const rf_coverage *map) {
    const rf_grid *g = &map->grid;
    if (g->nx) return (rf_rectangle){{g->x, g->y}, {g->x + g->nx * g->step, g->y + g->ny * g->step}};
    rf_box box = rf_box_empty();
    for (size_t i = 0; i < map->spot.n; i++) rf_box_grow(&box, map->spot.at[i].at);
    for (size_t i = 0; i < map->server.n; i++) rf_box_grow(&box, map->server.at[i].key.at);
    return rf_plan_around(box);
}

bool rf_plot_map(const rf_coverage *map, const rf_map_panels *all, char *const *layer_name, const char *path,
                 rf_error *err) {
    const rf_map_panel *panels = all->at;
    const size_t layers = rf_grid_layers(&map->grid), count = all->n * layers, many = 6;
    rf_rectangle range = range_of(map);
    double across = range.high.x - range.low.x, down = range.high.y - range.low.y,
           cells = RF_MAX(map->grid.nx, map->grid.ny),
           least = count > many                                ? 420
                   : count > 1 && map->server.n <= MOST_LISTED ? 560
                                                               : 800;
    /* A whole number of pixels to a cell, where that gives a handy size. */
    double longest =
        cells > 0 ? fmin(count > many ? 16000 / sqrt((double)count) / 4 : 2000, cells * ceil(least / cells))
                  : least;
    rf_axes a = {.width = fmax(200, round(longest * fmin(1, across / down))),
                 .height = fmax(120, round(longest * fmin(1, down / across))),
                 .range = range};
    const size_t columns = layers > 1 && all->n > 1 ? all->n
                           : count > 4              ? (size_t)ceil(sqrt((double)count))
                                                    : RF_MIN(count, 2u),
                 rows = (count + columns - 1) / columns;
    double key = 0;
    for (size_t i = 0; i < all->n; i++) key = fmax(key, rf_key_width(&panels[i]));
    double width = RF_LEFT + fmax(a.width, 420) + key, height = RF_ABOVE + a.height + RF_BELOW;
    a.cairo = rf_figure_new(width * (double)columns, height * (double)rows + RF_LEGEND);
    bool misses = false;
    for (size_t layer = 0, i = 0; layer < layers; layer++) {
        const rf_coverage one = rf_coverage_layer(map, layer);
        const backdrop b = {&one, rf_walls_of_layer(&one), rf_hill_shade(&one)};
        for (size_t k = 0; k < all->n; k++, i++) {
            const size_t row = i / columns;
            rf_map_panel panel = panels[k];
            panel.value += layer * one.cell.n;
            if (layers > 1)
                snprintf(panel.title, sizeof panel.title, "%.90s, %.20s", panels[k].title, layer_name[layer]);
            a.x = width * (double)(i % columns) + RF_LEFT;
            a.y = height * (double)row + RF_ABOVE;
            draw_panel(&a, &b, &panel);
            misses |= panel.misses;
        }
        free(b.walls.at);
        free(b.shade);
    }
    rf_v2 at = {RF_LEFT, height * (double)rows + 10};
    rf_draw_legend(a.cairo, &at, RF_MARK_TRIANGLE, RF_MARKER, "transmitter");
    rf_draw_legend(a.cairo, &at, RF_MARK_SQUARE, RF_INDOORS, "indoors");
    rf_draw_legend(a.cairo, &at, RF_MARK_SQUARE, RF_NO_SIGNAL, "no signal");
    if (map->grid.on_floors) rf_draw_legend(a.cairo, &at, RF_MARK_SQUARE, NO_FLOOR, "no floor");
    if (misses) rf_draw_legend(a.cairo, &at, RF_MARK_SQUARE, RF_MISSED, "signal in the truth only");
    return rf_figure_save(a.cairo, path, err);
}

/* One of the 216 colours that every 256-colour terminal has. */
static unsigned terminal_colour(uint32_t colour) {
    unsigned index = 0;
    for (int shift = 16; shift >= 0; shift -= 8) {
        unsigned level = colour >> shift & 255;
        index = 6 * index + (level < 48 ? 0 : level < 115 ? 1 : (level - 35) / 40);
    }
    return 16 + index;
}

void rf_preview_map(const rf_coverage *map, const rf_map_panel *panel, size_t columns, rf_bytes *out) {
    if (!map->grid.nx) return;
    /* A character shows two pixels, one above the other. */
    double scale = fmin((double)columns / map->grid.nx, 56.0 / map->grid.ny);
    size_t width = (size_t)fmax(1, scale * map->grid.nx),
           height = 2 * (size_t)fmax(1, scale * map->grid.ny / 2);
    for (size_t y = 0; y < height; y += 2) {
        for (size_t x = 0; x < width; x++)
            rf_bytes_printf(out, "\033[38;5;%u;48;5;%um\xe2\x96\x80",
                            terminal_colour(sample(map, panel, x, width, y, height)),
                            terminal_colour(sample(map, panel, x, width, y + 1, height)));
        rf_bytes_printf(out, "\033[0m\n");
    }
    rf_bytes_printf(out, "%g ", panel->scale.low);
    for (int k = 0; k < 24; k++)
        rf_bytes_printf(
            out, "\033[48;5;%um ",
            terminal_colour(rf_colour_of(
                &panel->scale, panel->scale.low + (panel->scale.high - panel->scale.low) * k / 23)));
    rf_bytes_printf(out, "\033[0m %g %s; grey is indoors, white has no signal\n", panel->scale.high,
                    panel->unit);
}
