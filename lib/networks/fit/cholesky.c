#include "networks/fit/cholesky.h"

#include <math.h>

static double dot(const double *a, const double *b, size_t n) {
    double sum[4] = {0};
    size_t i = 0;
    for (; i + 4 <= n; i += 4)
        for (size_t k = 0; k < 4; k++) sum[k] += a[i + k] * b[i + k];
    for (; i < n; i++) sum[0] += a[i] * b[i];
    return sum[0] + sum[1] + sum[2] + sum[3];
}

double rf_cholesky_solve(double *m, size_t n, double *v) {
    double log_determinant = 0;
    for (size_t i = 0; i < n; i++) {
        double *row = m + i * n;
        for (size_t j = 0; j < i; j++) row[j] = (row[j] - dot(row, m + j * n, j)) / m[j * n + j];
        double pivot = row[i] - dot(row, row, i);
        if (!(pivot > 0)) return NAN;
        log_determinant += log(pivot);
        row[i] = sqrt(pivot);
        v[i] = (v[i] - dot(row, v, i)) / row[i];
    }
    for (size_t i = n; i--;) {
        v[i] /= m[i * n + i];
        for (size_t j = 0; j < i; j++) v[j] -= m[i * n + j] * v[i];
    }
    return log_determinant;
}

void rf_whiten(const double *factor, size_t n, double *v) {
    for (size_t i = 0; i < n; i++) v[i] = (v[i] - dot(factor + i * n, v, i)) / factor[i * n + i];
}
