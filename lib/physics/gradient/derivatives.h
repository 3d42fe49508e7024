/* The channels of held links at other values of their antennas and materials, with their derivatives. */
#ifndef RF_PHYSICS_GRADIENT_DERIVATIVES_H
#define RF_PHYSICS_GRADIENT_DERIVATIVES_H

#include "physics/gradient/held.h"
#include "physics/gradient/path_slopes.h"

/* The first four have three values for each link, in metres or degrees. The rest have one for each material.
 */
enum {
    RF_TX_POSITION,
    RF_RX_POSITION,
    RF_TX_ORIENTATION,
    RF_RX_ORIENTATION,
    RF_FIRST_PROPERTY,
    RF_VARIABLES = RF_FIRST_PROPERTY + RF_PROPERTIES
};
/* Their names, each as the argument of a macro. */
/* clang-format off */
#define RF_VARIABLE_NAMES(X)                                                  \
    X("tx_position") X("rx_position") X("tx_orientation") X("rx_orientation") \
    X("permittivity") X("conductivity") X("thickness") X("scattering")
/* clang-format on */

/* How many derivatives a path has with respect to a variable. */
static inline size_t rf_variable_width(const rf_held *held, int variable) {
    return variable < RF_FIRST_PROPERTY ? 3 : held->scene->material.n;
}

/* Writes those that the paths were found with. A material's are at the first link's frequency. */
void rf_held_values(const rf_held *held, int variable, double *values);

/* Arrays with a row for each path, or for each link. A variable is passed over if its arrays are NULL. */
typedef struct {
    double complex *gain, *gain_by[RF_VARIABLES];
    double *delay, *delay_by[RF_TX_ORIENTATION];
    double *loss, *loss_by[RF_VARIABLES]; /* dB; NaN for a link whose paths carry no power */
    double *fixed_loss;                   /* dB by which the link's paths depend on what is held fixed */
} rf_derivatives;

/* At these values, each of which may be NULL for those that the paths were found with. The arrays start at
 * zero. */
bool rf_differentiate(const rf_held *held, const double *const value[RF_VARIABLES], const rf_derivatives *out,
                      rf_error *err);

#endif
