#include "learning/nn/cpu.h"

const rf_ops *rf_cpu_ops(void) {
    return RF_ISA_PICK(rf_cpu);
}
