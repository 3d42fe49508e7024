/* Every geometric tolerance. A double near 10^7 m, as in map coordinates, is exact to 2 nm; the
 * distances below keep well clear of that, and well under any wavelength. */
#ifndef RF_GEOM_TOLERANCE_H
#define RF_GEOM_TOLERANCE_H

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

#endif
