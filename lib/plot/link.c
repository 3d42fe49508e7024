#include "plot/link.h"

#include "plot/figure.h"

#define WIDTH 820
#define PROFILE 260
#define DEPTH_DB 120 /* weaker taps sit on the floor of the profile */

static uint32_t colour_of_order(int order) {
    return rf_colour_of(&(rf_colour_scale){RF_CATEGORIES, 0, 1}, order);
}

static void draw_paths(const rf_axes *a, const rf_batch *link) {
    rf_v3 tx = link->tx.at[0], rx = link->rx.at[0];
    rf_v2 start = rf_axes_place(a, tx.x, tx.y), end = rf_axes_place(a, rx.x, rx.y);
    rf_axes_clip(a);
    rf_draw_roofs(a, link->scene, fmin(tx.z, rx.z));
    rf_draw_walls(a, link->scene, fmin(tx.z, rx.z));
    /* A bounce off the ground does not show in plan, so lower orders are drawn narrower and on top. */
    for (int order = link->max_order; order >= 0; order--)
        for (rf_cursor at = {0}; at.path < link->order.n;) {
            rf_path path = rf_batch_next(link, &at);
            if (path.order != order) continue;
            cairo_move_to(a->cairo, start.x, start.y);
            for (int k = 0; k < order; k++) {
                rf_v2 bounce = rf_axes_place(a, path.point[k].x, path.point[k].y);
                cairo_line_to(a->cairo, bounce.x, bounce.y);
            }
            cairo_line_to(a->cairo, end.x, end.y);
            rf_use_colour(a->cairo, colour_of_order(order));
            cairo_set_line_join(a->cairo, CAIRO_LINE_JOIN_ROUND);
            cairo_set_line_width(a->cairo, fmin(1.2 + 1.3 * order, 6));
            cairo_stroke(a->cairo);
        }
    rf_draw_mark(a->cairo, start, RF_MARK_TRIANGLE, RF_MARKER, 7);
    rf_draw_mark(a->cairo, end, RF_MARK_DOT, RF_PAPER, 6);
    cairo_reset_clip(a->cairo);
}

static void draw_profile(rf_axes *a, const rf_batch *link, const rf_tap *taps) {
    size_t count = link->order.n;
    rf_box box = count ? rf_box_empty() : (rf_box){{0, -150, 0}, {100, -50, 0}};
    for (size_t i = 0; i < count; i++)
        rf_box_grow(&box, rf_vec(1e9 * taps[i].delay, fmax(-400, rf_decibels(rf_power_of(taps[i].gain))), 0));
    double margin = fmax(0.05 * (box.high.x - box.low.x), 1),
           floor = fmax(box.low.y, box.high.y - DEPTH_DB) - 10;
    a->range = (rf_rectangle){{box.low.x - margin, floor}, {box.high.x + margin, box.high.y + 6}};
    for (size_t i = count; i--;) {
        rf_v2 top =
            rf_axes_place(a, 1e9 * taps[i].delay, fmax(floor, rf_decibels(rf_power_of(taps[i].gain))));
        rf_use_colour(a->cairo, colour_of_order(link->order.at[i]));
        cairo_set_line_width(a->cairo, 1.5);
        cairo_move_to(a->cairo, top.x, a->y + a->height);
        cairo_line_to(a->cairo, top.x, top.y);
        cairo_stroke(a->cairo);
        rf_draw_mark(a->cairo, top, RF_MARK_DOT, colour_of_order(link->order.at[i]), 3.9);
    }
    rf_channel channel = rf_channel_of(taps, count);
    rf_bytes title = {0};
    rf_bytes_printf(&title, "Power delay profile: %s", isfinite(channel.path_loss) ? "" : "no signal");
    if (isfinite(channel.path_loss))
        rf_bytes_printf(&title, "path loss %.1f dB, RMS delay spread %.1f ns", channel.path_loss,
                        1e9 * channel.delay_spread);
    if (isfinite(channel.k_factor)) rf_bytes_printf(&title, ", K-factor %.1f dB", channel.k_factor);
    rf_draw_frame(a, title.at, "delay (ns)", "gain (dB)");
    free(title.at);
}

static void draw_legend(cairo_t *cairo, const rf_batch *link, double y) {
    rf_v2 at = {RF_LEFT, y};
    rf_draw_legend(cairo, &at, RF_MARK_TRIANGLE, RF_MARKER, "TX");
    rf_draw_legend(cairo, &at, RF_MARK_DOT, RF_PAPER, "RX");
    at.x += 10 + rf_draw_label(cairo, at, link->order.n ? "order:" : "");
    for (int order = 0; order <= link->max_order && link->order.n; order++) {
        char text[16];
        snprintf(text, sizeof text, "%d", order);
        if (memchr(link->order.at, order, link->order.n))
            rf_draw_legend(cairo, &at, RF_MARK_SQUARE, colour_of_order(order), text);
    }
}

bool rf_plot_link(const rf_batch *link, const rf_tap *taps, double frequency, const char *path,
                  rf_error *err) {
    rf_box box = {link->tx.at[0], link->tx.at[0]};
    rf_box_grow(&box, link->rx.at[0]);
    for (size_t i = 0; i < link->point.n; i++) rf_box_grow(&box, link->point.at[i]);
    rf_rectangle range = rf_plan_around(box);
    double shape = (range.high.y - range.low.y) / (range.high.x - range.low.x),
           widen = fmax(0, shape / 0.8 - 1) * (range.high.x - range.low.x) / 2;
    range.low.x -= widen;
    range.high.x += widen;
    rf_axes plan = {NULL, RF_LEFT, RF_ABOVE, WIDTH, round(WIDTH * fmin(shape, 0.8)), range};
    rf_axes profile = {
        .x = RF_LEFT, .y = plan.y + plan.height + RF_BELOW + RF_ABOVE, .width = WIDTH, .height = PROFILE};
    plan.cairo = profile.cairo =
        rf_figure_new(RF_LEFT + WIDTH + 40, profile.y + PROFILE + RF_BELOW + RF_LEGEND);
    char title[100];
    snprintf(title, sizeof title, "Link %llu at %g GHz: %zu path%s", (unsigned long long)link->link.at[0],
             frequency / 1e9, link->order.n, link->order.n == 1 ? "" : "s");
    draw_paths(&plan, link);
    rf_draw_frame(&plan, title, "x (m)", "y (m)");
    draw_profile(&profile, link, taps);
    draw_legend(plan.cairo, link, profile.y + PROFILE + RF_BELOW + 10);
    return rf_figure_save(plan.cairo, path, err);
}
