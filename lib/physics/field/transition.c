/* G(x) = F(x^2) / x obeys G' = 2 j (x G - 1), from G(0) = sqrt(j pi). That gives a table, and its slopes. */
#include "physics/field/transition.h"

#include <pthread.h>

#define TABLE_END 6 /* the asymptotic series is good to 1e-6 from here */
#define KNOTS_A_UNIT 16
#define STEPS_A_KNOT 16
/* Under this w^2 / ((1 + a^2) (1 + b^2)), the first two terms of the series in w do. */
#define WEAK_COUPLING 0.002
#define LEAST_ARGUMENT 1e-9 /* keeps the angles defined with both wedges on their boundaries */

/* A device has a copy of its own, which a kernel fills once by calling fill_table. */
#ifdef __CUDA_ARCH__
__device__
#endif
    static rf_complex knot[TABLE_END * KNOTS_A_UNIT + 1];

RF_SHARED rf_complex slope_at(double x, rf_complex g) {
    return 2 * I * (x * g - 1);
}

/* By Runge and Kutta's fourth-order rule. */
RF_SHARED void fill_table(void) {
    const double h = 1.0 / (KNOTS_A_UNIT * STEPS_A_KNOT);
    rf_complex g = sqrt(RF_PI) * rf_phasor(RF_PI / 4);
    for (int step = 0; step <= TABLE_END * KNOTS_A_UNIT * STEPS_A_KNOT; step++) {
        if (step % STEPS_A_KNOT == 0) knot[step / STEPS_A_KNOT] = g;
        double x = step * h;
        rf_complex k1 = slope_at(x, g), k2 = slope_at(x + h / 2, g + h / 2 * k1),
                   k3 = slope_at(x + h / 2, g + h / 2 * k2), k4 = slope_at(x + h, g + h * k3);
        g += h / 6 * (k1 + 2 * k2 + 2 * k3 + k4);
    }
}

RF_FOR_DEVICE rf_complex rf_transition(double x) {
    if (!(x < TABLE_END)) {
        double inverse = 1 / x, u = inverse * inverse;
        return inverse * (1 + u * u * (105.0 / 16 * u * u - 0.75)) +
               I * (inverse * u * (0.5 - 15.0 / 8 * u * u));
    }
#ifndef __CUDA_ARCH__
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_table);
#endif
    const double h = 1.0 / KNOTS_A_UNIT;
    int k = (int)(x * KNOTS_A_UNIT);
    double t = x * KNOTS_A_UNIT - k, s = 1 - t;
    return s * s * ((1 + 2 * t) * knot[k] + t * h * slope_at(k * h, knot[k])) +
           t * t * ((1 + 2 * s) * knot[k + 1] - s * h * slope_at((k + 1) * h, knot[k + 1]));
}

/* In polar coordinates that make the exponent round, the radial integral is 1 - F(x^2), with x = peak
 * cos(psi). Along psi, x goes from a to b. With tan(psi) = stretch tan(tau), the integrand is nearly level in
 * tau. */
RF_SHARED rf_complex pair_integral(double a, double b, double coupling) {
    /* Gauss and Legendre's rule of eight points on -1 to 1: the positive half. */
    const struct {
        double node, weight;
    } gauss[] = {{0.1834346424956498, 0.3626837833783620},
                 {0.5255324099163290, 0.3137066458778873},
                 {0.7966664774136267, 0.2223810344533745},
                 {0.9602898564975363, 0.1012285362903763}};
    double uncoupled = sqrt(1 - coupling * coupling);
    double across_a = (b + coupling * a) / uncoupled, across_b = (a + coupling * b) / uncoupled;
    double peak_squared = a * a + across_a * across_a, stretch = sqrt(1 + 2 * peak_squared);
    double first = -atan2(across_a, a * stretch), last = atan2(across_b, b * stretch);
    double middle = (first + last) / 2, half = (last - first) / 2;
    rf_complex sum = 0;
    for (size_t i = 0; i < sizeof gauss / sizeof *gauss; i++)
        for (int side = -1; side <= 1; side += 2) {
            double tan_psi = stretch * tan(middle + side * half * gauss[i].node);
            double x = sqrt(peak_squared / (1 + tan_psi * tan_psi));
            sum += gauss[i].weight * (1 - x * rf_transition(x)) * (1 + 2 * x * x);
        }
    return 2 * I * sum * (half / (stretch * uncoupled));
}

RF_FOR_DEVICE rf_pair_transition rf_transition_of_pair(rf_fresnel_term a, rf_fresnel_term b,
                                                       double coupling) {
    if (coupling * coupling < WEAK_COUPLING * (1 + a.x * a.x) * (1 + b.x * b.x))
        return (rf_pair_transition){.even = a.value * b.value,
                                    .odd = 2 * I * coupling * (1 - a.x * a.value) * (1 - b.x * b.value)};
    double first = fmax(a.x, LEAST_ARGUMENT), second = fmax(b.x, LEAST_ARGUMENT);
    rf_complex along = pair_integral(first, second, coupling),
               against = pair_integral(first, second, -coupling);
    return (rf_pair_transition){.even = (along + against) / 2, .odd = (along - against) / 2};
}
