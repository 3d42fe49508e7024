/* A scene's materials, air and foliage at one frequency. */
#ifndef RF_PHYSICS_ENVIRONMENT_ENVIRONMENT_H
#define RF_PHYSICS_ENVIRONMENT_ENVIRONMENT_H

#include "physics/environment/foliage.h"
#include "physics/field/slab.h"
#include "physics/path/rules.h"
#include "scene/model/roles.h"

typedef struct {
    rf_scene *scene; /* borrowed */
    rf_rules rules;  /* of the search that found the paths */
    double frequency, wavelength, wavenumber;
    rf_slab *slab; /* for each material */
    /* What the rules' physics comes to in this scene. */
    const uint8_t *flags;   /* of scene/model/roles.h, for each facet; NULL if nothing depends on them */
    const uint32_t *body;   /* likewise, for solid walls */
    double facade;          /* the share of the power that enters a shell; 0 if shells are hollow */
    double air_loss[2];     /* dB a metre with any rain, for a vertical field and a horizontal one */
    rf_foliage_law foliage; /* its rate is 0 if there is none */
    bool hilly, curved, moves;
    bool has_smooth_earth; /* whether level ground in a Fresnel zone is charged */
    double level;          /* the z of a ground that is not hilly */
} rf_environment;

/* Warns of materials that are outside their stated range, unless *warned, which it then sets. To be closed
 * even on failure. */
bool rf_environment_open(rf_environment *environment, rf_scene *scene, const rf_rules *rules,
                         double frequency, _Atomic bool *warned, rf_error *err);
void rf_environment_close(rf_environment *environment);

static inline rf_roughness rf_roughness_under(const rf_rules *rules, const rf_material *material) {
    rf_roughness roughness = material->roughness;
    if (!roughness.stated) roughness.coefficient = rules->scatter ? rules->scattering : 0;
    return roughness;
}

static inline rf_field_parameters rf_field_parameters_of(const rf_environment *e) {
    return (rf_field_parameters){.wavelength = e->wavelength,
                                 .wavenumber = e->wavenumber,
                                 .slab = e->slab,
                                 .air_loss = {e->air_loss[0], e->air_loss[1]},
                                 .foliage = e->foliage};
}

static inline double rf_depth_in_foliage(const rf_environment *e, const rf_path *path) {
    return rf_foliage_depth(e->scene, e->foliage, e->wavelength, path);
}

static inline const rf_slab *rf_environment_slab(const rf_environment *environment, uint32_t facet) {
    return &environment->slab[environment->scene->material_of.at[facet]];
}

static inline bool rf_facet_is(const rf_environment *environment, uint32_t facet, unsigned flags) {
    return environment->flags && (environment->flags[facet] & flags);
}

/* Whether a facet takes the loss of entry in place of its slab's. */
static inline bool rf_is_shell(const rf_environment *environment, uint32_t facet) {
    return environment->facade > 0 && rf_facet_is(environment, facet, RF_FACET_SHELL);
}

static inline bool rf_is_solid(const rf_environment *environment, uint32_t facet) {
    return environment->body && rf_facet_is(environment, facet, RF_FACET_SOLID);
}

static inline bool rf_is_reveal(const rf_environment *environment, uint32_t facet) {
    return environment->body && rf_facet_is(environment, facet, RF_FACET_REVEAL);
}

/* The power that isotropic antennas pass over a distance of free space. */
static inline double rf_free_space(const rf_environment *environment, double length) {
    double amplitude = environment->wavelength / (4 * RF_PI * length);
    return amplitude * amplitude;
}

/* Fails for a scene that `canon --apply` has moved, where lengths are not metres and z is not up. */
bool rf_expect_metres(const rf_scene *scene, rf_error *err);

#endif
