/* A wall at one frequency: ITU-R P.2040's single-layer slab, with a rough face. Coefficients are for a field
 * across the plane of incidence (TE) and along it (TM), by the cosine of the angle from the normal. */
#ifndef RF_PHYSICS_FIELD_SLAB_H
#define RF_PHYSICS_FIELD_SLAB_H

#include "physics/field/jones.h"
#include "scene/model/roughness.h"

#define RF_LEAST_COSINE 1e-6 /* of incidence: at exact grazing the coefficients are 0 / 0 */

/* A rough wall scatters what passes through it to both sides, and only the half that goes on is followed. An
 * isotropic antenna behind a wide wall then gets no more than it would without the wall. */
#define RF_SCATTERED_ONWARD 0.5

typedef struct {
    rf_complex permittivity;
    double thickness; /* in radians of free-space phase */
    rf_roughness roughness;
    double specular; /* the share of a reflected field that roughness leaves: the root of 1 - S^2 */
    double passing;  /* likewise of a transmitted field, if scattered paths carry the rest; or else 1 */
} rf_slab;

/* A material's own values: siemens a metre, and metres. `scatters` says whether scattered paths are searched.
 */
RF_SHARED rf_slab rf_slab_of(double permittivity, double conductivity, double thickness,
                             rf_roughness roughness, double frequency, bool scatters) {
    const double omega = 2 * RF_PI * frequency, vacuum_permittivity = 8.8541878188e-12;
    const double specular = sqrt(1 - roughness.coefficient * roughness.coefficient);
    return (rf_slab){permittivity - I * (conductivity / (omega * vacuum_permittivity)),
                     thickness * (omega / RF_LIGHT_SPEED), roughness, specular, scatters ? specular : 1};
}

/* Of a smooth face. */
RF_FOR_DEVICE void rf_slab_reflect(const rf_slab *slab, double cosine, rf_complex coefficient[2]);
RF_FOR_DEVICE void rf_slab_transmit(const rf_slab *slab, double cosine, rf_complex coefficient[2]);

/* What neither polarisation's reflected and transmitted power can pass, at any thickness near the slab's. */
RF_FOR_DEVICE void rf_slab_bounds(const rf_slab *slab, double cosine, double *reflected, double *transmitted);

/* The share of the scattered power that goes into a steradian. The directions are those of travel, and the
 * normal faces the incoming wave. It adds up to 1 over the half space. */
RF_FOR_DEVICE double rf_scattering_density(const rf_roughness *roughness, rf_v3 in, rf_v3 out, rf_v3 normal);

#endif
