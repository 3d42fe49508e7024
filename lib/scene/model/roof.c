#include "scene/model/roof.h"

#include "core/memory.h"
#include "scene/geom/hull.h"

#define STRAIGHT 0.05 /* metres: an outline that bends less at a corner has one side there */
#define CONVEX 0.97   /* of its hull's area */
#define FAR 1e4       /* metres, past any footprint */
#define HALVINGS 40

static rf_v2 minus(rf_v2 a, rf_v2 b) {
    return (rf_v2){a.x - b.x, a.y - b.y};
}

static double dot(rf_v2 a, rf_v2 b) {
    return a.x * b.x + a.y * b.y;
}

static rf_v2 left_of(rf_v2 a) {
    return (rf_v2){-a.y, a.x};
}

static rf_v2 inward(const rf_v2 *hull, size_t count, size_t k) {
    rf_v2 side = minus(hull[(k + 1) % count], hull[k]);
    return left_of((rf_v2){side.x / hypot(side.x, side.y), side.y / hypot(side.x, side.y)});
}

/* The least and the greatest distance of the corners along a direction. */
static rf_v2 extent(const rf_v2 *hull, size_t count, rf_v2 direction) {
    rf_v2 range = {INFINITY, -INFINITY};
    for (size_t k = 0; k < count; k++)
        range = (rf_v2){fmin(range.x, dot(hull[k], direction)), fmax(range.y, dot(hull[k], direction))};
    return range;
}

static double width(const rf_v2 *hull, size_t count, rf_v2 direction) {
    rf_v2 range = extent(hull, count, direction);
    return range.y - range.x;
}

/* Across the length of the smallest rectangle around the hull. */
static rf_v2 short_axis(const rf_v2 *hull, size_t count) {
    rf_v2 best = {1, 0};
    double least = INFINITY;
    for (size_t k = 0; k < RF_MIN(count, (size_t)RF_MAX_ROOF_PLANES * 8); k++) {
        rf_v2 axis = inward(hull, count, k);
        double across = width(hull, count, axis), along = width(hull, count, left_of(axis));
        if (across * along >= least) continue;
        least = across * along;
        best = across <= along ? axis : left_of(axis);
    }
    return best;
}

static rf_v2 uphill(const rf_v2 *hull, size_t count, const rf_roof_style *style) {
    rf_v2 axis = short_axis(hull, count),
          stated = {-sin(style->bearing * RF_DEGREE), -cos(style->bearing * RF_DEGREE)};
    if (!style->faces) return style->across ? left_of(axis) : axis;
    for (int turn = 0; turn < 4; turn++, axis = left_of(axis))
        if (dot(axis, stated) >= cos((style->roughly ? 45 : 2) * RF_DEGREE)) return axis;
    return stated;
}

/* A plane that starts at the hull's side and rises by 1 over `run`. */
static void add_plane(rf_roof *roof, const rf_v2 *hull, size_t count, rf_v2 rising, double run) {
    roof->rate[roof->planes] = (rf_v2){rising.x / run, rising.y / run};
    roof->level[roof->planes++] = -extent(hull, count, rising).x / run;
}

/* Keeps the part of a convex polygon where rate . p + level is not negative. */
static size_t clip(rf_v2 *corner, size_t count, rf_v2 rate, double level) {
    rf_v2 kept[RF_MAX_ROOF_PLANES + 4];
    size_t size = 0;
    for (size_t k = 0; k < count && size < RF_COUNT(kept); k++) {
        rf_v2 a = corner[k], b = corner[(k + 1) % count];
        double from = dot(rate, a) + level, to = dot(rate, b) + level;
        if (from >= 0) kept[size++] = a;
        if (from * to < 0 && size < RF_COUNT(kept))
            kept[size++] =
                (rf_v2){a.x + (b.x - a.x) * from / (from - to), a.y + (b.y - a.y) * from / (from - to)};
    }
    memcpy(corner, kept, size * sizeof *kept);
    return size;
}

static size_t far_square(rf_v2 *corner) {
    memcpy(corner, (const rf_v2[]){{-FAR, -FAR}, {FAR, -FAR}, {FAR, FAR}, {-FAR, FAR}}, 4 * sizeof *corner);
    return 4;
}

