#include "physics/field/slab.h"

#define OPAQUE 50.0 /* nepers, past which a slab has no far side */

/* The root with a real part that is not negative; several times faster than csqrt. */
RF_SHARED rf_complex root_of(rf_complex z) {
    double larger = sqrt((sqrt(rf_power_of(z)) + fabs(creal(z))) / 2),
           smaller = larger > 0 ? fabs(cimag(z)) / (2 * larger) : 0;
    return creal(z) >= 0 ? larger + I * copysign(smaller, cimag(z))
                         : smaller + I * copysign(larger, cimag(z));
}

/* Fresnel's coefficients of one face, and what one crossing of the slab does to a wave. */
typedef struct {
    rf_complex face[2], crossing;
} layer;

RF_SHARED layer layer_of(const rf_slab *slab, double cosine) {
    rf_complex root = root_of(slab->permittivity - (1 - cosine * cosine));
    const rf_complex near[2] = {cosine, slab->permittivity * cosine};
    double loss = -slab->thickness * cimag(root);
    layer l = {.crossing = loss > OPAQUE ? 0 : exp(-loss) * rf_phasor(-slab->thickness * creal(root))};
    for (int k = 0; k < 2; k++) l.face[k] = near[k] + root == 0 ? 0 : (near[k] - root) / (near[k] + root);
    return l;
}

/* The sum over a wave's bounces inside the slab. */
RF_SHARED rf_complex with_echoes(rf_complex first, rf_complex face, rf_complex crossing) {
    rf_complex rest = 1 - face * face * crossing * crossing;
    return rest == 0 ? 0 : first / rest;
}

RF_FOR_DEVICE void rf_slab_reflect(const rf_slab *slab, double cosine, rf_complex coefficient[2]) {
    layer l = layer_of(slab, cosine);
    for (int k = 0; k < 2; k++)
        coefficient[k] = with_echoes(l.face[k] * (1 - l.crossing * l.crossing), l.face[k], l.crossing);
}

RF_FOR_DEVICE void rf_slab_transmit(const rf_slab *slab, double cosine, rf_complex coefficient[2]) {
    layer l = layer_of(slab, cosine);
    for (int k = 0; k < 2; k++)
        coefficient[k] = with_echoes((1 - l.face[k] * l.face[k]) * l.crossing, l.face[k], l.crossing);
}

RF_FOR_DEVICE void rf_slab_bounds(const rf_slab *slab, double cosine, double *reflected,
                                  double *transmitted) {
    layer l = layer_of(slab, cosine);
    double twice = rf_power_of(l.crossing);
    *reflected = *transmitted = 0;
    for (int k = 0; k < 2; k++) {
        double face = rf_power_of(l.face[k]), least = pow(1 - face * twice, 2);
        *reflected = fmax(*reflected, fmin(1.0, face * pow(1 + twice, 2) / least));
        *transmitted = fmax(
            *transmitted, twice > 0 ? fmin(1.0, rf_power_of(1 - l.face[k] * l.face[k]) * twice / least) : 0);
    }
}

/* The integral of ((1 + cos psi) / 2)^alpha over the half space, for a lobe whose axis has this cosine to the
 * normal: F in Degli-Esposti and others, IEEE Trans. Antennas Propag. 55(1), 2007. */
RF_SHARED double lobe_integral(int alpha, double cosine) {
    double sum = 0, binomial = 1, series = 0, term = 1;
    for (int j = 0; j <= alpha; j++) {
        if (j % 2) {
            series += term;
            term *= (1 - cosine * cosine) * j / (j + 1);
        }
        sum += binomial * 2 * RF_PI / (j + 1) * (j % 2 ? cosine * series : 1);
        binomial *= (double)(alpha - j) / (j + 1);
    }
    return ldexp(sum, -alpha);
}

RF_FOR_DEVICE double rf_scattering_density(const rf_roughness *r, rf_v3 in, rf_v3 out, rf_v3 normal) {
    if (r->pattern == RF_LAMBERTIAN) return fabs(rf_dot(out, normal)) / RF_PI;
    double forward = r->pattern == RF_DIRECTIVE ? 1 : r->lambda, cosine = -rf_dot(in, normal);
    double lobes = forward * pow((1 + rf_dot(rf_reflected(in, normal), out)) / 2, r->alpha_r) +
                   (1 - forward) * pow((1 - rf_dot(in, out)) / 2, r->alpha_i);
    return lobes / (forward * lobe_integral((int)r->alpha_r, cosine) +
                    (1 - forward) * lobe_integral((int)r->alpha_i, cosine));
}
