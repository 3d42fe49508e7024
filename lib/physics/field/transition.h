/* UTD's transition function, F(X) = 2 j sqrt(X) exp(j X) times the integral of exp(-j t^2) from sqrt(X)
 * up. */
#ifndef RF_PHYSICS_FIELD_TRANSITION_H
#define RF_PHYSICS_FIELD_TRANSITION_H

#include "physics/field/jones.h"

/* F(x^2) / x, which stays finite on a shadow boundary, to about 1e-6. */
RF_FOR_DEVICE rf_complex rf_transition(double x);

/* One term of a wedge, as the transition function of two wedges needs it. */
typedef struct {
    double x;         /* the root of F's argument */
    rf_complex value; /* rf_transition(x) */
} rf_fresnel_term;

/* The parts that keep their sign when the coupling changes its own, and that do not. */
typedef struct {
    rf_complex even, odd;
} rf_pair_transition;

/* For two wedges with the coupling w, from 0 to under 1: -4 times the integral over u, v > 0 of
 * exp(-j (u^2 + v^2 - 2 w u v + 2 a.x u + 2 b.x v)), to about 0.2 %. With no coupling it is a.value b.value.
 */
RF_FOR_DEVICE rf_pair_transition rf_transition_of_pair(rf_fresnel_term a, rf_fresnel_term b, double coupling);

#endif
