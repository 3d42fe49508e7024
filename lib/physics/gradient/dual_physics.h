/* The physics, compiled a second time in the namespace `dual`, where every number is a dual number. So the
 * derivatives are those of the very routines that give the values, and no formula is written twice. */
#ifndef RF_PHYSICS_GRADIENT_DUAL_PHYSICS_H
#define RF_PHYSICS_GRADIENT_DUAL_PHYSICS_H

#include "physics/gradient/dual.h"
#include "physics/gradient/path_slopes.h"

#include "scene/geom/topology.h"

#include <pthread.h>

/* These have been read with plain numbers, for the arguments. They are read again below. */
#undef RF_SCENE_GEOM_VEC_H
#undef RF_SCENE_GEOM_PLANE_H
#undef RF_SCENE_GEOM_WEDGE_SHAPE_H
#undef RF_SCENE_MODEL_ROUGHNESS_H
#undef RF_PHYSICS_PATH_PATH_H
#undef RF_PHYSICS_FIELD_JONES_H
#undef RF_PHYSICS_FIELD_SLAB_H
#undef RF_PHYSICS_FIELD_RECORD_H
#undef RF_PHYSICS_FIELD_FIELD_H
#undef RF_PHYSICS_RADIO_ANTENNA_H
#undef I
#undef creal
#undef cimag

namespace dual {

using rf_complex = complex;
#define I rf_complex(0, 1)
#define creal(z) rf_complex(z).re
#define cimag(z) rf_complex(z).im
#define cabs(z) sqrt(rf_power_of(z))
#define double real
#define float real

/* clang-format off */
/* NOLINTBEGIN(bugprone-suspicious-include) */
#include "scene/geom/vec.h"
#include "scene/geom/plane.h"
#include "scene/geom/wedge_shape.h"
#include "physics/path/keller.h"
#include "physics/field/field.c"
#include "physics/field/slab.c"
#include "physics/field/transition.c"
#include "physics/field/utd.c"
#include "physics/environment/rooftop.c"
#include "physics/environment/p1812.c"
#include "physics/radio/response.c"
/* NOLINTEND(bugprone-suspicious-include) */
/* clang-format on */

#undef double
#undef float

} // namespace dual

#endif
