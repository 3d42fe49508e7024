#include "physics/environment/air.h"

#include <math.h>

#include "core/memory.h"
#include "physics/environment/air_lines.h"

#define PRESSURE 1013.25   /* hPa, of the dry air */
#define TEMPERATURE 288.15 /* K */
#define VAPOUR_DENSITY 7.5 /* g a cubic metre */
#define HIGHEST_GHZ 1000.0 /* both recommendations end here, and that value serves above */
#define LOWEST_RAIN_GHZ 1.0

/* ITU-R P.676-12, annex 1, in its symbols. */
static const double theta = 300 / TEMPERATURE, vapour = VAPOUR_DENSITY * TEMPERATURE / 216.7;

static double line_shape(double f, double centre, double width, double delta) {
    double below = (width - delta * (centre - f)) / (pow(centre - f, 2) + width * width);
    double above = (width - delta * (centre + f)) / (pow(centre + f, 2) + width * width);
    return f / centre * (below + above);
}

static double oxygen(const rf_absorption_line *line, double f) {
    double strength = line->c1 * 1e-7 * PRESSURE * pow(theta, 3) * exp(line->c2 * (1 - theta));
    double width = line->c3 * 1e-4 * (PRESSURE * pow(theta, 0.8 - line->c4) + 1.1 * vapour * theta);
    double delta = (line->c5 + line->c6 * theta) * 1e-4 * (PRESSURE + vapour) * pow(theta, 0.8);
    return strength * line_shape(f, line->frequency, sqrt(width * width + 2.25e-6), delta);
}

static double water(const rf_absorption_line *line, double f) {
    double strength = line->c1 * 0.1 * vapour * pow(theta, 3.5) * exp(line->c2 * (1 - theta));
    double width =
        line->c3 * 1e-4 * (PRESSURE * pow(theta, line->c4) + line->c5 * vapour * pow(theta, line->c6));
    double doppler = 2.1316e-12 * line->frequency * line->frequency / theta;
    return strength *
           line_shape(f, line->frequency, 0.535 * width + sqrt(0.217 * width * width + doppler), 0);
}

static double dry_continuum(double f) {
    double width = 5.6e-4 * (PRESSURE + vapour) * pow(theta, 0.8);
    double debye = 6.14e-5 / (width * (1 + pow(f / width, 2)));
    double nitrogen = 1.4e-12 * PRESSURE * pow(theta, 1.5) / (1 + 1.9e-5 * pow(f, 1.5));
    return f * PRESSURE * theta * theta * (debye + nitrogen);
}

double rf_air_loss(double frequency) {
    double f = fmin(frequency / 1e9, HIGHEST_GHZ), refractivity = dry_continuum(f);
    for (size_t i = 0; i < RF_COUNT(rf_oxygen_lines); i++) refractivity += oxygen(&rf_oxygen_lines[i], f);
    for (size_t i = 0; i < RF_COUNT(rf_water_lines); i++) refractivity += water(&rf_water_lines[i], f);
    return 0.1820 * f * refractivity / 1000;
}

/* ITU-R P.838-3 gives log k and alpha as bell curves over log f, on a straight line. */
typedef struct {
    int bells;
    double height[5], centre[5], width[5], slope, offset;
} rain_curve;

static const rain_curve log_k[2] = {{4,
                                     {-3.80595, -3.44965, -0.39902, 0.50167},
                                     {0.56934, -0.22911, 0.73042, 1.07319},
                                     {0.81061, 0.51059, 0.11899, 0.27195},
                                     -0.16398,
                                     0.63297},
                                    {4,
                                     {-5.33980, -0.35351, -0.23789, -0.94158},
                                     {-0.10008, 1.26970, 0.86036, 0.64552},
                                     {1.13098, 0.45400, 0.15354, 0.16817},
                                     -0.18961,
                                     0.71147}};
static const rain_curve alpha[2] = {{5,
                                     {-0.07771, 0.56727, -0.20238, -48.2991, 48.5833},
                                     {2.33840, 0.95545, 1.14520, 0.791669, 0.791459},
                                     {-0.76284, 0.54039, 0.26809, 0.116226, 0.116479},
                                     -0.053739,
                                     0.83433},
                                    {5,
                                     {-0.14318, 0.29591, 0.32177, -5.37610, 16.1721},
                                     {1.82442, 0.77564, 0.63773, -0.96230, -3.29980},
                                     {-0.55187, 0.19822, 0.13164, 1.47828, 3.43990},
                                     0.67849,
                                     -1.95537}};

static double curve_at(const rain_curve *curve, double log_f) {
    double sum = curve->slope * log_f + curve->offset;
    for (int j = 0; j < curve->bells; j++)
        sum += curve->height[j] * exp(-pow((log_f - curve->centre[j]) / curve->width[j], 2));
    return sum;
}

void rf_rain_loss(double frequency, double rate, double loss[2]) {
    double log_f = log10(fmin(fmax(frequency / 1e9, LOWEST_RAIN_GHZ), HIGHEST_GHZ));
    for (int k = 0; k < 2; k++)
        loss[k] = pow(10, curve_at(&log_k[k], log_f)) * pow(rate, curve_at(&alpha[k], log_f)) / 1000;
}
