#include "path/kernels.h"

const rf_path_kernels RF_ISA_NAME(rf_path_code) = {rf_path_solve, rf_path_check};
