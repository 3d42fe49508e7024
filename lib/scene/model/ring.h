/* One closed outline of an area, among the points of all its outlines. */
#ifndef RF_SCENE_MODEL_RING_H
#define RF_SCENE_MODEL_RING_H

#include "core/shared.h"

typedef struct {
    size_t first, count; /* in the points; the ring closes by itself */
    bool hole;
} rf_ring;

#endif
