/* Colours, as 0xRRGGBB. */
#ifndef RF_INTERFACE_PLOT_COLOUR_H
#define RF_INTERFACE_PLOT_COLOUR_H

#include <stddef.h>
#include <stdint.h>

enum {
    RF_INK = 0x202020,
    RF_PAPER = 0xffffff,
    RF_INDOORS = 0xb4b4b4,
    RF_NO_SIGNAL = 0xffffff,
    RF_MARKER = 0xe8202a,
    RF_MISSED = 0x202020
};

typedef enum { RF_SEQUENTIAL, RF_DIVERGING, RF_CATEGORIES, RF_CLASSES } rf_palette;

#define RF_MOST_EDGES 15

typedef struct {
    rf_palette palette;
    double low, high;
    const uint32_t *colour; /* for each category; NULL for those of rf_category_colour */
    const double *edge;     /* between classes, rising. A value on one is in the class over it */
    size_t edges;
} rf_colour_scale;

uint32_t rf_colour_of(const rf_colour_scale *scale, double value);
uint32_t rf_class_colour(size_t number, size_t classes);
/* A hue, as a share of a turn, at one of three strengths. */
uint32_t rf_hue_colour(double hue, size_t strength);
/* No two of the first few hundred are the same. */
uint32_t rf_category_colour(size_t index);
/* The square of a distance that follows the eye's. */
double rf_colour_contrast(uint32_t a, uint32_t b);
uint32_t rf_colour_shaded(uint32_t colour, double brightness);

#endif
