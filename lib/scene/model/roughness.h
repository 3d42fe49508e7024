/* How a material scatters. */
#ifndef RF_SCENE_MODEL_ROUGHNESS_H
#define RF_SCENE_MODEL_ROUGHNESS_H

#include <stdbool.h>

typedef enum { RF_LAMBERTIAN, RF_DIRECTIVE, RF_BACKSCATTERING, RF_SCATTERING_PATTERNS } rf_scattering_pattern;
extern const char *const rf_scattering_pattern_names[RF_SCATTERING_PATTERNS];
#define RF_MAX_LOBE_EXPONENT 100

/* Degli-Esposti's effective roughness, in Sionna's terms. */
typedef struct {
    bool stated;        /* whether `coefficient` is; otherwise the search's own serves */
    double coefficient; /* S: its square is the share of the reflected power that scatters */
    double xpd;         /* the share of that which changes polarisation */
    rf_scattering_pattern pattern;
    double alpha_r, alpha_i; /* whole numbers: how narrow the lobes are, forward and back */
    double lambda;           /* the forward lobe's share */
} rf_roughness;

#endif
