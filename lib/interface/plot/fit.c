#include "interface/plot/fit.h"

#include "core/quantile.h"
#include "interface/plot/audit.h"

#define SIDE 620
#define MARGIN_DB 6
#define BEFORE 0xb0b0b0
#define AFTER 0x1f6fb4
#define MANY 500

static void dot(cairo_t *cairo, rf_v2 at, uint32_t colour, double radius) {
    rf_use_colour(cairo, colour);
    cairo_new_sub_path(cairo);
    cairo_arc(cairo, at.x, at.y, radius, 0, 2 * RF_PI);
    cairo_fill(cairo);
}

static void draw_levels(rf_axes *a, const rf_drive_test *s, const rf_trial *trial, bool losses) {
    double sign = losses ? -1 : 1, low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < s->sample.n; i++) {
        low = fmin(low, sign * s->sample.at[i].measured - MARGIN_DB);
        high = fmax(high, sign * s->sample.at[i].measured + MARGIN_DB);
    }
    a->range = (rf_rectangle){{low, low}, {high, high}};
    rf_axes_clip(a);
    for (int after = 0; after < 2; after++)
        for (size_t i = 0; i < s->sample.n; i++) {
            double predicted = trial->held_out[after ? RF_TUNED : RF_UNTUNED][i];
            if (isfinite(predicted))
                dot(a->cairo, rf_axes_place(a, sign * predicted, sign * s->sample.at[i].measured),
                    after ? AFTER : BEFORE, s->sample.n > MANY ? 1.4 : 3);
        }
    rf_use_colour(a->cairo, RF_INK);
    cairo_set_line_width(a->cairo, 1);
    cairo_move_to(a->cairo, a->x, a->y + a->height);
    cairo_line_to(a->cairo, a->x + a->width, a->y);
    cairo_stroke(a->cairo);
    cairo_reset_clip(a->cairo);
    rf_draw_frame(a, "On blocks that the fit had not seen",
                  losses ? "predicted loss (dB)" : "predicted power (dBm)",
                  losses ? "measured loss (dB)" : "measured power (dBm)");
}

static void draw_residuals(rf_axes *a, const rf_drive_test *s, const rf_trial *trial, rf_scene *scene) {
    rf_box box = rf_box_empty();
    float *size = rf_alloc(s->sample.n, sizeof *size);
    for (size_t i = 0; i < s->sample.n; i++) {
        rf_box_grow(&box, s->sample.at[i].rx);
        rf_box_grow(&box, s->sample.at[i].tx);
        size[i] = (float)fabs(s->sample.at[i].measured - trial->held_out[RF_TUNED][i]);
    }
    double reach;
    rf_quantiles(size, s->sample.n, (const double[]){0.98}, 1, &reach);
    free(size);
    rf_colour_scale scale = {RF_DIVERGING, .low = -floor(reach + 1), .high = floor(reach + 1)};
    rf_rectangle plan = rf_plan_around(box);
    double half = fmax(plan.high.x - plan.low.x, plan.high.y - plan.low.y) / 2;
    rf_v2 middle = {(plan.low.x + plan.high.x) / 2, (plan.low.y + plan.high.y) / 2};
    a->range = (rf_rectangle){{middle.x - half, middle.y - half}, {middle.x + half, middle.y + half}};
    rf_axes_clip(a);
    rf_draw_roofs(a, scene, s->sample.at->rx.z);
    rf_draw_walls(a, scene, s->sample.at->rx.z);
    for (size_t i = 0; i < s->sample.n; i++) {
        double residual = s->sample.at[i].measured - trial->held_out[RF_TUNED][i];
        if (isfinite(residual))
            dot(a->cairo, rf_axes_place(a, s->sample.at[i].rx.x, s->sample.at[i].rx.y),
                rf_colour_of(&scale, residual), s->sample.n > MANY ? 2.2 : 4.5);
    }
    for (size_t i = 0; i < s->sample.n; i++)
        if (!i || !rf_same(s->sample.at[i].tx, s->sample.at[i - 1].tx))
            rf_draw_mark(a->cairo, rf_axes_place(a, s->sample.at[i].tx.x, s->sample.at[i].tx.y),
                         RF_MARK_TRIANGLE, RF_MARKER, 7);
    cairo_reset_clip(a->cairo);
    rf_draw_frame(a, "What the fitted numbers leave", "x (m)", "y (m)");
    rf_draw_colour_bar(a, &scale, "measured power - predicted (dB)");
}

bool rf_plot_fit(const rf_drive_test *drive_test, const rf_trial *trial, const rf_audit *audit,
                 rf_scene *scene, bool losses, const char *path, rf_error *err) {
    const double width = 2 * (RF_LEFT + SIDE) + RF_RIGHT + RF_LEGEND,
                 height = RF_ABOVE + SIDE + RF_BELOW + RF_LEGEND;
    cairo_t *cairo = rf_figure_new(width, height + rf_audit_height(audit, width));
    rf_draw_audit(cairo, audit, scene, height, width);
    rf_axes a = {cairo, RF_LEFT, RF_ABOVE, SIDE, .height = SIDE};
    draw_levels(&a, drive_test, trial, losses);
    a.x += RF_LEFT + SIDE + RF_LEGEND;
    draw_residuals(&a, drive_test, trial, scene);
    rf_v2 at = {RF_LEFT, RF_ABOVE + SIDE + RF_BELOW + 10};
    rf_draw_legend(cairo, &at, RF_MARK_DOT, BEFORE, "before");
    rf_draw_legend(cairo, &at, RF_MARK_DOT, AFTER, "after");
    rf_draw_legend(cairo, &at, RF_MARK_TRIANGLE, RF_MARKER, "transmitter");
    return rf_figure_save(cairo, path, err);
}
