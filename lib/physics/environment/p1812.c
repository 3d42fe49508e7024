#include "physics/environment/p1812.h"
#include "physics/field/field.h"

#define SMOOTH_POINTS 64
#define CLEARANCE 0.552    /* of the first Fresnel zone, past which the ground takes nothing */
#define REFRACTIVITY 325.0 /* N0, in temperate lands */

typedef struct {
    double permittivity, conductivity;
} soil;

static const soil land = {22, 0.003}, sea = {80, 5};

rf_equivalent_edge rf_bullington_edge(const rf_screen *ground, size_t count, rf_screen start, rf_screen end,
                                      double wavelength) {
    double from_start = -INFINITY, from_end = -INFINITY, direct = (end.z - start.z) / end.run;
    for (size_t i = 0; i < count; i++) {
        from_start = RF_MAX(from_start, (ground[i].z - start.z) / ground[i].run);
        from_end = RF_MAX(from_end, (ground[i].z - end.z) / (end.run - ground[i].run));
    }
    rf_equivalent_edge edge = {.v = -INFINITY, .angle = from_start + from_end};
    if (from_start > direct && from_start + from_end > 0) {
        edge.at.run = (end.z - start.z + from_end * end.run) / (from_start + from_end);
        edge.at.z = start.z + from_start * edge.at.run;
        edge.v = rf_fresnel_v(start, edge.at, end, wavelength);
        return edge;
    }
    for (size_t i = 0; i < count; i++) {
        double v = rf_fresnel_v(start, ground[i], end, wavelength);
        if (v > edge.v) edge = (rf_equivalent_edge){ground[i], v, edge.angle};
    }
    return edge;
}

double rf_roundness_loss(double knife_edge, double length) {
    return (1 - exp(-knife_edge / 6)) * (10 + 0.02 * length / 1000);
}

double rf_bullington_loss(rf_equivalent_edge edge, double length) {
    double knife_edge = rf_decibels(rf_knife_edge(edge.v));
    return knife_edge + rf_roundness_loss(knife_edge, length);
}

rf_obstacle_loss rf_over_hills_and_roofs(rf_equivalent_edge hills, rf_screen *roof, size_t count,
                                         double start_z, rf_screen end, double thinnest, double wavelength) {
    const double of_hills = rf_bullington_loss(hills, end.run);
    if (!count) return (rf_obstacle_loss){of_hills, 0};
    const double roofs =
        -rf_decibels(rf_rooftop_over(roof, count, start_z, end, thinnest, wavelength).shadow);
    if (!(of_hills > 0)) return (rf_obstacle_loss){fmax(0, roofs), roofs};
    size_t at = count;
    for (; at && roof[at - 1].run > hills.at.run; at--) roof[at] = roof[at - 1];
    roof[at] = hills.at;
    const double both = fmax(
        roofs, -rf_decibels(rf_rooftop_over(roof, count + 1, start_z, end, thinnest, wavelength).shadow));
    return (rf_obstacle_loss){fmax(of_hills, both + rf_roundness_loss(both - roofs, end.run)), roofs};
}

void rf_effective_heights(const rf_screen *profile, size_t count, const rf_screen *peak, size_t peaks,
                          const double z[2], double height[2]) {
    const double d = profile[count - 1].run;
    double v1 = 0, v2 = 0;
    for (const rf_screen *a = profile, *b = a + 1; b < profile + count; a++, b++) {
        v1 += (b->run - a->run) * (b->z + a->z);
        v2 += (b->run - a->run) * (b->z * (2 * b->run + a->run) + a->z * (b->run + 2 * a->run));
    }
    double smooth[2] = {(2 * v1 * d - v2) / (d * d), (v2 - v1 * d) / (d * d)}, obstacle = 0,
           slope[2] = {0, 0};
    for (size_t i = 1; i + 1 < count + peaks; i++) {
        const rf_screen p = i + 1 < count ? profile[i] : peak[i + 1 - count];
        const double over = p.z - (z[0] * (d - p.run) + z[1] * p.run) / d;
        obstacle = fmax(obstacle, over);
        slope[0] = fmax(slope[0], over / p.run);
        slope[1] = fmax(slope[1], over / (d - p.run));
    }
    for (int end = 0; end < 2; end++) {
        if (obstacle > 0) smooth[end] -= obstacle * slope[end] / (slope[0] + slope[1]);
        height[end] = fmax(RF_LEAST_HEIGHT, z[end] - fmin(smooth[end], profile[end ? count - 1 : 0].z));
    }
}

