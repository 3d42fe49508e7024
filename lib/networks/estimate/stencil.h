/* The cells round a cell from which its power is interpolated, and how far that can be trusted. Powers are
 * interpolated as logarithms, and an error is the likely one of such a logarithm, in nepers. */
#ifndef RF_NETWORKS_ESTIMATE_STENCIL_H
#define RF_NETWORKS_ESTIMATE_STENCIL_H

#include "scene/model/scene.h"

#define RF_STENCIL_CELLS 4

/* A power as a cell passes it on. */
typedef struct {
    float level; /* its natural logarithm */
    float error; /* 0 where it was searched for */
} rf_guess;

typedef struct {
    size_t count;
    size_t neighbour[RF_STENCIL_CELLS]; /* as the caller numbers them */
    bool behind_walls;                  /* whether the middle cell sees none of them */
    float error;                        /* that is left even if they all agree */
} rf_stencil;

/* One of two pairs of cells that face each other across the middle one. */
typedef struct {
    bool exists, indoors;
    size_t number;
    rf_v3 at;
} rf_stencil_candidate;

/* Prefers the candidates that the middle cell sees, and of those whole pairs. */
rf_stencil rf_stencil_of(const rf_mesh *mesh, rf_v3 middle, bool indoors,
                         const rf_stencil_candidate candidate[RF_STENCIL_CELLS]);
/* `known` has an item for each of the stencil's neighbours. */
rf_guess rf_interpolate(const rf_stencil *stencil, const rf_guess *known);

#endif
