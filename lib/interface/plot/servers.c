#include "interface/plot/servers.h"
#include "core/table.h"
#include "core/text.h"
#include "scene/geom/query.h"
#include "scene/model/roles.h"

#define MOST_MARKED 600  /* transmitters; more would hide the map */
#define LONGEST_LABEL 20 /* characters */
/* Pixels. */
#define MAST_RADIUS 4.0
#define SECTOR_RADIUS 17.0
#define LABEL_HEIGHT 14.0
#define LABEL_FONT 11.0
#define SECTOR_HALF_ANGLE (24 * RF_DEGREE)

/* Sectors of a mast often differ in their last letter or digit, so that moves the hue round by over a third.
 */
static uint32_t colour_of_name(const char *name) {
    const double far_round = 0.36;
    char *stem = rf_strndup(name, strlen(name) - 1);
    const rf_name key = rf_name_of(stem);
    free(stem);
    const size_t last = (unsigned char)name[strlen(name) - 1];
    return rf_hue_colour((double)key.hash[0] / 0x1p64 + far_round * (double)last, key.hash[1] % 3 + last);
}

uint32_t *rf_server_colours(const rf_coverage *map) {
    uint32_t *colours = rf_alloc(map->server.n, sizeof *colours);
    for (size_t i = 0; i < map->server.n; i++) {
        const rf_server *server = &map->server.at[i];
        const bool is_number = !server->name || !server->name[strspn(server->name, "0123456789")];
        colours[i] = is_number ? rf_category_colour(server->name ? strtoul(server->name, NULL, 10)
                                                                 : server->key.number)
                               : colour_of_name(server->name);
    }
    return colours;
}

char *rf_server_label(const rf_coverage *map, size_t server) {
    const char *name = map->server.at[server].name;
    if (!name) return rf_format("%zu", server);
    char *valid = rf_utf8_copy(name, strlen(name));
    size_t length = 0;
    for (int characters = 0; valid[length] && characters < LONGEST_LABEL; characters++) {
        if ((unsigned char)valid[length] < ' ') valid[length] = ' ';
        do length++;
        while ((valid[length] & 0xc0) == 0x80); /* the rest of a character in UTF-8 */
    }
    char *label = rf_format("%.*s%s", (int)length, valid, valid[length] ? "\xe2\x80\xa6" : "");
    free(valid);
    return label;
}

typedef RF_VEC(rf_rectangle) rectangles;

static bool is_free(const rf_axes *a, const rectangles *taken, rf_rectangle box) {
    if (box.low.x < a->x || box.low.y < a->y || box.high.x > a->x + a->width || box.high.y > a->y + a->height)
        return false;
    RF_EACH(const rf_rectangle, other, *taken)
        if (box.low.x < other->high.x && other->low.x < box.high.x && box.low.y < other->high.y &&
            other->low.y < box.high.y)
            return false;
    return true;
}

/* Tries places round the mast, ever farther from the way that the antenna points. */
static void draw_name(const rf_axes *a, rf_v2 mast, double angle, double radius, const char *text,
                      rectangles *taken) {
    static const double turns[] = {0, 25, -25, 50, -50, 90, -90, 135, -135, 180}; /* degrees */
    const double sector_turns = 5, padding = 2;
    cairo_text_extents_t size;
    cairo_text_extents(a->cairo, text, &size);
    rf_v2 half = {size.x_advance / 2 + padding, LABEL_HEIGHT / 2};
    for (size_t k = 0; k < (radius < SECTOR_RADIUS ? RF_COUNT(turns) : (size_t)sector_turns); k++) {
        rf_v2 out = {cos(angle + turns[k] * RF_DEGREE), sin(angle + turns[k] * RF_DEGREE)};
        double reach =
            fmin((radius + half.x + padding) / fabs(out.x), (radius + half.y + padding) / fabs(out.y));
        rf_v2 middle = {mast.x + reach * out.x, mast.y + reach * out.y};
        rf_rectangle box = {{middle.x - half.x, middle.y - half.y}, {middle.x + half.x, middle.y + half.y}};
        if (!is_free(a, taken, box)) continue;
        RF_PUSH(*taken, box);
        cairo_set_source_rgba(a->cairo, 1, 1, 1, 0.8);
        cairo_rectangle(a->cairo, box.low.x, box.low.y, 2 * half.x, 2 * half.y);
        cairo_fill(a->cairo);
        rf_draw_label(a->cairo, (rf_v2){box.low.x + padding, middle.y - 1}, text);
        return;
    }
}