bool rf_clears_smooth_earth(const rf_smooth_path *p) {
    const double *h = p->height, margin = 1.1, bulge = rf_bulge_at(p->length / 2, p->length);
    const double product = h[0] * h[1], sum = h[0] + h[1];
    /* Both at the point of reflection, and times the sum of the heights. */
    const double clearance = 2 * product * (1 - 2 * bulge / sum),
                 zone_squared = p->wavelength * p->length * product;
    return 8 * bulge < sum && clearance * clearance > margin * CLEARANCE * CLEARANCE * zone_squared;
}

/* Equations 29 to 36, in km, GHz and metres of height. */
static double first_term_over(soil ground, double radius, double d, const double height[2], double f) {
    const double lossy = 18 * ground.conductivity / f, e = ground.permittivity;
    const double k = 0.036 / cbrt(radius * f) * sqrt((e * e + lossy * lossy) / hypot(e - 1, lossy)),
                 k2 = k * k;
    const double beta = (1 + 1.6 * k2 + 0.67 * k2 * k2) / (1 + 4.5 * k2 + 1.53 * k2 * k2);
    const double x = 21.88 * beta * cbrt(f / (radius * radius)) * d;
    double gain = x >= 1.6 ? 11 + 10 * log10(x) - 17.6 * x : -20 * log10(x) - 5.6488 * pow(x, 1.425);
    for (int end = 0; end < 2; end++) {
        const double b = 0.9575 * beta * beta * cbrt(f * f / radius) * height[end];
        const double height_gain =
            b > 2 ? 17.6 * sqrt(b - 1.1) - 5 * log10(b - 1.1) - 8 : 20 * log10(b + 0.1 * b * b * b);
        gain += fmax(height_gain, 2 + 20 * log10(k));
    }
    return -gain;
}

static double first_term(const rf_smooth_path *p, double radius) {
    const double d = p->length / 1000, f = RF_LIGHT_SPEED / p->wavelength / 1e9;
    const double over_land = first_term_over(land, radius, d, p->height, f);
    return p->sea > 0 ? over_land + p->sea * (first_term_over(sea, radius, d, p->height, f) - over_land)
                      : over_land;
}

double rf_sphere_loss(const rf_smooth_path *p) {
    const double a = RF_EARTH_RADIUS / 1000, d = p->length / 1000, *h = p->height;
    const double horizon = sqrt(2 * a) * (sqrt(h[0] / 1000) + sqrt(h[1] / 1000));
    if (d >= horizon) return first_term(p, a);
    const double c = (h[0] - h[1]) / (h[0] + h[1]), m = 250 * d * d / (a * (h[0] + h[1]));
    const double b =
        2 * sqrt((m + 1) / (3 * m)) * cos(RF_PI / 3 + acos(1.5 * c * sqrt(3 * m / pow(m + 1, 3))) / 3);
    const double d1 = d * (1 + b) / 2, d2 = d - d1;
    const double clearance = ((h[0] - 500 * d1 * d1 / a) * d2 + (h[1] - 500 * d2 * d2 / a) * d1) / d;
    const double needed = CLEARANCE * sqrt(1000 * d1 * d2 * p->wavelength / d);
    if (!(clearance < needed)) return 0;
    const double grazing_radius = 500 * pow(d / (sqrt(h[0]) + sqrt(h[1])), 2);
    return (1 - clearance / needed) * fmax(0, first_term(p, grazing_radius));
}

double rf_smooth_bullington_loss(const rf_smooth_path *p, bool is_curved) {
    rf_screen surface[SMOOTH_POINTS];
    for (int i = 0; i < SMOOTH_POINTS; i++) {
        const double run = p->length * rf_sample_share(i + 1, SMOOTH_POINTS + 1);
        surface[i] = (rf_screen){run, is_curved ? rf_bulge_at(run, p->length) : 0, 0};
    }
    const rf_screen start = {.z = p->height[0]}, end = {p->length, p->height[1], 0};
    return rf_bullington_loss(rf_bullington_edge(surface, SMOOTH_POINTS, start, end, p->wavelength),
                              p->length);
}

double rf_with_troposcatter(double loss, double angle, double length, double wavelength) {
    const double felt_from = 25; /* dB: scattering is over 15 dB weaker than that */
    if (loss < felt_from) return loss;
    const double f = RF_LIGHT_SPEED / wavelength / 1e9,
                 of_frequency = 25 * log10(f) - 2.5 * pow(log10(f / 2), 2);
    const double whole =
        190.1 + of_frequency + 20 * log10(length / 1000) + 573 * fmax(angle, 0) - 0.15 * REFRACTIVITY;
    const double scatter = whole - 20 * log10(4 * RF_PI * length / wavelength);
    return fmin(loss, scatter) - 5 * log10(1 + pow(10, -0.2 * fabs(loss - scatter)));
}
