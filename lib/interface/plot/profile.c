#include "interface/plot/profile.h"

#include "interface/plot/figure.h"

enum { WIDTH = 1000, HEIGHT = 380, LINE = 24 };
enum {
    GROUND = 0xc9b48f,
    EARTH = 0x8f7b57,
    BUILDING = 0x8d939c,
    TREES = 0x5da55a,
    ZONE = 0xcfe3f7,
    RAY = 0x1f6fb4
};

static rf_rectangle range_of(const rf_link_profile *profile) {
    double low = INFINITY, high = -INFINITY;
    for (const rf_profile_point *p = profile->point; p < profile->point + RF_PROFILE_POINTS; p++) {
        low = fmin(low, fmin(p->ground - p->bulge, p->ray - p->zone));
        high = fmax(fmax(high, p->ray + p->zone), fmax(fmax(p->ground, p->roof), p->foliage[1]));
    }
    const double length = fmax(profile->point[RF_PROFILE_POINTS - 1].run, 1),
                 room = 0.08 * (high - low) + 0.5;
    return (rf_rectangle){{-0.015 * length, low - room}, {1.015 * length, high + room}};
}

static rf_v2 extent_of(const rf_profile_point *p, uint32_t layer, double bottom, double lowest) {
    if (layer == ZONE) return (rf_v2){p->ray - p->zone, p->ray + p->zone};
    if (layer == TREES) return (rf_v2){p->foliage[0], p->foliage[1]};
    if (layer == EARTH) return (rf_v2){bottom, isnan(p->ground) ? NAN : lowest + p->bulge};
    return (rf_v2){bottom, layer == BUILDING ? p->roof : p->ground};
}

/* Each stretch that has the layer is one shape. */
static void fill_layer(const rf_axes *a, const rf_link_profile *profile, uint32_t layer, double lowest) {
    const rf_profile_point *point = profile->point;
    rf_use_colour(a->cairo, layer);
    for (size_t first = 0, end = 0; first < RF_PROFILE_POINTS; first = ++end) {
        while (end < RF_PROFILE_POINTS && !isnan(extent_of(&point[end], layer, 0, lowest).y)) end++;
        for (size_t k = 0; k < 2 * (end - first); k++) {
            const bool is_top = first + k < end;
            const rf_profile_point *p = &point[is_top ? first + k : 2 * end - first - k - 1];
            const rf_v2 extent = extent_of(p, layer, a->range.low.y, lowest),
                        at = rf_axes_place(a, p->run, is_top ? extent.y : extent.x);
            cairo_line_to(a->cairo, at.x, at.y);
        }
        cairo_close_path(a->cairo);
        cairo_fill_preserve(a->cairo);
        cairo_stroke(a->cairo);
    }
}

static void draw_line(const rf_axes *a, rf_v2 from, rf_v2 to, uint32_t colour) {
    from = rf_axes_place(a, from.x, from.y);
    to = rf_axes_place(a, to.x, to.y);
    rf_use_colour(a->cairo, colour);
    cairo_move_to(a->cairo, from.x, from.y);
    cairo_line_to(a->cairo, to.x, to.y);
    cairo_stroke(a->cairo);
}

static void draw_link(const rf_axes *a, const rf_link_profile *profile) {
    const rf_profile_point *end[2] = {profile->point, &profile->point[RF_PROFILE_POINTS - 1]},
                           *tightest = &profile->point[profile->tightest];
    rf_use_colour(a->cairo, RAY);
    for (int side = -1; side <= 1; side += 2) {
        for (const rf_profile_point *p = end[0]; p <= end[1]; p++) {
            const rf_v2 at = rf_axes_place(a, p->run, p->ray + side * p->zone);
            cairo_line_to(a->cairo, at.x, at.y);
        }
        cairo_stroke(a->cairo);
    }
    cairo_set_line_width(a->cairo, 2);
    draw_line(a, (rf_v2){0, end[0]->ray}, (rf_v2){end[1]->run, end[1]->ray}, RAY);
    if (isfinite(profile->clearance))
        draw_line(a, (rf_v2){tightest->run, tightest->ray},
                  (rf_v2){tightest->run, tightest->ray - profile->clearance}, RF_MARKER);
    for (int k = 0; k < 2; k++) {
        cairo_set_line_width(a->cairo, 2);
        if (!isnan(end[k]->ground))
            draw_line(a, (rf_v2){end[k]->run, end[k]->ground}, (rf_v2){end[k]->run, end[k]->ray}, RF_INK);
        rf_draw_mark(a->cairo, rf_axes_place(a, end[k]->run, end[k]->ray), k ? RF_MARK_DOT : RF_MARK_TRIANGLE,
                     RF_MARKER, 6);
    }
}

