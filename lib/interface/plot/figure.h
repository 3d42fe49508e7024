/* Axes, colour bars, legends and plans on a cairo picture. Sizes are pixels. */
#ifndef RF_INTERFACE_PLOT_FIGURE_H
#define RF_INTERFACE_PLOT_FIGURE_H

#include "interface/plot/colour.h"
#include "scene/model/scene.h"

#include <cairo.h>

/* Room around axes, for their labels and a colour bar. */
enum { RF_LEFT = 96, RF_RIGHT = 116, RF_ABOVE = 40, RF_BELOW = 56, RF_LEGEND = 30 };

typedef struct {
    cairo_t *cairo;
    double x, y, width, height; /* from the picture's top left */
    rf_rectangle range;
} rf_axes;

cairo_t *rf_figure_new(double width, double height);
/* Both make a PNG and free the figure. */
bool rf_figure_encode(cairo_t *cairo, rf_bytes *png, rf_error *err);
bool rf_figure_save(cairo_t *cairo, const char *path, rf_error *err);

void rf_use_colour(cairo_t *cairo, uint32_t colour);
rf_v2 rf_axes_place(const rf_axes *axes, double x, double y);
/* Until cairo_reset_clip, draws only inside the axes. */
void rf_axes_clip(const rf_axes *axes);
void rf_draw_frame(const rf_axes *axes, const char *title, const char *x_label, const char *y_label);
void rf_draw_colour_bar(const rf_axes *axes, const rf_colour_scale *scale, const char *label);

typedef enum { RF_MARK_SQUARE, RF_MARK_TRIANGLE, RF_MARK_DOT } rf_mark;
void rf_draw_mark(cairo_t *cairo, rf_v2 at, rf_mark mark, uint32_t colour, double radius);
/* Text that starts at a place and is centred on its height. Returns its width. */
double rf_draw_label(cairo_t *cairo, rf_v2 at, const char *text);
/* Draws one entry, and moves *at to the right of it. */
void rf_draw_legend(cairo_t *cairo, rf_v2 *at, rf_mark mark, uint32_t colour, const char *text);

/* A scene from above: what lies over height z, filled, and the walls that cross that height. On hills, both
 * draw all that stands on the ground. */
void rf_draw_roofs(const rf_axes *axes, rf_scene *scene, double z);
void rf_draw_walls(const rf_axes *axes, rf_scene *scene, double z);
/* Where walls cross a height, as pairs of points. With `heights`, each is cut at that of the cell beside it.
 */
typedef RF_VEC(rf_v2) rf_plan_lines;
rf_plan_lines rf_wall_section(const rf_scene *scene, double z, const rf_grid *grid, const double *heights);
void rf_draw_section(const rf_axes *axes, const rf_plan_lines *section);
/* A plan around a box, with a margin, and not too narrow to draw. */
rf_rectangle rf_plan_around(rf_box box);

#endif
