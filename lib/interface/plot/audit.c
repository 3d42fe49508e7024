#include "interface/plot/audit.h"

#include "files/import/sites_file.h"

#define WIDTH 640
#define HEIGHT 220
#define MOST_MASTS 150 /* a picture has a greatest height; those with findings come first */
#define DEPTH 45       /* dB under the peak */

enum { PITCH = RF_ABOVE + HEIGHT + RF_BELOW + RF_LEGEND, ACROSS = RF_LEFT + WIDTH + RF_LEGEND };

/* The first sector of each. */
static rf_indices masts_of(const rf_audit *audit) {
    rf_indices masts = {0};
    for (int has_finding = 1; has_finding >= 0; has_finding--)
        for (uint32_t i = 0; i < audit->sector.n && masts.n < MOST_MASTS; i++) {
            bool is_new = (audit->sector.at[i].verdict == RF_POINTS_ELSEWHERE) == has_finding;
            RF_EACH(const uint32_t, first, masts)
                is_new &= rf_distance(audit->sector.at[*first].at, audit->sector.at[i].at) > RF_ONE_MAST;
            if (is_new) RF_PUSH(masts, i);
        }
    return masts;
}

double rf_audit_height(const rf_audit *audit, double width) {
    const rf_indices masts = masts_of(audit);
    free(masts.at);
    return masts.n ? RF_LEGEND + PITCH * ceil((double)masts.n / floor(width / ACROSS)) : 0;
}

/* The rows' mean, as the upward part of a unit vector. */
static double usual_elevation(const rf_evidence *e) {
    double sum = 0;
    RF_EACH(const rf_observation, row, e->row) sum += row->straight.z / (double)e->row.n;
    return sum;
}

static void draw_pattern(const rf_axes *a, const rf_antenna *antenna, double north, double up) {
    for (int azimuth = 0; azimuth <= 360; azimuth++) {
        const double yaw = (north - azimuth) * RF_DEGREE, level = sqrt(1 - up * up);
        const rf_v2 at = rf_axes_place(
            a, azimuth,
            rf_decibels(rf_pattern_gain(antenna, rf_vec(level * cos(yaw), level * sin(yaw), up))));
        cairo_line_to(a->cairo, at.x, at.y);
    }
    cairo_stroke(a->cairo);
}

static void draw_sector(const rf_axes *a, const rf_audited_sector *s, double north, uint32_t colour) {
    const double dashes[] = {5, 4}, up = usual_elevation(&s->evidence);
    rf_axes_clip(a);
    rf_use_colour(a->cairo, colour);
    RF_EACH(const rf_observation, row, s->evidence.row) {
        const double azimuth = fmod(north - atan2(row->straight.y, row->straight.x) / RF_DEGREE + 720, 360);
        const rf_v2 at = rf_axes_place(a, azimuth,
                                       rf_decibels(rf_pattern_gain(&s->fitted, row->straight)) +
                                           rf_observation_error(&s->evidence, row, &s->fitted));
        cairo_arc(a->cairo, at.x, at.y, 1.5, 0, 2 * RF_PI);
        cairo_fill(a->cairo);
    }
    cairo_set_line_width(a->cairo, 2.5);
    draw_pattern(a, &s->fitted, north, up);
    cairo_set_line_width(a->cairo, 1.3);
    cairo_set_dash(a->cairo, dashes, RF_COUNT(dashes), 0);
    draw_pattern(a, &s->stated, north, up);
    cairo_set_dash(a->cairo, NULL, 0, 0);
    cairo_reset_clip(a->cairo);
}

static void draw_mast(rf_axes a, const rf_audit *audit, const rf_scene *scene,
                      const rf_audited_sector *first) {
    const double peak = rf_decibels(rf_peak_gain(&first->fitted)), headroom = 15;
    a.range = (rf_rectangle){{0, peak - DEPTH}, {360, peak + headroom}};
    rf_v2 legend = {a.x, a.y + a.height + RF_BELOW + 4};
    size_t drawn = 0;
    RF_EACH(const rf_audited_sector, s, audit->sector) {
        if (rf_distance(s->at, first->at) > RF_ONE_MAST) continue;
        const uint32_t colour = rf_category_colour(drawn++);
        draw_sector(&a, s, rf_true_north(scene, s->at), colour);
        const rf_site *site = rf_scene_site(scene, s->transmitter);
        const char *finding = s->crossed_with != RF_ABSENT        ? ": crossed"
                              : s->verdict == RF_POINTS_ELSEWHERE ? ": turned"
                                                                  : "";
        char *name = site ? rf_format("%s%s", site->name, finding)
                          : rf_format("%llu%s", (unsigned long long)s->transmitter, finding);
        rf_draw_legend(a.cairo, &legend, RF_MARK_DOT, colour, name);
        free(name);
    }
    char *title = rf_format("The mast at %.0f, %.0f: fitted, and dashed as stated", first->at.x, first->at.y);
    rf_draw_frame(&a, title, "azimuth (degrees)", "implied gain (dBi)");
    free(title);
}

void rf_draw_audit(cairo_t *cairo, const rf_audit *audit, const rf_scene *scene, double top, double width) {
    const rf_indices masts = masts_of(audit);
    const size_t columns = (size_t)(width / ACROSS);
    for (size_t i = 0; i < masts.n; i++) {
        const size_t column = i % columns, row = i / columns;
        const rf_axes a = {cairo, RF_LEFT + (double)column * ACROSS,
                           top + RF_LEGEND + RF_ABOVE + (double)row * PITCH, WIDTH, .height = HEIGHT};
        draw_mast(a, audit, scene, &audit->sector.at[masts.at[i]]);
    }
    free(masts.at);
}
