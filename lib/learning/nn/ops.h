/* The operations that networks and optimisers are written in. The CPU and CUDA each fill one table.
 * Matrices are floats in row-major order, in memory from the table's `alloc`. Compiles as C and CUDA. */
#ifndef RF_LEARNING_NN_OPS_H
#define RF_LEARNING_NN_OPS_H

#include "core/error.h"
#include "core/shared.h"

#include <math.h>

/* c = leaky(a b + bias), or c += a b. Every matrix is dense, and k is at least 1. */
typedef struct {
    size_t m, n, k;
    const float *a, *b;
    float *c;
    bool a_transposed, b_transposed; /* stored as k by m, and as n by k */
    bool accumulate;
    const float *bias; /* n values; may be NULL */
    bool activate;
    float slope; /* of the activation below zero */
} rf_product;

typedef enum {
    RF_OP_FILL,      /* out = p0 */
    RF_OP_LINEAR,    /* out = p0 a + p1 b */
    RF_OP_BIAS,      /* out[r] = leaky(out[r] + a), with slope p0; a may be NULL */
    RF_OP_PAIR,      /* out[r] = leaky(a[i[r]] + b[j[r]]), with slope p0 */
    RF_OP_GATE,      /* out is multiplied by p0 where a is not positive */
    RF_OP_SPARSE,    /* out[r] = (p0 ? out[r] : 0) + the sum of b[e] a[j[e]] for e from i[r] to i[r + 1] */
    RF_OP_NORMALISE, /* out /= sqrt(a[0]) + 1e-8 */
    RF_OP_SQUARE,    /* out = p0 out + p1 a^2 */
    RF_OP_ADAM       /* out += p0 a / (sqrt(p1 b) + 1e-8) */
} rf_op_kind;

typedef struct {
    rf_op_kind kind;
    size_t rows, columns;
    float *out;
    const float *a, *b;
    const uint32_t *i, *j;
    float p0, p1;
} rf_op;

/* Calls are queued in order for each thread. After a failure they do nothing, `download` gives zeros,
 * and `finish` reports the cause. */
typedef struct rf_ops {
    size_t rows;  /* how many rows of activations to work on at once */
    bool threads; /* whether work is worth spreading over threads */
    void *(*alloc)(size_t bytes);
    void (*release)(void *memory);
    void (*upload)(void *to, const void *from, size_t bytes); /* `from` is free to change on return */
    void (*download)(void *to, const void *from, size_t bytes);
    void (*product)(const rf_product *product);
    void (*apply)(const rf_op *op);
    bool (*finish)(rf_error *err); /* waits for this thread's calls */
} rf_ops;

RF_SHARED float rf_leaky(float x, float slope) {
    float scaled = x * slope;
    return x > scaled ? x : scaled;
}

/* The new value of out[row, column]. `kind` is op->kind, apart so that loops can fix it. */
RF_SHARED float rf_op_element(const rf_op *op, rf_op_kind kind, size_t row, size_t column) {
    size_t at = row * op->columns + column;
    switch (kind) {
    case RF_OP_FILL: return op->p0;
    case RF_OP_LINEAR: return op->p0 * op->a[at] + op->p1 * op->b[at];
    case RF_OP_BIAS: return rf_leaky(op->out[at] + (op->a ? op->a[column] : 0), op->p0);
    case RF_OP_PAIR:
        return rf_leaky(op->a[op->i[row] * op->columns + column] + op->b[op->j[row] * op->columns + column],
                        op->p0);
    case RF_OP_GATE: return op->out[at] * (op->a[at] > 0 ? 1 : op->p0);
    case RF_OP_NORMALISE: return op->out[at] / (sqrtf(op->a[0]) + 1e-8f);
    case RF_OP_SQUARE: return op->p0 * op->out[at] + op->p1 * op->a[at] * op->a[at];
    case RF_OP_ADAM: return op->out[at] + op->p0 * op->a[at] / (sqrtf(op->p1 * op->b[at]) + 1e-8f);
    case RF_OP_SPARSE: break;
    }
    float sum = op->p0 != 0 ? op->out[at] : 0;
    for (uint32_t e = op->i[row]; e < op->i[row + 1]; e++)
        sum += op->b[e] * op->a[op->j[e] * op->columns + column];
    return sum;
}

const rf_ops *rf_cpu_ops(void);

#endif
