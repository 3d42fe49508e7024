/* Diffraction at lossy wedges, by the uniform theory of Kouyoumjian and Pathak (Proc. IEEE 62(11), 1974).
 *
 * A coefficient is four terms, one for each boundary at which a ray of geometrical optics ends. Each term
 * carries the matrix of the ray that it makes up for, taken at an angle that is the true one on its boundary
 * and is the same from both antennas. So the summed field has no step, and is reciprocal. */
#ifndef RF_PHYSICS_FIELD_UTD_H
#define RF_PHYSICS_FIELD_UTD_H

#include "physics/field/slab.h"
#include "scene/geom/wedge.h"

/* A ray's meeting with a wedge. */
typedef struct {
    rf_wedge wedge;
    const rf_slab *slab[2];
    rf_v3 in, out;     /* the unit directions of travel */
    bool pierced;      /* whether the ray through the wedge's walls is among the paths */
    double grazing[2]; /* the angle within which the leg in, and the leg out, runs along a face */
} rf_diffraction;

/* The soft and hard directions across a ray, which are those of the matrices below. */
RF_SHARED rf_basis rf_edge_basis(const rf_wedge *wedge, rf_v3 direction) {
    rf_v3 hard = rf_unit(rf_cross(wedge->along, direction));
    return (rf_basis){{rf_cross(direction, hard), hard}};
}

/* Both give the field over that of free space on the same length. The lengths are those between the antennas
 * and the wedges, with any mirrors unfolded. */
RF_FOR_DEVICE rf_jones rf_diffract_once(const rf_diffraction *at, const double length[2], double wavenumber);
/* `between` takes the first wedge's way out to the second's way in, and `twist` is the cosine between their
 * hard directions. `straight` says that no mirror lies between them. */
RF_FOR_DEVICE rf_jones rf_diffract_twice(const rf_diffraction at[2], rf_jones between, double twist,
                                         bool straight, const double length[3], double wavenumber);

/* What the size of rf_diffract_once's field cannot pass, for less work. The angles are from face 0. */
RF_FOR_DEVICE double rf_diffraction_bound(double opening, double angle_in, double angle_out, double sine,
                                          const double length[2], double wavenumber);
/* And what it cannot pass at all: half for each term, with a wall's worth more for one. */
#define RF_MOST_DIFFRACTED 2.5

/* From 0 to the opening. A direction that rounding put between the faces counts as in the nearer one. */
RF_FOR_DEVICE double rf_wedge_angle(const rf_wedge *wedge, double opening, rf_v3 direction);

#endif
