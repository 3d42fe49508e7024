#include "paths/modelled/panel_cuts.h"

/* Metres. A wall's light changes faster with height than along it, and a level surface's slowly. */
#define WALL_WIDTH 5.0
#define WALL_HEIGHT 3.0
#define LEVEL_SIZE 14.0
#define MOST_A_SIDE 16 /* of a panel, which is larger than usual only in a vast scene */
#define LEAST_SIZE 0.2
/* From the transmitter: one point then gives a patch's light within a percent or two. */
#define SIZE_BY_DISTANCE 0.25
#define LEAST_AREA 1e-4

static const rf_surface *surface_of(const rf_space *space, const rf_panel *panel) {
    return &space->surfaces->surface.at[panel->surface];
}

static rf_v3 point_on(const rf_surface *surface, rf_v2 flat) {
    return rf_add(surface->origin, rf_surface_lift(surface, flat));
}

static rf_v2 usual_size(const rf_surface *surface) {
    return fabs(surface->normal.z) > RF_STEEP ? (rf_v2){LEVEL_SIZE, LEVEL_SIZE}
                                              : (rf_v2){WALL_WIDTH, WALL_HEIGHT};
}

static void cut_patch(const rf_panel_cutter *c, const rf_panel *panel, rf_v2 centre, double area,
                      rf_v2 size) {
    const rf_space *space = c->space;
    const double shrink = sqrt(area / (size.x * size.y)) / 2;
    rf_patch patch = {.point = point_on(surface_of(space, panel), centre),
                      .half = {(float)(size.x * shrink), (float)(size.y * shrink)},
                      .shadow = 1};
    patch.facet = rf_surface_locate(space->surfaces, space->mesh, panel->surface, patch.point);
    if (patch.facet != RF_ABSENT &&
        rf_environment_slab(space->environment, patch.facet)->roughness.coefficient > 0)
        c->take(c->context, patch, area);
}

static bool is_out_of_view(const rf_panel_cutter *c, const rf_panel *panel, rf_v2 low, rf_v2 high) {
    return c->in_view && rf_beam_misses(c->in_view[panel->surface], low, high);
}

static void cut_rectangle(const rf_panel_cutter *c, const rf_panel *panel, rf_v2 low, rf_v2 high) {
    const rf_v2 size = {high.x - low.x, high.y - low.y}, middle = {low.x + size.x / 2, low.y + size.y / 2};
    if (is_out_of_view(c, panel, low, high)) return;
    const double distance =
        c->source ? rf_distance(*c->source, point_on(surface_of(c->space, panel), middle)) : INFINITY;
    if (fmax(size.x, size.y) > fmax(LEAST_SIZE, SIZE_BY_DISTANCE * distance)) {
        const bool across = size.x > size.y;
        cut_rectangle(c, panel, low, across ? (rf_v2){middle.x, high.y} : (rf_v2){high.x, middle.y});
        cut_rectangle(c, panel, across ? (rf_v2){middle.x, low.y} : (rf_v2){low.x, middle.y}, high);
        return;
    }
    rf_v2 corner[RF_CLIP_CORNERS];
    const size_t count = rf_panel_part(c->space->surfaces, panel, low, high, corner);
    const double area = rf_polygon_area(corner, count);
    if (area > LEAST_AREA) cut_patch(c, panel, rf_polygon_centre(corner, count), area, size);
}

static void count_cuts(const rf_surface *surface, const rf_panel *panel, int cuts[2]) {
    const rf_v2 size = usual_size(surface);
    cuts[0] = 1 + (int)fmin(MOST_A_SIDE, (panel->high.x - panel->low.x) / size.x);
    cuts[1] = 1 + (int)fmin(MOST_A_SIDE, (panel->high.y - panel->low.y) / size.y);
}

void rf_cut_panel(const rf_panel_cutter *c, const rf_panel *panel) {
    if (is_out_of_view(c, panel, panel->low, panel->high) ||
        rf_is_crease(c->space, rf_first_facet(c->space, panel->surface), RF_SCATTERING))
        return;
    int cuts[2];
    count_cuts(surface_of(c->space, panel), panel, cuts);
    for (int i = 0; i < cuts[0] * cuts[1]; i++) {
        rf_v2 part[2];
        rf_rectangle_cell(panel->low, panel->high, (const int[]){i / cuts[1], i % cuts[1]}, cuts, part);
        cut_rectangle(c, panel, part[0], part[1]);
    }
}

bool rf_is_near_panel(const rf_space *space, const rf_panel *panel, rf_v3 source) {
    const rf_surface *surface = surface_of(space, panel);
    const rf_v2 foot = rf_surface_flatten(surface, rf_sub(source, surface->origin));
    const rf_v2 nearest = {rf_clamp(foot.x, panel->low.x, panel->high.x),
                           rf_clamp(foot.y, panel->low.y, panel->high.y)};
    int cuts[2];
    count_cuts(surface, panel, cuts);
    const double size =
        fmax((panel->high.x - panel->low.x) / cuts[0], (panel->high.y - panel->low.y) / cuts[1]);
    return size > SIZE_BY_DISTANCE * rf_distance(source, point_on(surface, nearest));
}

const rf_beam **rf_beams_by_surface(const rf_space *space, const rf_children *view) {
    const rf_beam **beam = (const rf_beam **)rf_zalloc(space->surfaces->surface.n, sizeof(void *));
    for (size_t i = 0; i < view->count; i++) beam[view->child[i].surface] = &view->child[i];
    return beam;
}
