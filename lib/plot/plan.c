/* A scene as seen from above. */
#include "geom/wedge.h"
#include "plot/figure.h"

#define PATH_PIECES 2000 /* cairo slows down on longer paths */

/* A triangle's corners on the picture, with their heights above z. False if it is out of view. */
static bool corners_of(const rf_axes *a, const rf_scene *scene, size_t facet, double z, rf_v3 corner[3]) {
    rf_box box = rf_box_empty();
    for (int k = 0; k < 3; k++) {
        rf_v3 p = scene->vertex.at[scene->triangle.at[facet].corner[k]];
        rf_v2 at = rf_axes_place(a, p.x, p.y);
        rf_box_grow(&box, corner[k] = rf_vec(at.x, at.y, p.z - z));
    }
    return box.high.x >= a->x && box.low.x <= a->x + a->width && box.high.y >= a->y &&
           box.low.y <= a->y + a->height;
}

void rf_draw_roofs(const rf_axes *a, const rf_scene *scene, double z) {
    rf_use_colour(a->cairo, RF_INDOORS);
    cairo_set_antialias(a->cairo, CAIRO_ANTIALIAS_NONE); /* so that no seam shows */
    for (size_t facet = 0; facet < scene->triangle.n; facet++) {
        rf_v3 c[3];
        if (!corners_of(a, scene, facet, z, c) || fmin(c[0].z, fmin(c[1].z, c[2].z)) <= 0) continue;
        for (int k = 0; k < 3; k++) cairo_line_to(a->cairo, c[k].x, c[k].y);
        cairo_fill(a->cairo);
    }
    cairo_set_antialias(a->cairo, CAIRO_ANTIALIAS_DEFAULT);
}

/* The height of the cell nearest a wall; NaN for what is no wall, since the ground would be cut too. */
static double draped_height(const rf_scene *scene, size_t facet, const rf_grid *grid, const double *heights) {
    rf_v3 c[3];
    for (int k = 0; k < 3; k++) c[k] = scene->vertex.at[scene->triangle.at[facet].corner[k]];
    rf_v3 normal = rf_cross(rf_sub(c[1], c[0]), rf_sub(c[2], c[0]));
    if (fabs(normal.z) > RF_STEEP * rf_norm(normal)) return NAN;
    rf_v3 middle = rf_scale(rf_add(c[0], rf_add(c[1], c[2])), 1.0 / 3);
    size_t column = (size_t)rf_clamp((middle.x - grid->x) / grid->step, 0, grid->nx - 1),
           row = (size_t)rf_clamp((middle.y - grid->y) / grid->step, 0, grid->ny - 1);
    return heights[row * grid->nx + column];
}

static void draw_section(const rf_axes *a, const rf_scene *scene, double level, const rf_grid *grid,
                         const double *heights) {
    double pixels_a_metre = a->width / (a->range.high.x - a->range.low.x);
    rf_use_colour(a->cairo, RF_INK);
    cairo_set_line_width(a->cairo, fmax(0.4, fmin(0.5 * pixels_a_metre, 1.4)));
    for (size_t facet = 0, pieces = 0; facet < scene->triangle.n; facet++) {
        rf_v3 c[3];
        double z = heights ? draped_height(scene, facet, grid, heights) : level;
        if (isnan(z) || !corners_of(a, scene, facet, z, c)) continue;
        cairo_new_sub_path(a->cairo);
        for (int k = 0; k < 3; k++) {
            rf_v3 from = c[k], to = c[(k + 1) % 3];
            if ((from.z > 0) == (to.z > 0)) continue;
            rf_v3 at = rf_step(from, from.z / (from.z - to.z), rf_sub(to, from));
            cairo_line_to(a->cairo, at.x, at.y);
        }
        if (++pieces % PATH_PIECES == 0) cairo_stroke(a->cairo);
    }
    cairo_stroke(a->cairo);
}

void rf_draw_walls(const rf_axes *a, const rf_scene *scene, double z) {
    draw_section(a, scene, z, NULL, NULL);
}

void rf_draw_draped_walls(const rf_axes *a, const rf_scene *scene, const rf_grid *grid,
                          const double *heights) {
    draw_section(a, scene, NAN, grid, heights);
}

rf_rectangle rf_plan_around(rf_box box) {
    rf_v3 middle = rf_scale(rf_add(box.low, box.high), 0.5), size = rf_sub(box.high, box.low);
    double longest = fmax(fmax(size.x, size.y), 4), x = fmax(size.x, 0.7 * longest) / 2 + 0.12 * longest,
           y = fmax(size.y, 0.35 * longest) / 2 + 0.12 * longest;
    return (rf_rectangle){{middle.x - x, middle.y - y}, {middle.x + x, middle.y + y}};
}
