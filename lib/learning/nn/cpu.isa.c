#include "learning/nn/cpu.h"

#include "core/memory.h"

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

/* The moments of a dead unit decay into denormal floats, each of which costs x86 a hundred cycles. So
 * they count as zero while a kernel runs. */
static unsigned flush_denormals(void) {
#ifdef __x86_64__
    unsigned mode = _mm_getcsr();
    _mm_setcsr(mode | 0x8040);
    return mode;
#else
    return 0;
#endif
}

static void restore_denormals(unsigned mode) {
#ifdef __x86_64__
    _mm_setcsr(mode);
#else
    (void)mode;
#endif
}

static void product(const rf_product *p) {
    unsigned mode = flush_denormals();
    RF_ISA_NAME(rf_cpu_product)(p);
    restore_denormals(mode);
}

static void *allocate(size_t bytes) {
    return rf_alloc_aligned(bytes, 1);
}

static inline __attribute__((always_inline)) void each(const rf_op *given, rf_op_kind kind) {
    const rf_op op = *given;
    for (size_t row = 0; row < op.rows; row++) {
#pragma omp simd
        for (size_t column = 0; column < op.columns; column++)
            op.out[row * op.columns + column] = rf_op_element(&op, kind, row, column);
    }
}

/* Row by row, since a loop inside each element would not vectorise. */
static void sparse(const rf_op *op) {
    size_t columns = op->columns;
    for (size_t row = 0; row < op->rows; row++) {
        float *restrict out = op->out + row * columns;
        if (op->p0 == 0) memset(out, 0, columns * sizeof *out);
        for (uint32_t e = op->i[row]; e < op->i[row + 1]; e++) {
            const float *restrict in = op->a + op->j[e] * columns, weight = op->b[e];
            for (size_t column = 0; column < columns; column++) out[column] += weight * in[column];
        }
    }
}

static void apply(const rf_op *op) {
    unsigned mode = flush_denormals();
    switch (op->kind) {
    case RF_OP_FILL: each(op, RF_OP_FILL); break;
    case RF_OP_LINEAR: each(op, RF_OP_LINEAR); break;
    case RF_OP_BIAS: each(op, RF_OP_BIAS); break;
    case RF_OP_PAIR: each(op, RF_OP_PAIR); break;
    case RF_OP_GATE: each(op, RF_OP_GATE); break;
    case RF_OP_NORMALISE: each(op, RF_OP_NORMALISE); break;
    case RF_OP_SQUARE: each(op, RF_OP_SQUARE); break;
    case RF_OP_ADAM: each(op, RF_OP_ADAM); break;
    case RF_OP_SPARSE: sparse(op); break;
    }
    restore_denormals(mode);
}

static bool finish(rf_error *err) {
    (void)err;
    return true;
}

/* 240 rows of the paper's two 256-wide activations, and a layer's weights, fit a megabyte of cache. */
const rf_ops RF_ISA_NAME(rf_cpu) = {240, true, allocate, free, rf_copy, rf_copy, product, apply, finish};
