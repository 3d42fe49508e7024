/* Small symmetric, positive definite systems. */
#ifndef RF_NETWORKS_FIT_CHOLESKY_H
#define RF_NETWORKS_FIT_CHOLESKY_H

#include <stddef.h>

/* Solves in place, from the lower triangle of an n by n matrix, which it overwrites. Returns the logarithm of
 * the determinant, or NaN if the matrix is not positive definite. */
double rf_cholesky_solve(double *matrix, size_t n, double *vector);

/* Makes errors with that matrix as their covariance independent, in place. `factor` is what the solver left
 * of it. */
void rf_whiten(const double *factor, size_t n, double *vector);

#endif
