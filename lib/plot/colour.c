#include "plot/colour.h"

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

uint32_t rf_colour_of(const rf_colour_scale *scale, double value) {
    if (scale->palette == RF_CATEGORIES)
        return categories[(size_t)fmax(0, round(value)) % RF_COUNT(categories)];
    double share = (value - scale->low) / (scale->high - scale->low);
    return scale->palette == RF_SEQUENTIAL ? blend(sequential, RF_COUNT(sequential), share)
                                           : blend(diverging, RF_COUNT(diverging), share);
}
