#include "interface/plot/colour.h"

#include "core/memory.h"

#include <math.h>

/* Lightness rises steadily along the first, so it also reads in grey and without red-green vision. */
static const uint32_t sequential[] = {0x1d1147, 0x3b3d8f, 0x2a6fa0, 0x21a08f, 0x6cc85f, 0xd3df35, 0xfff08a};
static const uint32_t diverging[] = {0x1f4e9c, 0x79a9d8, 0xf2eee2, 0xee9060, 0xa81422};
static const uint32_t categories[] = {0x2b6cb0, 0xe08a1e, 0x2f9e6e, 0xb0479b, 0x5cc0e0,
                                      0x8a5a2b, 0xd9cf3a, 0x6a55c4, 0xf08fa3, 0x14595c};

static uint32_t blend(const uint32_t *stop, size_t stops, double share) {
    double at = fmax(0, fmin(share, 1)) * (double)(stops - 1);
    size_t k = RF_MIN((size_t)at, stops - 2);
    uint32_t colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        double from = stop[k] >> shift & 255, to = stop[k + 1] >> shift & 255;
        colour |= (uint32_t)(from + (at - (double)k) * (to - from) + 0.5) << shift;
    }
    return colour;
}

uint32_t rf_hue_colour(double hue, size_t strength) {
    static const uint32_t wheels[][7] = {
        {0xe04545, 0xe0e045, 0x45e045, 0x45e0e0, 0x4545e0, 0xe045e0, 0xe04545},
        {0xf5b0b0, 0xf5f5b0, 0xb0f5b0, 0xb0f5f5, 0xb0b0f5, 0xf5b0f5, 0xf5b0b0},
        {0x8c1f1f, 0x8c8c1f, 0x1f8c1f, 0x1f8c8c, 0x1f1f8c, 0x8c1f8c, 0x8c1f1f}};
    return blend(wheels[strength % RF_COUNT(wheels)], RF_COUNT(*wheels), fmod(hue, 1));
}

/* Past the table, hues a golden angle apart, at three strengths in turn. */
uint32_t rf_category_colour(size_t index) {
    const double golden_turn = 0.3819660112501051;
    return index < RF_COUNT(categories) ? categories[index]
                                        : rf_hue_colour((double)index * golden_turn, index);
}

uint32_t rf_class_colour(size_t number, size_t classes) {
    return blend(sequential, RF_COUNT(sequential), (double)number / (double)(classes - 1));
}

double rf_colour_contrast(uint32_t a, uint32_t b) {
    static const double weight[] = {3, 4, 2}; /* of blue, green and red */
    double sum = 0;
    for (int k = 0; k < 3; k++) sum += weight[k] * pow((double)(a >> 8 * k & 255) - (b >> 8 * k & 255), 2);
    return sum;
}

uint32_t rf_colour_shaded(uint32_t colour, double brightness) {
    uint32_t shaded = 0;
    for (int shift = 0; shift < 24; shift += 8)
        shaded |= (uint32_t)fmin(255, (colour >> shift & 255) * brightness + 0.5) << shift;
    return shaded;
}

uint32_t rf_colour_of(const rf_colour_scale *scale, double value) {
    if (scale->palette == RF_CATEGORIES) {
        size_t index = (size_t)fmax(0, round(value));
        return scale->colour ? scale->colour[index] : rf_category_colour(index);
    }
    if (scale->palette == RF_CLASSES) {
        size_t number = 0;
        while (number < scale->edges && value >= scale->edge[number]) number++;
        return rf_class_colour(number, scale->edges + 1);
    }
    double share = (value - scale->low) / (scale->high - scale->low);
    return scale->palette == RF_SEQUENTIAL ? blend(sequential, RF_COUNT(sequential), share)
                                           : blend(diverging, RF_COUNT(diverging), share);
}
