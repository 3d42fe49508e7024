/* A beam's outline comes from integrals and extremes over its lit region, so it does not depend on how
 * that region is cut into windows. */
#include "paths/beam/beam.h"
#include "scene/geom/hull.h"

typedef struct {
    double area, x, y, xx, xy, yy; /* about the first corner */
} moments;

static void add_triangle(moments *m, rf_v2 a, rf_v2 b, rf_v2 c) {
    double area = fabs(rf_turn(a, b, c)) / 2, x = a.x + b.x + c.x, y = a.y + b.y + c.y;
    m->area += area;
    m->x += area * x / 3;
    m->y += area * y / 3;
    m->xx += area * (x * x + a.x * a.x + b.x * b.x + c.x * c.x) / 12;
    m->xy += area * (x * y + a.x * a.y + b.x * b.y + c.x * c.y) / 12;
    m->yy += area * (y * y + a.y * a.y + b.y * b.y + c.y * c.y) / 12;
}

/* The range of z |z| / r^2, which orders rays by slope without a square root. */
static void widen(double range[2], rf_v3 ray) {
    double rise = ray.z * fabs(ray.z) / (rf_dot(ray, ray) + 1e-300);
    range[0] = RF_MIN(range[0], rise);
    range[1] = RF_MAX(range[1], rise);
}

static void widen_along(double range[2], rf_v3 from, rf_v3 to) {
    rf_v3 edge = rf_sub(to, from);
    double along = rf_dot(from, edge), above = from.z * along - edge.z * rf_dot(from, from),
           below = edge.z * along - from.z * rf_dot(edge, edge);
    widen(range, from);
    if (above * below > 0 && fabs(above) < fabs(below)) widen(range, rf_step(from, above / below, edge));
}

rf_outline rf_beam_shape(const rf_surfaces *surfaces, const rf_beam *beam) {
    const rf_surface *surface = &surfaces->surface.at[beam->surface];
    rf_v3 origin = rf_sub(surface->origin, beam->image);
    double distance = rf_dot(origin, surface->normal), range[2] = {1, -1};
    bool faces_vertical = fabs(surface->normal.z) > 1e-6;
    rf_v3 vertical = {0, 0, faces_vertical ? distance / surface->normal.z : 0};
    rf_v2 plumb = rf_surface_flatten(surface, rf_sub(vertical, origin)), first = beam->corner[0];
    moments m = {.area = 1e-300};
    const rf_v2 *corner = beam->corner;
    for (uint32_t w = 0; w < beam->windows; corner += beam->size[w++]) {
        size_t count = beam->size[w];
        rf_v3 from = rf_add(origin, rf_surface_lift(surface, corner[count - 1]));
        rf_v2 apex = {corner[0].x - first.x, corner[0].y - first.y}, previous = apex;
        for (size_t k = 0; k < count; k++) {
            rf_v3 to = rf_add(origin, rf_surface_lift(surface, corner[k]));
            rf_v2 here = {corner[k].x - first.x, corner[k].y - first.y};
            widen_along(range, from, to);
            if (k >= 2) add_triangle(&m, apex, previous, here);
            from = to;
            previous = here;
        }
        if (faces_vertical && rf_polygon_holds(corner, count, plumb, 0)) widen(range, vertical);
    }
    rf_v2 mean = {m.x / m.area, m.y / m.area};
    rf_v3 axis = rf_add(origin, rf_surface_lift(surface, (rf_v2){first.x + mean.x, first.y + mean.y}));
    rf_v2 across = rf_surface_flatten(surface, rf_vec(-axis.y, axis.x, 0));
    double xx = m.xx / m.area - mean.x * mean.x, xy = m.xy / m.area - mean.x * mean.y,
           yy = m.yy / m.area - mean.y * mean.y;
    double variance = across.x * across.x * xx + 2 * across.x * across.y * xy + across.y * across.y * yy;
    double squared = rf_dot(axis, axis), plan = axis.x * axis.x + axis.y * axis.y;
    /* Both are right for a narrow beam, and level off for a wide one. */
    double solid = m.area * fabs(distance) / (sqrt(squared) * squared),
           spread = sqrt(3 * RF_MAX(variance, 0));
    rf_outline outline = {rf_add(beam->image, axis),
                          {INFINITY, RF_ABSENT, RF_ABSENT},
                          (float)m.area,
                          (float)(solid / (1 + solid / (2 * RF_PI))),
                          (float)((spread + 1e-9 * squared) / (plan + (spread + 1e-9 * squared) / RF_PI)),
                          {0, 0}};
    for (int k = 0; k < 2; k++)
        outline.slope[k] = (float)copysign(sqrt(fabs(range[k]) / (1.0001 - fabs(range[k]))), range[k]);
    return outline;
}

rf_outline rf_beam_outline(const rf_surfaces *surfaces, const rf_beam *beam) {
    rf_outline outline = rf_beam_shape(surfaces, beam);
    outline.ahead = rf_rays()->first_hit(surfaces, outline.centre, rf_sub(outline.centre, beam->image));
    return outline;
}
