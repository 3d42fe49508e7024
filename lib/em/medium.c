#include "em/medium.h"

#include <stdatomic.h>

#define VACUUM_PERMITTIVITY 8.8541878188e-12

bool rf_expect_metres(const rf_scene *scene, rf_error *err) {
    return scene->metre == 1 ||
           rf_fail(err, "%s: has been moved by canon --apply, so it is not in metres; leave out --apply",
                   scene->name);
}

bool rf_medium_open(rf_medium *medium, rf_scene *scene, const rf_rules *rules, double frequency,
                    _Atomic bool *warned, rf_error *err) {
    double omega = 2 * RF_PI * frequency;
    *medium = (rf_medium){scene,
                          *rules,
                          frequency,
                          RF_LIGHT_SPEED / frequency,
                          omega / RF_LIGHT_SPEED,
                          rf_alloc(scene->material.n, sizeof(rf_slab))};
    rf_bytes outside = {0};
    bool ok = rf_expect_metres(scene, err);
    for (size_t i = 0; ok && i < scene->material.n; i++) {
        const rf_material *material = &scene->material.at[i];
        double permittivity, conductivity;
        ok = rf_material_check(material, err) || rf_fail_in(err, "%s", scene->name);
        if (!rf_material_at(material, frequency, &permittivity, &conductivity))
            rf_list_name(&outside, material->name);
        rf_roughness roughness = material->roughness;
        if (!roughness.stated) roughness.coefficient = rules->scatter ? rules->scattering : 0;
        medium->slab[i] = (rf_slab){permittivity - I * (conductivity / (omega * VACUUM_PERMITTIVITY)),
                                    material->thickness * medium->wavenumber, roughness,
                                    sqrt(1 - roughness.coefficient * roughness.coefficient)};
    }
    if (ok && outside.n && !atomic_exchange(warned, true))
        rf_warn("%g GHz is outside the range that ITU-R P.2040 states for %s; its formulas are extrapolated, "
                "unless you give your own values with scenegen --material",
                frequency / 1e9, outside.at);
    free(outside.at);
    return ok;
}

void rf_medium_close(rf_medium *medium) {
    free(medium->slab);
    medium->slab = NULL;
}
