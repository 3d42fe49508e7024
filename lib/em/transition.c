/* G(x) = F(x^2) / x obeys G' = 2 j (x G - 1), from G(0) = sqrt(j pi). That gives a table, and its slopes. */
#include "em/transition.h"

#include <pthread.h>

#define TABLE_END 6 /* the asymptotic series is good to 1e-6 from here */
#define KNOTS_A_UNIT 16
#define STEPS_A_KNOT 16

static double complex knot[TABLE_END * KNOTS_A_UNIT + 1];

static double complex slope_at(double x, double complex g) {
    return 2 * I * (x * g - 1);
}

/* By Runge and Kutta's fourth-order rule. */
static void fill_table(void) {
    const double h = 1.0 / (KNOTS_A_UNIT * STEPS_A_KNOT);
    double complex g = sqrt(RF_PI) * rf_phasor(RF_PI / 4);
    for (int step = 0; step <= TABLE_END * KNOTS_A_UNIT * STEPS_A_KNOT; step++) {
        if (step % STEPS_A_KNOT == 0) knot[step / STEPS_A_KNOT] = g;
        double x = step * h;
        double complex k1 = slope_at(x, g), k2 = slope_at(x + h / 2, g + h / 2 * k1),
                       k3 = slope_at(x + h / 2, g + h / 2 * k2), k4 = slope_at(x + h, g + h * k3);
        g += h / 6 * (k1 + 2 * k2 + 2 * k3 + k4);
    }
}

double complex rf_transition(double x) {
    if (!(x < TABLE_END)) {
        double inverse = 1 / x, u = inverse * inverse;
        return inverse * (1 + u * u * (105.0 / 16 * u * u - 0.75)) +
               I * (inverse * u * (0.5 - 15.0 / 8 * u * u));
    }
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill_table);
    const double h = 1.0 / KNOTS_A_UNIT;
    int k = (int)(x * KNOTS_A_UNIT);
    double t = x * KNOTS_A_UNIT - k, s = 1 - t;
    return s * s * ((1 + 2 * t) * knot[k] + t * h * slope_at(k * h, knot[k])) +
           t * t * ((1 + 2 * s) * knot[k + 1] - s * h * slope_at((k + 1) * h, knot[k + 1]));
}
