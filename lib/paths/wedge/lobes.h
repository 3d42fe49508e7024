/* How much a lit wedge diffracts toward a place, by a quick estimate that is mostly too high. It is no bound,
 * so only the samplers go by it.
 *
 * A wedge has two boundaries, at which its own shadow or the reflection off a face ends. Its field is strong
 * only in a narrow lobe about each. Past the Fresnel parameter v = 1 a knife edge leaves 1 / (2 pi^2 v^2) of
 * the power, with v^2 = 2 angle^2 / (wavelength (1 / d1 + 1 / d2)): ITU-R P.526, section 4.1. */
#ifndef RF_PATHS_WEDGE_LOBES_H
#define RF_PATHS_WEDGE_LOBES_H

#include "paths/wedge/wedge_pairs.h"

/* The ray of geometrical optics that ends at a face's boundary: the reflection if the face is lit, and
 * otherwise the ray that passes the edge. */
typedef struct {
    rf_v3 way;
    float share; /* of the power, at the most */
    bool is_reflected;
} rf_boundary;

/* `in` is a ray's unit direction toward the edge. The space has a margin. */
rf_boundary rf_boundary_of(const rf_space *space, const rf_wedge *wedge, int face, rf_v3 in);

#define RF_LOBES 2
#define RF_ON_BOUNDARY 0.25f /* the share of the power that is left there */

/* The half plane of a boundary starts at the edge. */
typedef struct {
    float normal[3], ahead[3];
    float share; /* of the antenna's power that the walls and the face leave */
} rf_lobe;

typedef struct {
    rf_lobe lobe[RF_LOBES];
    float length;  /* from the antenna to the segment, at the least */
    float sine;    /* of the rays' angle with the edge, at the least */
    float apart;   /* the square of the angle between two lobes that cancel past it; otherwise 1 */
    float fresnel; /* the wavelength over 4 pi^2 */
} rf_lobes;

typedef RF_VEC(rf_lobes) rf_lobes_list;

/* The space has a margin. */
rf_lobes rf_lobes_of(const rf_space *space, const rf_lit_wedges *wedges, const rf_lit_segment *segment);

/* A region as one lobe has it, in metres. */
typedef struct {
    float aside, ahead; /* how near it comes to the boundary's plane, and how far it goes along that */
    float near, far;    /* from the segment */
} rf_lobe_target;

/* The share of the power in free space that the lobe brings there. */
static inline float rf_lobe_share(const rf_lobes *lobes, const rf_lobe *lobe, rf_lobe_target to) {
    const float least_aside = to.ahead < 0 ? lobes->sine * to.far : (float)RF_SAME_POINT;
    const float aside = RF_MAX(to.aside, least_aside), over_angle = to.far * to.far / (aside * aside);
    const float knife_edge = lobes->fresnel * (1 / lobes->length + 1 / to.near) * over_angle;
    return lobe->share * RF_MIN(knife_edge, RF_ON_BOUNDARY) * RF_MIN(lobes->apart * over_angle, 1);
}

/* Whether the path over two segments is likely to have more than this power. For a path by way of a mirror,
 * segment 1 is its image there; otherwise `mirror` is NULL. */
bool rf_lobes_may_bring(const rf_lobes *const lobes[2], const rf_lit_segment *const segment[2],
                        const rf_surface *mirror, double power);

#endif
