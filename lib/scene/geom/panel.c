#include "scene/geom/panel.h"

#include "scene/geom/ground.h"

#define PANEL_SIZE 40.0 /* metres */
#define UPRIGHT 0.1     /* the most that a wall's normal points up or down */
#define MOST_A_SIDE 64  /* panels of one polygon */

typedef struct {
    const rf_surfaces *surfaces;
    rf_panels *out;
    RF_VEC(rf_box) box;
} builder;

static size_t flatten(const rf_surfaces *surfaces, const rf_polygon *polygon,
                      rf_v2 flat[RF_POLYGON_CORNERS]) {
    const rf_surface *surface = &surfaces->surface.at[polygon->surface];
    for (uint32_t k = 0; k < polygon->count; k++)
        flat[k] =
            rf_surface_flatten(surface, rf_sub(surfaces->corner.at[polygon->first + k], surface->origin));
    return polygon->count;
}

size_t rf_panel_part(const rf_surfaces *surfaces, const rf_panel *panel, rf_v2 low, rf_v2 high,
                     rf_v2 corner[RF_CLIP_CORNERS]) {
    rf_v2 flat[RF_POLYGON_CORNERS];
    return rf_polygon_clip(flat, flatten(surfaces, &surfaces->polygon.at[panel->polygon], flat), low, high,
                           corner);
}

static void bounds_of(const rf_v2 *corner, size_t count, rf_v2 *low, rf_v2 *high) {
    rf_box box = rf_box_empty();
    for (size_t k = 0; k < count; k++) rf_box_grow(&box, rf_vec(corner[k].x, corner[k].y, 0));
    *low = (rf_v2){box.low.x, box.low.y};
    *high = (rf_v2){box.high.x, box.high.y};
}

static void add_polygon(builder *b, uint32_t number) {
    const rf_polygon *polygon = &b->surfaces->polygon.at[number];
    const rf_surface *surface = &b->surfaces->surface.at[polygon->surface];
    rf_v2 corner[RF_CLIP_CORNERS], low, high, part[2];
    bounds_of(corner, flatten(b->surfaces, polygon, corner), &low, &high);
    const int cells[2] = {(int)fmin(MOST_A_SIDE, 1 + (high.x - low.x) / PANEL_SIZE),
                          (int)fmin(MOST_A_SIDE, 1 + (high.y - low.y) / PANEL_SIZE)};
    for (int i = 0; i < cells[0] * cells[1]; i++) {
        rf_panel panel = {.polygon = number, .surface = polygon->surface};
        rf_rectangle_cell(low, high, (const int[]){i % cells[0], i / cells[0]}, cells, part);
        size_t count = rf_panel_part(b->surfaces, &panel, part[0], part[1], corner);
        if (count < 3) continue;
        bounds_of(corner, count, &panel.low, &panel.high);
        rf_box box = rf_box_empty();
        for (size_t k = 0; k < count; k++)
            rf_box_grow(&box, rf_add(surface->origin, rf_surface_lift(surface, corner[k])));
        RF_PUSH(b->out->panel, panel);
        RF_PUSH(b->box, box);
    }
}

/* On an upright surface u is level, so the rectangle spans the heights that both of the panel's ends have. */
static rf_wall_occluder occluder_of(const rf_surfaces *surfaces, const rf_panel *panel, rf_v3 origin,
                                    double floor) {
    const rf_surface *surface = &surfaces->surface.at[panel->surface];
    rf_wall_occluder occluder = {.bottom = -INFINITY, .top = -INFINITY};
    if (fabs(surface->normal.z) > RF_RIGHT_ANGLE) return occluder;
    rf_v2 corner[RF_CLIP_CORNERS];
    size_t count = rf_panel_part(surfaces, panel, panel->low, panel->high, corner);
    double bottom = -INFINITY, top = INFINITY;
    for (int end = 0; end < 2; end++) {
        double u = end ? panel->high.x : panel->low.x;
        rf_box upright = rf_box_empty();
        for (size_t k = 0; k < count; k++)
            if (fabs(corner[k].x - u) <= RF_EPSILON)
                rf_box_grow(&upright, rf_add(surface->origin, rf_surface_lift(surface, corner[k])));
        if (upright.low.z > upright.high.z) return occluder;
        occluder.x[end] = (float)(upright.low.x - origin.x);
        occluder.y[end] = (float)(upright.low.y - origin.y);
        bottom = fmax(bottom, upright.low.z);
        top = fmin(top, upright.high.z);
    }
    occluder.bottom = bottom <= floor + RF_SAME_WALL ? -INFINITY : (float)(bottom - origin.z);
    occluder.top = (float)(top - origin.z);
    return occluder;
}

/* Whether a wall's foot is in the ground, which then hides whatever could be seen under it. */
static bool is_sunk(const rf_mesh *mesh, const rf_wall_occluder *occluder, rf_v3 origin) {
    for (int k = 0; k <= 2; k++) {
        rf_column_span span =
            rf_span_at(mesh, origin.x + (occluder->x[0] * (2.0 - k) + occluder->x[1] * (double)k) / 2,
                       origin.y + (occluder->y[0] * (2.0 - k) + occluder->y[1] * (double)k) / 2);
        if (span.facet == RF_ABSENT || span.lowest > origin.z + occluder->top - RF_SAME_WALL ||
            span.lowest < origin.z + occluder->bottom - RF_SAME_WALL)
            return false;
    }
    return true;
}

void rf_panels_build(rf_panels *out, const rf_surfaces *surfaces, const rf_mesh *mesh) {
    *out = (rf_panels){0};
    builder b = {surfaces, out, {0}};
    for (int level = 0; level < 2; level++) {
        out->walls = out->panel.n;
        for (uint32_t i = 0; i < surfaces->polygon.n; i++)
            if ((fabs(surfaces->polygon.at[i].normal.z) > UPRIGHT) == level) add_polygon(&b, i);
    }
    rf_bvh_build(&out->bvh, b.box.at, (uint32_t)out->walls, 1);
    if (!out->walls) out->bvh.origin = surfaces->bvh.origin;
    double floor = INFINITY;
    for (size_t i = 0; i < b.box.n; i++) floor = fmin(floor, b.box.at[i].low.z);
    rf_panel *sorted = rf_alloc(out->panel.capacity = out->panel.n, sizeof *sorted);
    for (size_t i = 0; i < out->panel.n; i++) {
        sorted[i] = out->panel.at[i < out->walls ? out->bvh.item[i] : i];
        rf_wall_occluder *occluder = &sorted[i].occluder;
        *occluder = occluder_of(surfaces, &sorted[i], out->bvh.origin, floor);
        if (isfinite(occluder->bottom) && is_sunk(mesh, occluder, out->bvh.origin))
            occluder->bottom = -INFINITY;
    }
    free(out->panel.at);
    out->panel.at = sorted;
    free(b.box.at);
}

void rf_panels_free(rf_panels *panels) {
    free(panels->panel.at);
    rf_bvh_free(&panels->bvh);
    *panels = (rf_panels){0};
}
