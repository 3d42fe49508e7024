#include "interface/plot/figure.h"

#include "core/file.h"

cairo_t *rf_figure_new(double width, double height) {
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)ceil(width), (int)ceil(height));
    cairo_t *cairo = cairo_create(surface);
    cairo_surface_destroy(surface);
    rf_use_colour(cairo, RF_PAPER);
    cairo_paint(cairo);
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_options(cairo, options);
    cairo_font_options_destroy(options);
    cairo_select_font_face(cairo, "sans-serif", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cairo, 14);
    return cairo;
}

static cairo_status_t append(void *closure, const unsigned char *data, unsigned int length) {
    RF_APPEND(*(rf_bytes *)closure, data, (size_t)length);
    return CAIRO_STATUS_SUCCESS;
}

bool rf_figure_encode(cairo_t *cairo, rf_bytes *png, rf_error *err) {
    cairo_status_t status = cairo_status(cairo);
    if (!status) status = cairo_surface_write_to_png_stream(cairo_get_target(cairo), append, png);
    cairo_destroy(cairo);
    if (status) free(png->at);
    if (status) *png = (rf_bytes){0};
    return !status || rf_fail(err, "cannot draw: %s", cairo_status_to_string(status));
}

bool rf_figure_save(cairo_t *cairo, const char *path, rf_error *err) {
    rf_bytes png = {0};
    bool ok = (rf_figure_encode(cairo, &png, err) || rf_fail_in(err, "%s", path)) &&
              rf_write_file(path, png.at, png.n, err);
    free(png.at);
    return ok;
}

void rf_use_colour(cairo_t *cairo, uint32_t colour) {
    cairo_set_source_rgb(cairo, (colour >> 16) / 255.0, (colour >> 8 & 255) / 255.0, (colour & 255) / 255.0);
}

rf_v2 rf_axes_place(const rf_axes *a, double x, double y) {
    double across = (x - a->range.low.x) / (a->range.high.x - a->range.low.x),
           down = (a->range.high.y - y) / (a->range.high.y - a->range.low.y);
    /* cairo's fixed-point coordinates wrap at 2^23. */
    return (rf_v2){fmax(-4e6, fmin(a->x + a->width * across, 4e6)),
                   fmax(-4e6, fmin(a->y + a->height * down, 4e6))};
}

void rf_axes_clip(const rf_axes *a) {
    cairo_rectangle(a->cairo, a->x, a->y, a->width, a->height);
    cairo_clip(a->cairo);
}

/* `anchor` is 0 for text that starts at the place, and 1 for text that ends there. */
static double write_text(cairo_t *cairo, rf_v2 at, double anchor, bool upright, const char *text) {
    cairo_text_extents_t size;
    cairo_text_extents(cairo, text, &size);
    cairo_save(cairo);
    cairo_translate(cairo, round(at.x), round(at.y));
    if (!upright) cairo_rotate(cairo, -RF_PI / 2);
    cairo_move_to(cairo, -round(anchor * size.x_advance), 5);
    rf_use_colour(cairo, RF_INK);
    cairo_show_text(cairo, text);
    cairo_new_path(cairo);
    cairo_restore(cairo);
    return size.x_advance;
}

double rf_draw_label(cairo_t *cairo, rf_v2 at, const char *text) {
    return write_text(cairo, at, 0, true, text);
}

typedef enum { BELOW, LEFT, RIGHT } side;

