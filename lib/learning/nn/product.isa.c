/* Matrix products with the bias and activation fused in. Unlike a BLAS, this sums each element in one
 * fixed order, so a link's flows do not depend on what shares its batch. */
#include "core/memory.h"
#include "learning/nn/cpu.h"

#if defined(__AVX512F__)
enum { WIDTH = 16, ROWS = 6, VECTORS = 4 };
#elif defined(__AVX2__)
enum { WIDTH = 8, ROWS = 6, VECTORS = 2 };
#else
enum { WIDTH = 4, ROWS = 6, VECTORS = 2 };
#endif
enum { PANEL = WIDTH * VECTORS, DEPTH = 256 };

typedef float vector __attribute__((vector_size(4 * WIDTH), aligned(4), may_alias));
typedef int32_t lanes __attribute__((vector_size(4 * WIDTH)));

/* Some rows of a, times up to DEPTH rows and PANEL columns of b. */
typedef struct {
    const float *a, *b, *bias;
    size_t a_row, a_step, b_step, depth, columns;
    float *c;
    size_t c_row;
    bool resume, activate;
    float slope;
} tile;

static inline vector leaky(vector x, float slope) {
    lanes positive = x > 0;
    return (vector)(((lanes)x & positive) | ((lanes)(x * slope) & ~positive));
}

static inline vector load(const float *from, size_t count) {
    if (count >= WIDTH) return *(const vector *)from;
    vector v = {0};
    memcpy(&v, from, count * sizeof(float));
    return v;
}

/* `rows` and `vectors` are constants after inlining, so the sums stay in registers. */
static inline __attribute__((always_inline)) void multiply(const tile *t, size_t first_row, size_t rows,
                                                           size_t vectors) {
    vector sum[ROWS][VECTORS];
    size_t columns = vectors > 1 ? vectors * WIDTH : t->columns, a_row = t->a_row, a_step = t->a_step,
           b_step = t->b_step, c_row = t->c_row;
    float *c = t->c + first_row * c_row;
#pragma GCC unroll 8
    for (size_t r = 0; r < rows; r++)
#pragma GCC unroll 4
        for (size_t v = 0; v < vectors; v++)
            sum[r][v] = t->resume ? load(c + r * c_row + v * WIDTH, columns)
                        : t->bias ? load(t->bias + v * WIDTH, columns)
                                  : (vector){0};
    const float *a = t->a + first_row * a_row, *b = t->b;
    for (size_t k = t->depth; k; k--, a += a_step, b += b_step) {
#pragma GCC unroll 8
        for (size_t r = 0; r < rows; r++)
#pragma GCC unroll 4
            for (size_t v = 0; v < vectors; v++) sum[r][v] += a[r * a_row] * ((const vector *)b)[v];
    }
    float slope = t->slope;
    bool activate = t->activate;
#pragma GCC unroll 8
    for (size_t r = 0; r < rows; r++)
#pragma GCC unroll 4
        for (size_t v = 0; v < vectors; v++) {
            vector x = activate ? leaky(sum[r][v], slope) : sum[r][v];
            if (columns >= WIDTH) *(vector *)(c + r * c_row + v * WIDTH) = x;
            else memcpy(c + r * c_row, &x, columns * sizeof(float));
        }
}

static inline __attribute__((always_inline)) void multiply_rows(const tile *t, size_t m, size_t vectors) {
    size_t row = 0;
    for (; row + ROWS <= m; row += ROWS) multiply(t, row, ROWS, vectors);
    for (; row + 2 <= m; row += 2) multiply(t, row, 2, vectors);
    if (row < m) multiply(t, row, 1, vectors);
}

static void pack(const rf_product *p, size_t first_k, size_t first_column, const tile *t,
                 float *restrict panel) {
    size_t width = RF_MAX(t->columns, WIDTH);
    if (t->columns < WIDTH) memset(panel, 0, t->depth * WIDTH * sizeof *panel);
    if (p->b_transposed) {
        for (size_t column = 0; column < t->columns; column++)
            for (size_t k = 0; k < t->depth; k++)
                panel[k * width + column] = p->b[(first_column + column) * p->k + first_k + k];
        return;
    }
    for (size_t k = 0; k < t->depth; k++) {
        const float *from = p->b + (first_k + k) * p->n + first_column;
        if (t->columns == PANEL) memcpy(panel + k * PANEL, from, PANEL * sizeof *panel);
        else memcpy(panel + k * width, from, t->columns * sizeof *panel);
    }
}

/* A matrix times a vector, along the rows. */
static void dot_rows(const rf_product *p) {
    for (size_t row = 0; row < p->m; row++) {
        const float *a = p->a + row * p->k;
        vector sum = {0};
        for (size_t k = 0; k < p->k; k += WIDTH) sum += load(a + k, p->k - k) * load(p->b + k, p->k - k);
        float part[WIDTH];
        memcpy(part, &sum, sizeof part);
#pragma GCC unroll 4
        for (size_t half = WIDTH / 2; half; half /= 2)
            for (size_t i = 0; i < half; i++) part[i] += part[i + half];
        float x = part[0] + (p->accumulate ? p->c[row] : p->bias ? *p->bias : 0);
        p->c[row] = p->activate ? rf_leaky(x, p->slope) : x;
    }
}

void RF_ISA_NAME(rf_cpu_product)(const rf_product *p) {
    if (p->n == 1 && !p->a_transposed) {
        dot_rows(p);
        return;
    }
    _Alignas(64) float panel[DEPTH * PANEL];
    tile t = {.a_row = p->a_transposed ? 1 : p->k,
              .a_step = p->a_transposed ? p->m : 1,
              .c_row = p->n,
              .slope = p->slope};
    for (size_t k = 0; k < p->k; k += t.depth) {
        t.depth = RF_MIN(p->k - k, DEPTH);
        t.a = p->a + k * t.a_step;
        t.resume = p->accumulate || k;
        t.activate = p->activate && k + t.depth == p->k;
        for (size_t column = 0; column < p->n; column += t.columns) {
            size_t left = p->n - column;
            t.columns = left >= PANEL               ? PANEL
                        : left >= 2 * (size_t)WIDTH ? 2 * (size_t)WIDTH
                                                    : RF_MIN(left, WIDTH);
            bool packed =
                p->b_transposed || t.columns < WIDTH || (p->n > t.columns && p->m > 4 * (size_t)ROWS);
            if (packed) pack(p, k, column, &t, panel);
            t.b = packed ? panel : p->b + k * p->n + column;
            t.b_step = packed ? RF_MAX(t.columns, WIDTH) : p->n;
            t.c = p->c + column;
            t.bias = p->bias ? p->bias + column : NULL;
            if (t.columns == PANEL) multiply_rows(&t, p->m, VECTORS);
            else if (t.columns > WIDTH) multiply_rows(&t, p->m, 2);
            else multiply_rows(&t, p->m, 1);
        }
    }
}
