/* A scene as seen from above. */
#include "interface/plot/figure.h"
#include "scene/geom/wedge.h"
#include "scene/model/roles.h"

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

void rf_draw_roofs(const rf_axes *a, rf_scene *scene, double z) {
    const rf_ground_facets *ground = rf_scene_ground_facets(scene);
    rf_use_colour(a->cairo, RF_INDOORS);
    cairo_set_antialias(a->cairo, CAIRO_ANTIALIAS_NONE); /* so that no seam shows */
    for (size_t facet = 0; facet < scene->triangle.n; facet++) {
        rf_v3 c[3];
        if (!corners_of(a, scene, facet, z, c)) continue;
        bool is_over = rf_ground_is_hilly(ground) ? !(ground->flags[facet] & RF_FACET_GROUND)
                                                  : fmin(c[0].z, fmin(c[1].z, c[2].z)) > 0;
        if (!is_over) continue;
        for (int k = 0; k < 3; k++) cairo_line_to(a->cairo, c[k].x, c[k].y);
        cairo_fill(a->cairo);
    }
    cairo_set_antialias(a->cairo, CAIRO_ANTIALIAS_DEFAULT);
}

/* The height of the cell nearest a wall, or without a grid that of its middle; NaN for what is no wall, since
 * the ground would be cut too. */
static double draped_height(const rf_scene *scene, size_t facet, const rf_grid *grid, const double *heights) {
    rf_v3 c[3];
    for (int k = 0; k < 3; k++) c[k] = scene->vertex.at[scene->triangle.at[facet].corner[k]];
    rf_v3 normal = rf_cross(rf_sub(c[1], c[0]), rf_sub(c[2], c[0]));
    bool is_ground =
        scene->object_of.n && scene->object.at[scene->object_of.at[facet]].role == RF_ROLE_GROUND;
    if (is_ground || fabs(normal.z) > RF_STEEP * rf_norm(normal)) return NAN;
    rf_v3 middle = rf_scale(rf_add(c[0], rf_add(c[1], c[2])), 1.0 / 3);
    if (!heights) return middle.z;
    size_t column = (size_t)rf_clamp((middle.x - grid->x) / grid->step, 0, grid->nx - 1),
           row = (size_t)rf_clamp((middle.y - grid->y) / grid->step, 0, grid->ny - 1);
    return heights[row * grid->nx + column];
}

rf_plan_lines rf_wall_section(const rf_scene *scene, double level, const rf_grid *grid,
                              const double *heights) {
    rf_plan_lines section = {0};
    for (size_t facet = 0; facet < scene->triangle.n; facet++) {
        double z = heights || isnan(level) ? draped_height(scene, facet, grid, heights) : level;
        for (int k = 0; k < 3; k++) {
            rf_v3 from = scene->vertex.at[scene->triangle.at[facet].corner[k]];
            rf_v3 to = scene->vertex.at[scene->triangle.at[facet].corner[(k + 1) % 3]];
            if ((from.z > z) == (to.z > z)) continue;
            rf_v3 at = rf_step(from, (from.z - z) / (from.z - to.z), rf_sub(to, from));
            RF_PUSH(section, (rf_v2){at.x, at.y});
        }
    }
    return section;
}

void rf_draw_section(const rf_axes *a, const rf_plan_lines *section) {
    double pixels_a_metre = a->width / (a->range.high.x - a->range.low.x);
    rf_use_colour(a->cairo, RF_INK);
    cairo_set_line_width(a->cairo, fmax(0.4, fmin(0.5 * pixels_a_metre, 1.4)));
    for (size_t line = 0; 2 * line < section->n; line++) {
        cairo_new_sub_path(a->cairo);
        for (size_t k = 2 * line; k < 2 * line + 2; k++) {
            rf_v2 at = rf_axes_place(a, section->at[k].x, section->at[k].y);
            cairo_line_to(a->cairo, at.x, at.y);
        }
        if ((line + 1) % PATH_PIECES == 0) cairo_stroke(a->cairo);
    }
    cairo_stroke(a->cairo);
}

void rf_draw_walls(const rf_axes *a, rf_scene *scene, double z) {
    rf_plan_lines section =
        rf_wall_section(scene, rf_ground_is_hilly(rf_scene_ground_facets(scene)) ? NAN : z, NULL, NULL);
    rf_draw_section(a, &section);
    free(section.at);
}

rf_rectangle rf_plan_around(rf_box box) {
    rf_v3 middle = rf_scale(rf_add(box.low, box.high), 0.5), size = rf_sub(box.high, box.low);
    double longest = fmax(fmax(size.x, size.y), 4), x = fmax(size.x, 0.7 * longest) / 2 + 0.12 * longest,
           y = fmax(size.y, 0.35 * longest) / 2 + 0.12 * longest;
    return (rf_rectangle){{middle.x - x, middle.y - y}, {middle.x + x, middle.y + y}};
}
