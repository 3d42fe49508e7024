/* Order statistics. */
#ifndef RF_CORE_QUANTILE_H
#define RF_CORE_QUANTILE_H

#include <stddef.h>

#include "core/memory.h"

/* The finite values at these shares of their sorted order. Returns how many are finite. */
size_t rf_quantiles(const float *values, size_t count, const double *share, size_t shares, double *out);

#endif