static void draw_sector(cairo_t *cairo, rf_v2 mast, double angle, uint32_t colour) {
    cairo_move_to(cairo, mast.x, mast.y);
    cairo_arc(cairo, mast.x, mast.y, SECTOR_RADIUS, angle - SECTOR_HALF_ANGLE, angle + SECTOR_HALF_ANGLE);
    cairo_close_path(cairo);
    rf_use_colour(cairo, RF_PAPER);
    cairo_set_line_width(cairo, 3);
    cairo_stroke_preserve(cairo);
    rf_use_colour(cairo, colour);
    cairo_fill_preserve(cairo);
    rf_use_colour(cairo, RF_INK);
    cairo_set_line_width(cairo, 1);
    cairo_stroke(cairo);
}

/* On the picture, where y runs down. */
typedef struct {
    rf_v2 at;
    double angle, radius;
} symbol;

static symbol symbol_of(const rf_axes *a, const rf_server *server) {
    rf_v2 heading = rf_server_heading(server);
    bool aims = heading.x != 0 || heading.y != 0;
    return (symbol){rf_axes_place(a, server->key.at.x, server->key.at.y), atan2(-heading.y, heading.x),
                    aims ? SECTOR_RADIUS : 2 * MAST_RADIUS};
}

/* Whether it is indoors, with a floor or a ceiling between it and the map. */
static bool is_on_another_floor(const rf_coverage *map, const rf_server *server) {
    const rf_v3 at = server->key.at;
    size_t cell;
    if (!map->grid.nx || !rf_grid_cell_at(&map->grid, (rf_v2){at.x, at.y}, &cell) ||
        !rf_scene_is_indoors(map->scene, at, NULL))
        return false;
    return map->cell.at[cell].is_absent ||
           rf_is_hidden(rf_scene_mesh(map->scene), at, rf_vec(at.x, at.y, rf_coverage_point(map, cell).z));
}

void rf_draw_servers(const rf_axes *a, const rf_coverage *map, const uint32_t *colours) {
    if (map->server.n > MOST_MARKED) return;
    rectangles taken = {0};
    for (size_t i = 0; i < map->server.n; i++) {
        symbol s = symbol_of(a, &map->server.at[i]);
        if (!(map->server.at[i].power > 0) || is_on_another_floor(map, &map->server.at[i])) continue;
        if (s.radius == SECTOR_RADIUS) draw_sector(a->cairo, s.at, s.angle, colours[i]);
        RF_PUSH(taken, (rf_rectangle){{s.at.x - s.radius, s.at.y - s.radius},
                                      {s.at.x + s.radius, s.at.y + s.radius}});
    }
    cairo_save(a->cairo);
    cairo_set_font_size(a->cairo, LABEL_FONT);
    for (size_t i = 0; i < map->server.n; i++) {
        symbol s = symbol_of(a, &map->server.at[i]);
        if (!(map->server.at[i].power > 0)) continue;
        if (is_on_another_floor(map, &map->server.at[i])) {
            rf_draw_mark(a->cairo, s.at, RF_MARK_TRIANGLE, RF_PAPER, MAST_RADIUS);
            continue;
        }
        rf_draw_mark(a->cairo, s.at, RF_MARK_TRIANGLE, RF_MARKER,
                     s.radius == SECTOR_RADIUS ? MAST_RADIUS : 7);
        char *label = rf_server_label(map, i);
        if (map->server.n > 1 || map->server.at[i].name) draw_name(a, s.at, s.angle, s.radius, label, &taken);
        free(label);
    }
    cairo_restore(a->cairo);
    free(taken.at);
}
