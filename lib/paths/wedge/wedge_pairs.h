/* Paths over two wedges. A lit segment of an edge sends rays only between the Keller cones of its ends, so
 * few pairs of segments face each other, and those are solved exactly. */
#ifndef RF_PATHS_WEDGE_WEDGE_PAIRS_H
#define RF_PATHS_WEDGE_WEDGE_PAIRS_H

#include "paths/wedge/diffraction.h"

/* A lit wedge, about its middle. */
typedef struct {
    rf_v3 centre, along;
    float half;
    float offset, away; /* of its source's image, along it and from it */
    uint32_t lit;
} rf_lit_segment;

rf_lit_segment rf_lit_segment_of(const rf_edges *edges, const rf_lit_wedges *wedges, size_t lit);

/* A lit wedge that may pair with those of the other antenna. */
typedef struct {
    rf_lit_segment segment;
    uint32_t edge;
    uint32_t state; /* for the sampler, which of its own this is */
    uint8_t depth;  /* the interactions before it */
    bool is_old;    /* two of these have been paired already */
} rf_candidate_wedge;

typedef RF_VEC(rf_candidate_wedge) rf_candidate_wedges;

rf_candidate_wedge rf_candidate_wedge_of(const rf_edges *edges, const rf_lit_wedges *wedges, size_t lit);

/* Whether a ray that a segment diffracts can reach a ball. `axial` is how far the ball's contents reach along
 * the segment. */
static inline bool rf_lit_segment_reaches(const rf_lit_segment *s, rf_v3 centre, double axial,
                                          double radius) {
    rf_v3 offset = rf_sub(centre, s->centre);
    double along = rf_dot(offset, s->along), across = sqrt(fabs(rf_dot(offset, offset) - along * along));
    double near = s->away + RF_MAX(across - radius, 0), far = s->away + across + radius;
    double most = along + axial - s->offset, least = along - axial - s->offset;
    return (most * s->away >= (-s->half - s->offset) * (most > 0 ? near : far)) &
           (least * s->away <= (s->half - s->offset) * (least < 0 ? near : far));
}

static inline bool rf_segments_face(const rf_lit_segment *a, const rf_lit_segment *b) {
    double cosine = fabs(rf_dot(a->along, b->along));
    return rf_lit_segment_reaches(a, b->centre, b->half * cosine, b->half) &&
           rf_lit_segment_reaches(b, a->centre, a->half * cosine, a->half);
}

static inline rf_lit_segment rf_lit_segment_mirrored(const rf_surface *surface, rf_lit_segment segment) {
    segment.centre = rf_surface_mirror(surface, segment.centre);
    segment.along = rf_reflected(segment.along, surface->normal);
    return segment;
}

/* The most interactions that a path over two wedges may have besides them. */
static inline int rf_deepest_pair(const rf_rules *rules) {
    return RF_MIN(rules->max_order - RF_MAX_DIFFRACTIONS, rules->extras);
}

/* Adds the path, if there is one, from a segment of the transmitter's to one of the receiver's. With a
 * `mirror` other than RF_ABSENT it reflects off that polygon between them, and segment 1 is its image
 * there. */
void rf_join_twice(rf_finder *finder, const rf_lit_wedges *const side[2],
                   const rf_lit_segment *const segment[2], uint32_t mirror);

/* Segments as columns of floats, about the origin of their BVH, with a vector's worth of zeros after them. */
typedef struct {
    float *centre[3], *along[3], *half, *offset, *away; /* one allocation, from centre[0] on */
} rf_segment_columns;

/* The transmitter's segments, in a BVH for each depth. */
typedef struct {
    const rf_lit_wedges *wedges; /* borrowed */
    rf_bvh bvh[RF_MAX_ORDER];
    rf_lit_segment *segment[RF_MAX_ORDER]; /* in the order of the leaves */
    rf_candidate_wedges for_mirrors;       /* those that leave room for a mirror before a second wedge */
    rf_segment_columns direct;             /* those of depth 0 again */
} rf_segment_index;

void rf_segment_index_build(rf_segment_index *index, const rf_space *space, const rf_lit_wedges *wedges);
void rf_segment_index_free(rf_segment_index *index);

/* Adds every path over two wedges. The receiver's wedges are sorted. */
void rf_find_double(rf_finder *finder, const rf_segment_index *from_tx, const rf_lit_wedges *from_rx);

#endif
