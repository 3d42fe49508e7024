/* Andrew's monotone chain. */
#include "scene/geom/hull.h"

#include <stdlib.h>

static inline bool precedes(rf_v2 a, rf_v2 b) {
    return a.x < b.x || (a.x == b.x && a.y < b.y);
}

static int left_to_right(const void *a, const void *b) {
    return precedes(*(const rf_v2 *)b, *(const rf_v2 *)a) - precedes(*(const rf_v2 *)a, *(const rf_v2 *)b);
}

static void sort_points(rf_v2 *points, size_t count) {
    if (count > 64) {
        qsort(points, count, sizeof *points, left_to_right);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        rf_v2 point = points[i];
        size_t k = i;
        for (; k && precedes(point, points[k - 1]); k--) points[k] = points[k - 1];
        points[k] = point;
    }
}

/* Whether b is within the tolerance of the segment from a to c. The tip of a needle is not. */
static inline bool needless(rf_v2 a, rf_v2 b, rf_v2 c, double tolerance) {
    double x = c.x - a.x, y = c.y - a.y, margin = tolerance * (fabs(x) + fabs(y));
    return rf_turn(a, b, c) <= margin && (b.x - a.x) * x + (b.y - a.y) * y >= -margin &&
           (c.x - b.x) * x + (c.y - b.y) * y >= -margin;
}

size_t rf_hull(rf_v2 *points, size_t count, double tolerance, rf_v2 *hull) {
    if (count < 3) return 0;
    sort_points(points, count);
    rf_v2 left = points[0], right = points[count - 1];
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        if (i && i + 1 < count && rf_turn(left, right, points[i]) >= 0) continue;
        while (size >= 2 && rf_turn(hull[size - 2], hull[size - 1], points[i]) <= 0) size--;
        hull[size++] = points[i];
    }
    for (size_t i = count - 1, lower = size; i--;) {
        if (i && rf_turn(left, right, points[i]) <= 0) continue;
        while (size > lower && rf_turn(hull[size - 2], hull[size - 1], points[i]) <= 0) size--;
        hull[size++] = points[i];
    }
    size_t kept = 0;
    size--; /* the last corner repeats the first */
    for (size_t i = 0; i < size; i++) {
        bool spare = kept + size - i > 3 && needless(hull[kept ? kept - 1 : size - 1], hull[i],
                                                     hull[i + 1 < size ? i + 1 : 0], tolerance);
        if (!spare) hull[kept++] = hull[i];
    }
    return kept < 3 ? 0 : kept;
}

double rf_hull_thin(rf_v2 *points, size_t *count) {
    /* The extremes along the diagonals are the corners of anything like an upright rectangle. */
    double best[4] = {-INFINITY, -INFINITY, -INFINITY, -INFINITY};
    size_t at[4] = {0}, kept = 0;
    for (size_t i = 0; i < *count; i++) {
        const double along[4] = {points[i].x + points[i].y, points[i].y - points[i].x,
                                 -points[i].x - points[i].y, points[i].x - points[i].y};
        for (int k = 0; k < 4; k++) {
            at[k] = along[k] > best[k] ? i : at[k];
            best[k] = along[k] > best[k] ? along[k] : best[k];
        }
    }
    const rf_v2 quad[4] = {points[at[0]], points[at[1]], points[at[2]], points[at[3]]};
    double area = rf_polygon_area(quad, 4), noise = 1e-12 * area;
    for (size_t i = 0; i < *count; i++) {
        rf_v2 p = points[kept] = points[i];
        bool corner = (i == at[0]) | (i == at[1]) | (i == at[2]) | (i == at[3]), outside = area <= 0;
        for (int k = 0; k < 4; k++) outside |= rf_turn(quad[k], quad[(k + 1) % 4], p) < -noise;
        kept += corner | outside;
    }
    *count = kept;
    return area;
}

/* Keeps where normal . p is at least `least`. */
static size_t cut(const rf_v2 *corner, size_t count, rf_v2 normal, double least, rf_v2 *out) {
    size_t size = 0;
    for (size_t k = 0; k < count && size + 2 <= RF_CLIP_CORNERS; k++) {
        rf_v2 a = corner[k], b = corner[k + 1 < count ? k + 1 : 0];
        double from = normal.x * a.x + normal.y * a.y - least, to = normal.x * b.x + normal.y * b.y - least;
        if (from >= 0) out[size++] = a;
        if (from * to < 0)
            out[size++] =
                (rf_v2){a.x + (b.x - a.x) * from / (from - to), a.y + (b.y - a.y) * from / (from - to)};
    }
    return size;
}

size_t rf_polygon_clip(const rf_v2 *corner, size_t count, rf_v2 low, rf_v2 high, rf_v2 out[RF_CLIP_CORNERS]) {
    rf_v2 spare[RF_CLIP_CORNERS];
    count = cut(corner, count, (rf_v2){1, 0}, low.x, spare);
    count = cut(spare, count, (rf_v2){-1, 0}, -high.x, out);
    count = cut(out, count, (rf_v2){0, 1}, low.y, spare);
    return cut(spare, count, (rf_v2){0, -1}, -high.y, out);
}
