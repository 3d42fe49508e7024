/* A scene's materials at one frequency. */
#ifndef RF_EM_MEDIUM_H
#define RF_EM_MEDIUM_H

#include "em/slab.h"
#include "path/rules.h"
#include "scene/scene.h"

typedef struct {
    rf_scene *scene; /* borrowed */
    rf_rules rules;  /* of the search that found the paths */
    double frequency, wavelength, wavenumber;
    rf_slab *slab; /* for each material */
} rf_medium;

/* Warns of materials that are outside their stated range, unless *warned, which it then sets. To be closed
 * even on failure. */
bool rf_medium_open(rf_medium *medium, rf_scene *scene, const rf_rules *rules, double frequency,
                    _Atomic bool *warned, rf_error *err);
void rf_medium_close(rf_medium *medium);

static inline const rf_slab *rf_medium_slab(const rf_medium *medium, uint32_t facet) {
    return &medium->slab[medium->scene->material_of.at[facet]];
}

/* The power that isotropic antennas pass over a distance of free space. */
static inline double rf_free_space(const rf_medium *medium, double length) {
    double amplitude = medium->wavelength / (4 * RF_PI * length);
    return amplitude * amplitude;
}

/* Fails for a scene that `canon --apply` has moved, where lengths are not metres and z is not up. */
bool rf_expect_metres(const rf_scene *scene, rf_error *err);

#endif
