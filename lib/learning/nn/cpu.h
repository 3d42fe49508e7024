/* The CPU's kernels, one set for each instruction set. */
#ifndef RF_LEARNING_NN_CPU_H
#define RF_LEARNING_NN_CPU_H

#include "core/isa.h"
#include "learning/nn/ops.h"

RF_ISA_DECLARE(rf_ops, rf_cpu);

void rf_cpu_product_portable(const rf_product *product), rf_cpu_product_avx2(const rf_product *product),
    rf_cpu_product_avx512(const rf_product *product);

#endif
