/* Keller's law: where the shortest way touches one edge, or two. Compiles as C and as CUDA device code. */
#ifndef RF_PHYSICS_PATH_KELLER_H
#define RF_PHYSICS_PATH_KELLER_H

#include "scene/geom/plane.h"

#define RF_KELLER_STEPS 60 /* enough to halve any edge down to rounding */

/* A point by its distance along a line and its distance from it. */
typedef struct {
    double along, away;
} rf_cylindrical;

RF_SHARED rf_cylindrical rf_about(const rf_segment *line, rf_v3 point) {
    rf_v3 offset = rf_sub(point, line->start);
    rf_cylindrical place = {rf_dot(offset, line->along), rf_norm(rf_cross(offset, line->along))};
    return place;
}

/* Where the shortest way between two points touches the line: unrolled about it, that way is straight. */
RF_SHARED double rf_keller(rf_cylindrical a, rf_cylindrical b) {
    return a.along + (b.along - a.along) * (a.away / (a.away + b.away));
}

/* Two edges between a source and a target, with any mirrors unfolded. */
typedef struct {
    rf_cylindrical source, target; /* about the first edge, and about the second */
    rf_segment first, second;
} rf_edge_pair;

/* With the path held at `place` on the first edge and free on the second: its place there, and how fast its
 * length grows with `place`. The length is convex, so that rate only rises. */
RF_SHARED double rf_pair_slope(const rf_edge_pair *pair, double place, double *second) {
    rf_v3 point = rf_segment_at(&pair->first, place);
    *second = rf_keller(rf_about(&pair->second, point), pair->target);
    rf_v3 leg = rf_unit(rf_sub(rf_segment_at(&pair->second, *second), point));
    double run = place - pair->source.along;
    return run / sqrt(run * run + pair->source.away * pair->source.away) - rf_dot(leg, pair->first.along);
}

/* Keller's law at both edges, by the Illinois method. False unless the first place is from `low` to
 * `high`. */
RF_SHARED bool rf_keller_pair(const rf_edge_pair *pair, double low, double high, double tolerance,
                              double place[2]) {
    double falling = rf_pair_slope(pair, low, &place[1]);
    if (!(falling <= 0)) return false;
    double rising = rf_pair_slope(pair, high, &place[1]);
    if (!(rising >= 0) || rising == falling) return false;
    place[0] = HUGE_VAL;
    for (int step = 0, last = 0; step < RF_KELLER_STEPS; step++) {
        double before = place[0];
        place[0] = low + (high - low) * (falling / (falling - rising));
        double slope = rf_pair_slope(pair, place[0], &place[1]);
        if (slope == 0 || fabs(place[0] - before) <= tolerance) break;
        int way = slope > 0 ? 1 : -1;
        *(way > 0 ? &high : &low) = place[0];
        *(way > 0 ? &rising : &falling) = slope;
        if (way == last) *(way > 0 ? &falling : &rising) /= 2;
        last = way;
    }
    return true;
}

RF_SHARED rf_segment rf_mirror_segment(const rf_plane *plane, rf_segment segment) {
    segment.start = rf_mirror(plane, segment.start);
    segment.along = rf_reflected(segment.along, plane->normal);
    return segment;
}

#endif
