/* UTD's transition function, F(X) = 2 j sqrt(X) exp(j X) times the integral of exp(-j t^2) from sqrt(X)
 * up. */
#ifndef RF_EM_TRANSITION_H
#define RF_EM_TRANSITION_H

#include "em/jones.h"

/* F(x^2) / x, which stays finite on a shadow boundary, to about 1e-6. */
double complex rf_transition(double x);

#endif
