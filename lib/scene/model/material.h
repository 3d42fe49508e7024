/* Materials: the ITU-R P.2040 table, and the names that people give its entries. */
#ifndef RF_SCENE_MODEL_MATERIAL_H
#define RF_SCENE_MODEL_MATERIAL_H

#include "core/memory.h"
#include "core/pack.h"
#include "scene/model/roughness.h"

#define RF_DEFAULT_MATERIAL "concrete"
#define RF_DEFAULT_THICKNESS 0.1

#define RF_SMOOTH ((rf_roughness){.alpha_r = 1, .alpha_i = 1, .lambda = 1})

/* Sets a property by Sionna's name for it, or by a short one. False if there is no such property; a value
 * that is not allowed sets *bad. */
bool rf_roughness_set(rf_roughness *roughness, const char *name, const char *value, bool *bad);

typedef struct {
    char *name;          /* as the user's file has it */
    char model[32];      /* an ITU-R P.2040 name, "custom", or "" while unknown */
    double permittivity; /* relative; for "custom" */
    double conductivity; /* S/m; for "custom" */
    double thickness;    /* metres */
    rf_roughness roughness;
    rf_extra extra;
} rf_material;

/* The table's name for a spelling such as "mat-itu_concrete.002" or "BRICK", or NULL. */
const char *rf_itu_name(const char *spelling);

/* Relative permittivity and conductivity in S/m. Outside the stated ranges, extrapolates the nearest
 * one and returns false. */
bool rf_material_at(const rf_material *material, double hertz, double *permittivity, double *conductivity);
bool rf_material_check(const rf_material *material, rf_error *err);

/* Applies NAME=MODEL[,THICKNESS] or NAME=PERMITTIVITY,CONDUCTIVITY[,THICKNESS] and any properties of
 * roughness such as scattering=0.3, to the materials that NAME matches, with shell wildcards, and counts them
 * in *matched. */
bool rf_material_map(rf_material *materials, size_t count, const char *rule, size_t *matched, rf_error *err);

/* Whether a name fits a pattern with shell wildcards, in any letter case. */
bool rf_name_matches(const char *pattern, const char *name);

/* Adds a name to a comma-separated list for a message, which names the first few and then "...". */
void rf_list_name(rf_bytes *list, const char *name);

#endif
