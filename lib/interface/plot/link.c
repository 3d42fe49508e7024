#include "interface/plot/link.h"

#include "core/quantile.h"
#include "interface/plot/figure.h"

#define WIDTH 820
#define PROFILE 260
#define DEPTH_DB 120 /* weaker taps sit on the floor of the profile */

#define LEAST_FRAMED 0.01f /* of the strongest field; a fainter path may leave the picture */
#define MOST_DRAWN 60      /* the plan shows only so many of the strongest paths */

static bool has_kinds(const rf_link_view *link) {
    for (size_t i = 0; i < link->count; i++)
        if (rf_path_count(&link->path[i], RF_REFLECTION) < link->path[i].order) return true;
    return false;
}

static int group_of(const rf_path *path, bool by_kind) {
    return by_kind ? (int)rf_path_main_kind(path) : path->order;
}

static uint32_t colour_of_group(int group) {
    return rf_category_colour((size_t)group);
}

/* The gain of the weakest path that the plan shows. */
static float least_drawn(const rf_link_view *link) {
    if (link->count <= MOST_DRAWN || !has_kinds(link)) return 0;
    float *size = rf_alloc(link->count, sizeof *size);
    for (size_t i = 0; i < link->count; i++) size[i] = (float)cabs(link->tap[i].gain);
    double least;
    rf_quantiles(size, link->count, (const double[]){1 - (MOST_DRAWN - 1.5) / (double)(link->count - 1)}, 1,
                 &least);
    free(size);
    return (float)least;
}

static void draw_path(const rf_axes *a, const rf_path *path, bool by_kind) {
    for (int k = -1; k <= path->order; k++) {
        rf_v2 at = rf_axes_place(a, rf_path_point(path, k).x, rf_path_point(path, k).y);
        (k < 0 ? cairo_move_to : cairo_line_to)(a->cairo, at.x, at.y);
    }
    rf_use_colour(a->cairo, colour_of_group(group_of(path, by_kind)));
    cairo_set_line_join(a->cairo, CAIRO_LINE_JOIN_ROUND);
    cairo_set_line_width(a->cairo, by_kind ? 1.3 : fmin(1.2 + 1.3 * path->order, 6));
    cairo_stroke(a->cairo);
    for (int k = 0; by_kind && k < path->order; k++)
        rf_draw_mark(a->cairo, rf_axes_place(a, path->point[k].x, path->point[k].y), RF_MARK_DOT,
                     colour_of_group(path->kind[k]), 3);
}

static void draw_paths(const rf_axes *a, const rf_link_view *link, float least) {
    bool by_kind = has_kinds(link);
    rf_axes_clip(a);
    rf_draw_roofs(a, link->scene, fmin(link->tx.z, link->rx.z));
    rf_draw_walls(a, link->scene, fmin(link->tx.z, link->rx.z));
    /* A bounce off the ground does not show in plan, so lower orders are drawn narrower and on top. */
    for (int order = RF_MAX_POINTS; order >= 0; order--)
        for (size_t i = 0; i < link->count; i++)
            if (link->path[i].order == order && (float)cabs(link->tap[i].gain) >= least)
                draw_path(a, &link->path[i], by_kind);
    rf_draw_mark(a->cairo, rf_axes_place(a, link->tx.x, link->tx.y), RF_MARK_TRIANGLE, RF_MARKER, 7);
    rf_draw_mark(a->cairo, rf_axes_place(a, link->rx.x, link->rx.y), RF_MARK_DOT, RF_PAPER, 6);
    cairo_reset_clip(a->cairo);
}

static void draw_profile(rf_axes *a, const rf_link_view *link) {
    size_t count = link->count;
    const rf_tap *taps = link->tap;
    bool by_kind = has_kinds(link);
    rf_box box = count ? rf_box_empty() : (rf_box){{0, -150, 0}, {100, -50, 0}};
    for (size_t i = 0; i < count; i++)
        rf_box_grow(&box, rf_vec(1e9 * taps[i].delay, fmax(-400, rf_decibels(rf_power_of(taps[i].gain))), 0));
    double margin = fmax(0.05 * (box.high.x - box.low.x), 1),
           floor = fmax(box.low.y, box.high.y - DEPTH_DB) - 10;
    a->range = (rf_rectangle){{box.low.x - margin, floor}, {box.high.x + margin, box.high.y + 6}};
    for (size_t i = count; i--;) {
        rf_v2 top =
            rf_axes_place(a, 1e9 * taps[i].delay, fmax(floor, rf_decibels(rf_power_of(taps[i].gain))));
        rf_use_colour(a->cairo, colour_of_group(group_of(&link->path[i], by_kind)));
        cairo_set_line_width(a->cairo, 1.5);
        cairo_move_to(a->cairo, top.x, a->y + a->height);
        cairo_line_to(a->cairo, top.x, top.y);
        cairo_stroke(a->cairo);
        rf_draw_mark(a->cairo, top, RF_MARK_DOT, colour_of_group(group_of(&link->path[i], by_kind)), 3.9);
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

static void draw_legend(cairo_t *cairo, const rf_link_view *link, double y) {
    static const char *const kinds[] = RF_MAIN_KIND_NAMES;
    bool by_kind = has_kinds(link);
    unsigned used = 0;
    for (const rf_path *path = link->path; path < link->path + link->count; path++) {
        used |= 1u << group_of(path, by_kind);
        for (int k = 0; by_kind && k < path->order; k++) used |= 1u << path->kind[k];
    }
    rf_v2 at = {RF_LEFT, y};
    rf_draw_legend(cairo, &at, RF_MARK_TRIANGLE, RF_MARKER, "TX");
    rf_draw_legend(cairo, &at, RF_MARK_DOT, RF_PAPER, "RX");
    at.x += 10 + rf_draw_label(cairo, at, used && !by_kind ? "order:" : "");
    for (int group = 0; used >> group; group++) {
        char number[16];
        snprintf(number, sizeof number, "%d", group);
        if (used >> group & 1)
            rf_draw_legend(cairo, &at, RF_MARK_SQUARE, colour_of_group(group),
                           by_kind ? kinds[group] : number);
    }
}

bool rf_plot_link(const rf_link_view *link, const char *path, rf_error *err) {
    float least = least_drawn(link);
    rf_box box = {link->tx, link->tx};
    rf_box_grow(&box, link->rx);
    for (size_t i = 0; has_kinds(link) && i < link->count; i++)
        least = fmaxf(least, LEAST_FRAMED * (float)cabs(link->tap[i].gain));
    for (size_t i = 0; i < link->count; i++)
        for (int k = 0; k < link->path[i].order && (float)cabs(link->tap[i].gain) >= least; k++)
            rf_box_grow(&box, link->path[i].point[k]);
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
    snprintf(title, sizeof title, "Link %llu at %g GHz: %zu path%s%s", (unsigned long long)link->number,
             link->frequency / 1e9, link->count, link->count == 1 ? "" : "s",
             least > 0 ? ", of which the strongest are drawn" : "");
    draw_paths(&plan, link, least);
    rf_draw_frame(&plan, title, "x (m)", "y (m)");
    draw_profile(&profile, link);
    draw_legend(plan.cairo, link, profile.y + PROFILE + RF_BELOW + 10);
    return rf_figure_save(plan.cairo, path, err);
}