/* Scales planes that rise by 1 a metre so that their top is 1. */
static void reach_top(rf_roof *roof) {
    double low = 0, high = FAR;
    for (int step = 0; step < HALVINGS; step++) {
        rf_v2 corner[RF_MAX_ROOF_PLANES + 4];
        size_t count = far_square(corner);
        double middle = (low + high) / 2;
        for (int k = 0; k < roof->planes; k++)
            count = clip(corner, count, roof->rate[k], roof->level[k] - middle);
        *(count ? &low : &high) = middle;
    }
    roof->run = high;
    for (int k = 0; k < roof->planes; k++) {
        roof->rate[k] = (rf_v2){roof->rate[k].x / high, roof->rate[k].y / high};
        roof->level[k] /= high;
    }
}

static void slope_all_round(rf_roof *roof, const rf_v2 *hull, size_t count, bool to_point) {
    rf_v2 centre = rf_polygon_centre(hull, count), axis = short_axis(hull, count);
    bool boxed = count > RF_MAX_ROOF_PLANES;
    roof->fitted |= boxed;
    roof->run = INFINITY;
    for (size_t k = 0; k < (boxed ? 4 : count); k++, axis = left_of(axis)) {
        rf_v2 rising = boxed ? axis : inward(hull, count, k);
        double run = to_point ? dot(centre, rising) - extent(hull, count, rising).x : 1;
        add_plane(roof, hull, count, rising, run);
        roof->run = fmin(roof->run, run);
    }
    if (!to_point) reach_top(roof);
}

/* A ridge across the footprint's length needs long, low slopes from its ends, and steep hips from its sides.
 */
static void hip_across(rf_roof *roof, const rf_v2 *hull, size_t count) {
    const double hip_share = 0.25; /* of the width, that each hip takes */
    rf_v2 across = short_axis(hull, count), along = left_of(across);
    roof->run = width(hull, count, along) / 2;
    for (int way = -1; way <= 1; way += 2) {
        add_plane(roof, hull, count, (rf_v2){way * along.x, way * along.y}, roof->run);
        add_plane(roof, hull, count, (rf_v2){way * across.x, way * across.y},
                  hip_share * width(hull, count, across));
    }
}

rf_roof rf_roof_over(const rf_v2 *outline, size_t count, const rf_roof_style *style) {
    if (style->shape == RF_FLAT || count < 3) return (rf_roof){0};
    rf_roof roof = {.origin = outline[0]};
    rf_v2 *point = rf_alloc(2 * count + 1, sizeof *point), *hull = point + count;
    for (size_t k = 0; k < count; k++) point[k] = minus(outline[k], roof.origin);
    double area = fabs(rf_polygon_area(point, count));
    size_t corners = rf_hull(point, count, STRAIGHT, hull);
    if (corners >= 3 && rf_polygon_area(hull, corners) > STRAIGHT) {
        roof.fitted = style->shape != RF_SKILLION && area < CONVEX * rf_polygon_area(hull, corners);
        if (style->shape == RF_HIPPED && style->across) hip_across(&roof, hull, corners);
        else if (style->shape == RF_HIPPED || style->shape == RF_PYRAMIDAL)
            slope_all_round(&roof, hull, corners, style->shape == RF_PYRAMIDAL);
        else {
            rf_v2 rising = uphill(hull, corners, style);
            roof.run = width(hull, corners, rising) / (style->shape == RF_GABLED ? 2 : 1);
            add_plane(&roof, hull, corners, rising, roof.run);
            if (style->shape == RF_GABLED)
                add_plane(&roof, hull, corners, (rf_v2){-rising.x, -rising.y}, roof.run);
        }
    }
    free(point);
    return roof;
}

double rf_roof_at(const rf_roof *roof, rf_v2 p) {
    double height = roof->planes ? INFINITY : 1;
    for (int k = 0; k < roof->planes; k++) height = fmin(height, rf_roof_plane_at(roof, k, p));
    return height;
}

size_t rf_roof_face(const rf_roof *roof, int k, rf_v2 corner[RF_MAX_ROOF_PLANES + 4]) {
    size_t count = far_square(corner);
    for (int other = 0; other < roof->planes; other++)
        if (other != k)
            count = clip(corner, count, minus(roof->rate[other], roof->rate[k]),
                         roof->level[other] - roof->level[k]);
    for (size_t i = 0; i < count; i++)
        corner[i] = (rf_v2){corner[i].x + roof->origin.x, corner[i].y + roof->origin.y};
    return count;
}
