/* Every geometric tolerance. A double near 10^7 m, as in map coordinates, is exact to 2 nm; the
 * distances below keep well clear of that, and well under any wavelength. */
#ifndef RF_SCENE_GEOM_TOLERANCE_H
#define RF_SCENE_GEOM_TOLERANCE_H

/* A point this near a plane lies in it. Facets reach this far past their edges, which closes seams. */
#define RF_EPSILON 1e-6
/* A triangle thinner than this has no direction to trust, and is dropped. */
#define RF_THINNEST 1e-7
/* Neighbours that agree this well, in metres and in radians, are one surface. */
#define RF_COPLANAR 2e-8
/* A beam narrower than this, in radians, is a seam: over 2 km it is RF_EPSILON wide. */
#define RF_SEAM 5e-10
/* How far around a bounce on an edge the surface must go on. */
#define RF_RIM 1e-4
/* The shortest leg of a path. */
#define RF_SHORTEST_LEG 1.2e-4
/* Paths whose points agree this well are one path. */
#define RF_SAME_POINT 1e-3

/* Facets this near each other are one wall, and a leg this near a face runs along it. */
#define RF_SAME_WALL 1e-3
/* A facet this near a point of an edge touches it. Single precision, which most meshes have been through,
 * is good to 0.06 mm at a kilometre. */
#define RF_TOUCH 5e-4
/* How far from its end an edge is clear of the facets that only touch that end, at 10 degrees or more. */
#define RF_TIP (6 * RF_TOUCH)
/* The sine under which two directions are parallel: RF_SAME_WALL over a facet of 10 cm. */
#define RF_PARALLEL 1e-2
/* The cosine under which two mirrors meet at a right angle, so that a ray can take both at one point. */
#define RF_RIGHT_ANGLE 1e-6
/* Unit vectors that differ by less than this are one direction. */
#define RF_SAME_DIRECTION 1e-6
/* A wedge's free sector is over 181 degrees. This is the cosine of the 179 that are left. */
#define RF_WEDGE_COSINE (-0.99984769515639)

/* Rounding, as a share of the size of what is computed. */

/* A float operation errs by 2^-24 = 6e-8. Storing a double and adding a margin are under three of them, a
 * box or plane test under six, and a time of entry, with its division, under sixteen. */
#define RF_FLOAT_STORE 2e-7
#define RF_FLOAT_TEST 4e-7
#define RF_FLOAT_TIME 1e-6f
/* A direction's component is kept at least this large, so that its inverse times RF_MAX_COORDINATE is a
 * float. */
#define RF_LEAST_RATE 1e-8f
/* A double's cross product errs by 1e-16 of its factors. One that is over the root of that keeps eight
 * digits, which is more than a float holds. */
#define RF_SURE_CROSS 1e-8
/* Planes whose distances along every ray agree this well coincide: RF_EPSILON at a kilometre. */
#define RF_SAME_DEPTH 1e-9
/* A plane is a beam's own at ten times that, since the beam's image has been rounded at each mirror. */
#define RF_OWN_DEPTH 1e-8
/* Two windows are merged as they stand if their hull adds less than this share, which covers the slivers
 * that RF_SEAM leaves between them. */
#define RF_SAME_AREA 1e-7
/* A hull may drop a corner that lies this many RF_EPSILON off its edge. Twelve windows in a row then lose
 * about a hundredth of the reach that facets have past their edges. */
#define RF_HULL_SLACK 1e-3
/* A filter before an exact test reaches this many RF_EPSILON farther, so that it never decides a case. */
#define RF_FILTER_SLACK 10

#endif
