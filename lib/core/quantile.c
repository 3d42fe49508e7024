#include "core/quantile.h"

#include <math.h>

/* Hoare's selection: puts the value of this rank in its place. */
static float select_rank(float *v, ptrdiff_t count, ptrdiff_t rank) {
    for (ptrdiff_t low = 0, high = count - 1; low < high;) {
        float pivot = v[rank];
        ptrdiff_t i = low, j = high;
        while (i <= j) {
            while (v[i] < pivot) i++;
            while (pivot < v[j]) j--;
            if (i > j) break;
            float held = v[i];
            v[i++] = v[j];
            v[j--] = held;
        }
        if (j < rank) low = i;
        if (rank < i) high = j;
    }
    return v[rank];
}

size_t rf_quantiles(const float *values, size_t count, const double *share, size_t shares, double *out) {
    rf_floats finite = {0};
    for (size_t i = 0; i < count; i++)
        if (isfinite(values[i])) RF_PUSH(finite, values[i]);
    for (size_t k = 0; k < shares; k++)
        out[k] = finite.n ? select_rank(finite.at, (ptrdiff_t)finite.n,
                                        (ptrdiff_t)(share[k] * (double)(finite.n - 1)))
                          : 0;
    free(finite.at);
    return finite.n;
}