static void draw_ticks(const rf_axes *a, side where, double least_step) {
    double low = where == BELOW ? a->range.low.x : a->range.low.y,
           high = where == BELOW ? a->range.high.x : a->range.high.y;
    double wanted = fmax(least_step, (high - low) * (where == BELOW ? 75 / a->width : 42 / a->height)),
           step = pow(10, floor(log10(wanted)));
    for (int k = 0; step < wanted; k++) step *= k == 1 ? 2.5 : 2;
    for (int k = 0; k < 100; k++) {
        double value = (ceil(low / step - 1e-9) + k) * step;
        if (!(value <= high + 1e-9 * step)) break;
        char text[40];
        snprintf(text, sizeof text, "%.10g", value + 0.0);
        rf_v2 at = rf_axes_place(a,
                                 where == BELOW  ? value
                                 : where == LEFT ? a->range.low.x
                                                 : a->range.high.x,
                                 where == BELOW ? a->range.low.y : value);
        rf_v2 out = {where == BELOW ? 0 : where == LEFT ? -1 : 1, where == BELOW};
        cairo_move_to(a->cairo, floor(at.x) + 0.5, floor(at.y) + 0.5);
        cairo_rel_line_to(a->cairo, 5 * out.x, 5 * out.y);
        cairo_stroke(a->cairo);
        write_text(a->cairo, (rf_v2){at.x + 9 * out.x, at.y + 16 * out.y}, (1 - out.x) / 2, true, text);
    }
}

static void draw_border(const rf_axes *a) {
    rf_use_colour(a->cairo, RF_INK);
    cairo_set_line_width(a->cairo, 1);
    cairo_rectangle(a->cairo, a->x - 0.5, a->y - 0.5, a->width + 1, a->height + 1);
    cairo_stroke(a->cairo);
}

void rf_draw_frame(const rf_axes *a, const char *title, const char *x_label, const char *y_label) {
    draw_border(a);
    draw_ticks(a, BELOW, 0);
    draw_ticks(a, LEFT, 0);
    bool long_numbers = fmax(fabs(a->range.low.y), fabs(a->range.high.y)) >= 1e4;
    write_text(a->cairo, (rf_v2){a->x + a->width / 2, a->y + a->height + 38}, 0.5, true, x_label);
    write_text(a->cairo, (rf_v2){a->x - (long_numbers ? 85 : 62), a->y + a->height / 2}, 0.5, false, y_label);
    write_text(a->cairo, (rf_v2){a->x, a->y - 17}, 0, true, title);
}

void rf_draw_colour_bar(const rf_axes *a, const rf_colour_scale *scale, const char *label) {
    rf_axes bar = {a->cairo, a->x + a->width + 18, a->y, 18, a->height, {{0, scale->low}, {1, scale->high}}};
    for (int row = 0; row < (int)bar.height; row++) {
        rf_use_colour(a->cairo, rf_colour_of(scale, scale->high - (row + 0.5) / bar.height *
                                                                      (scale->high - scale->low)));
        cairo_rectangle(a->cairo, bar.x, bar.y + row, bar.width, 1);
        cairo_fill(a->cairo);
    }
    draw_border(&bar);
    draw_ticks(&bar, RIGHT, scale->palette == RF_CATEGORIES);
    write_text(a->cairo, (rf_v2){bar.x + 80, bar.y + bar.height / 2}, 0.5, false, label);
}

void rf_draw_mark(cairo_t *cairo, rf_v2 at, rf_mark mark, uint32_t colour, double radius) {
    if (mark == RF_MARK_SQUARE) cairo_rectangle(cairo, at.x - radius, at.y - radius, 2 * radius, 2 * radius);
    if (mark == RF_MARK_DOT) cairo_arc(cairo, at.x, at.y, radius, 0, 2 * RF_PI);
    for (int k = 0; mark == RF_MARK_TRIANGLE && k < 3; k++)
        cairo_line_to(cairo, at.x + 1.3 * radius * sin(k * 2 * RF_PI / 3),
                      at.y - 1.3 * radius * cos(k * 2 * RF_PI / 3));
    cairo_close_path(cairo);
    rf_use_colour(cairo, colour);
    cairo_fill_preserve(cairo);
    rf_use_colour(cairo, RF_INK);
    cairo_set_line_width(cairo, radius < 4 ? 0.3 : 1);
    cairo_stroke(cairo);
}

void rf_draw_legend(cairo_t *cairo, rf_v2 *at, rf_mark mark, uint32_t colour, const char *text) {
    rf_draw_mark(cairo, (rf_v2){at->x + 7, at->y}, mark, colour, 6.5);
    at->x += 42 + rf_draw_label(cairo, (rf_v2){at->x + 22, at->y}, text);
}
