#include "interface/plot/walls.h"

#include "interface/plot/figure.h"
#include "scene/model/roles.h"

#define WIDTH 900.0 /* pixels, of the plan's longer side */
#define KEY_WIDTH 380.0
#define LINE_OF_KEY 20.0
#define MOST_IN_KEY 24

/* Returns whether it has any wall there. Each is as wide as it is thick. */
static bool draw_material(const rf_axes *axes, const rf_scene *scene, size_t material, double z,
                          uint32_t colour) {
    rf_scene part = {.vertex = {scene->vertex.at, scene->vertex.n, 0}};
    for (size_t i = 0; i < scene->triangle.n; i++)
        if (scene->material_of.at[i] == material) RF_PUSH(part.triangle, scene->triangle.at[i]);
    const rf_plan_lines section = rf_wall_section(&part, z, NULL, NULL);
    rf_use_colour(axes->cairo, colour);
    cairo_set_line_width(axes->cairo, fmax(2, scene->material.at[material].thickness * axes->width /
                                                  (axes->range.high.x - axes->range.low.x)));
    for (size_t k = 0; k < section.n; k++) {
        const rf_v2 at = rf_axes_place(axes, section.at[k].x, section.at[k].y);
        cairo_line_to(axes->cairo, at.x, at.y);
        if (k % 2) cairo_stroke(axes->cairo);
    }
    free(part.triangle.at);
    free(section.at);
    return section.n > 0;
}

bool rf_plot_walls(const rf_link_layout *layout, const char *path, rf_error *err) {
    rf_scene *scene = layout->scene;
    if (!scene) return rf_fail(err, "--draw needs one scene, and --count makes random ones");
    const rf_rectangle range = rf_plan_around(rf_scene_bounds(scene));
    const double wide = range.high.x - range.low.x, deep = range.high.y - range.low.y,
                 scale = WIDTH / fmax(wide, deep);
    const rf_axes axes = {rf_figure_new(RF_LEFT + wide * scale + KEY_WIDTH,
                                        RF_ABOVE + fmax(deep * scale, MOST_IN_KEY * LINE_OF_KEY) + RF_BELOW),
                          RF_LEFT,
                          RF_ABOVE,
                          wide * scale,
                          deep * scale,
                          range};
    const double z =
        rf_ground_is_hilly(rf_scene_ground_facets(scene)) && wide > 100 ? NAN
        : layout->request->has_height
            ? layout->request->height
            : fmax(0, rf_scene_datum(scene, range.low.x + wide / 2, range.low.y + deep / 2)) + RF_RX_HEIGHT;
    char text[200];
    for (size_t i = 0, drawn = 0; i < scene->material.n; i++) {
        const rf_material *m = &scene->material.at[i];
        const uint32_t colour = rf_category_colour(drawn);
        if (!draw_material(&axes, scene, i, z, colour) || drawn++ >= MOST_IN_KEY) continue;
        snprintf(text, sizeof text, "%.30s: %s, %g m", m->name, m->model, m->thickness);
        rf_draw_legend(axes.cairo,
                       &(rf_v2){axes.x + axes.width + LINE_OF_KEY, axes.y + LINE_OF_KEY * (double)drawn},
                       RF_MARK_SQUARE, colour, text);
    }
    RF_EACH(const rf_v3, tx, layout->tx)
        rf_draw_mark(axes.cairo, rf_axes_place(&axes, tx->x, tx->y), RF_MARK_TRIANGLE, RF_MARKER, 6);
    snprintf(text, sizeof text, isnan(z) ? "Walls of %.100s" : "Walls of %.100s at z = %.2f m", scene->name,
             z);
    rf_draw_frame(&axes, text, "x (m)", "y (m)");
    return rf_figure_save(axes.cairo, path, err);
}
