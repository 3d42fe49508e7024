/* Heights on a square lattice over a part of the plan, with their voids and their sea. */
#ifndef RF_SCENE_MODEL_LATTICE_H
#define RF_SCENE_MODEL_LATTICE_H

#include "scene/model/scene.h"

/* The nodes lie row by row, from corner to corner of the area. `side` is a power of two, plus one. */
typedef struct {
    rf_rectangle area;
    size_t side;
    float *height;
    bool *water; /* where a map has it */
    bool *sea;   /* where the heights alone suggest it; may be NULL */
} rf_height_lattice;

static inline rf_v2 rf_lattice_point(const rf_height_lattice *l, size_t node) {
    const size_t column = node % l->side, row = node / l->side;
    return (rf_v2){l->area.low.x + (l->area.high.x - l->area.low.x) * (double)column / (double)(l->side - 1),
                   l->area.low.y + (l->area.high.y - l->area.low.y) * (double)row / (double)(l->side - 1)};
}

/* The nearest. */
size_t rf_lattice_node(const rf_height_lattice *lattice, rf_v2 point);

/* Gives each height that is NaN one from around it. */
void rf_lattice_fill_voids(rf_height_lattice *lattice);

/* Takes away whatever stands up and is narrower than so many metres. */
void rf_lattice_open(rf_height_lattice *lattice, double width);

/* A flag for each node that lies at or under a level, and is joined to the lattice's edge by others that do.
 * The caller frees them. */
bool *rf_lattice_flood(const rf_height_lattice *lattice, float level);

void rf_lattice_free(rf_height_lattice *lattice);

#endif
