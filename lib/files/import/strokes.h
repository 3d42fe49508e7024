/* From the lines of a floor plan to walls, doors and windows, each as one line. All is in metres. */
#ifndef RF_FILES_IMPORT_STROKES_H
#define RF_FILES_IMPORT_STROKES_H

#include "scene/model/scene.h"

typedef struct {
    rf_v2 from, to;
    uint32_t layer;
    double thickness; /* between the two lines that it was drawn as; 0 if it was one */
    uint32_t host;    /* the caller's to set for walls. A door or a window takes that of the wall it is in */
} rf_stroke;

typedef RF_VEC(rf_stroke) rf_strokes;

/* Makes one wall of each pair of parallel lines, joins those that go on in one line, and closes small gaps.
 */
void rf_tidy_walls(rf_strokes *walls);
/* Replaces the lines of doors and windows, with their leaves and swings, by one across each opening. Walls
 * that were drawn through an opening are cut. */
void rf_fit_openings(rf_strokes *walls, rf_strokes *openings);

#endif
