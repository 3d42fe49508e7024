#include "physics/path/kernels.h"

__attribute__((flatten)) static rf_status check(const rf_mesh *mesh, const rf_path *path,
                                                rf_wedge wedge[RF_MAX_DIFFRACTIONS]) {
    return rf_path_check(mesh, path, wedge);
}

const rf_path_kernels RF_ISA_NAME(rf_path_code) = {rf_path_solve, check};
