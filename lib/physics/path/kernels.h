/* The solver and the checker, compiled for the processor's best vector code. */
#ifndef RF_PHYSICS_PATH_KERNELS_H
#define RF_PHYSICS_PATH_KERNELS_H

#include "core/isa.h"
#include "physics/path/check.h"

typedef struct {
    rf_status (*solve)(const rf_mesh *mesh, const rf_path *path, rf_v3 *points);
    rf_status (*check)(const rf_mesh *mesh, const rf_path *path, rf_wedge wedge[RF_MAX_DIFFRACTIONS]);
} rf_path_kernels;

RF_ISA_DECLARE(rf_path_kernels, rf_path_code);

/* Solves a route, and says whether it is a valid path. A wall of doubled faces becomes the first of them in
 * the file, so that it is the same wall from both sides. */
bool rf_route_trace(const rf_mesh *mesh, rf_route *route, rf_v3 tx, rf_v3 rx,
                    rf_wedge wedge[RF_MAX_DIFFRACTIONS]);

#endif