static void write_figures(cairo_t *cairo, const rf_link_profile *profile, double total, rf_v2 at) {
    const rf_profile_point *tightest = &profile->point[profile->tightest];
    rf_bytes text = {0};
    if (isfinite(profile->clearance))
        rf_bytes_printf(&text, "%s %.1f m at %.0f m, which is %.2f of the first Fresnel zone's radius",
                        profile->clearance < 0 ? "Blocked by" : "Clear by", fabs(profile->clearance),
                        tightest->run, fabs(profile->clearance) / tightest->zone);
    else rf_bytes_printf(&text, "Nothing lies under the link");
    rf_draw_label(cairo, at, text.at);
    text.n = 0;
    double sum = 0;
    for (int k = 0; k < RF_PROFILE_LOSSES; k++) {
        sum += profile->loss[k];
        rf_bytes_printf(&text, "%s%s %.1f", k ? " + " : "In this plane: ", rf_profile_loss_names[k],
                        profile->loss[k]);
    }
    rf_bytes_printf(&text, " = %.1f dB", sum);
    rf_draw_label(cairo, (rf_v2){at.x, at.y + LINE}, text.at);
    text.n = 0;
    rf_bytes_printf(&text,
                    isfinite(total) ? "With all of its paths and its antennas: %.1f dB"
                                    : "The search found no path",
                    total);
    rf_draw_label(cairo, (rf_v2){at.x, at.y + 2 * LINE}, text.at);
    free(text.at);
}

bool rf_plot_profile(const rf_environment *environment, rf_v3 tx, rf_v3 rx, double total, rf_bytes *png,
                     rf_error *err) {
    static const struct {
        uint32_t colour;
        const char *name;
    } layers[] = {{ZONE, "first Fresnel zone"},
                  {TREES, "trees"},
                  {BUILDING, "buildings"},
                  {GROUND, "ground"},
                  {EARTH, "the Earth's bulge"}};
    rf_link_profile *profile = rf_profile_of(environment, tx, rx);
    cairo_t *cairo =
        rf_figure_new(RF_LEFT + WIDTH + RF_LEGEND, RF_ABOVE + HEIGHT + RF_BELOW + RF_LEGEND + 3 * LINE + 8);
    const rf_axes a = {cairo, RF_LEFT, RF_ABOVE, WIDTH, HEIGHT, range_of(profile)};
    double lowest = INFINITY;
    for (size_t i = 0; i < RF_PROFILE_POINTS; i++)
        lowest = fmin(lowest, profile->point[i].ground - profile->point[i].bulge);
    rf_v2 legend = {RF_LEFT, RF_ABOVE + HEIGHT + RF_BELOW + 6};
    for (size_t k = 0; k < RF_COUNT(layers) - !environment->curved; k++) {
        rf_draw_legend(cairo, &legend, RF_MARK_SQUARE, layers[k].colour, layers[k].name);
        rf_axes_clip(&a);
        fill_layer(&a, profile, layers[k].colour, lowest);
        cairo_reset_clip(cairo);
    }
    draw_link(&a, profile);
    char *title = rf_format("From the transmitter to the receiver, at %g GHz", environment->frequency / 1e9);
    rf_draw_frame(&a, title, "distance (m)", "height (m)");
    write_figures(cairo, profile, total, (rf_v2){RF_LEFT, legend.y + RF_LEGEND});
    free(title);
    free(profile);
    return rf_figure_encode(cairo, png, err);
}
