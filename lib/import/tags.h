/* What a building's tags say, in OpenStreetMap's Simple 3D Buildings or in Overture's names for the same. */
#ifndef RF_IMPORT_TAGS_H
#define RF_IMPORT_TAGS_H

#include "scene/roof.h"

/* Zero means that they do not say. */
typedef struct {
    bool building, not_building, part, canopy, underground, unreadable;
    bool foreign_part; /* a part that has no OpenStreetMap tag to say so */
    bool no_levels, has_basement, has_roof_height;
    double height, levels, min_height, min_level;
    double roof_height, roof_levels, roof_angle;
    rf_roof_style style;
    char other_shape[24];    /* the name of a roof shape that `style` only comes near */
    const char *wall, *roof; /* ITU names */
} rf_building_tags;

/* An empty value is no value. */
void rf_building_tag(rf_building_tags *tags, const char *key, const char *value);

static inline bool rf_is_underground(const rf_building_tags *t) {
    return t->underground || (t->no_levels && t->has_basement && !(t->height > 0));
}

/* Metres from "12", "12,5 m", "40 ft" or 7'4". */
bool rf_parse_height(const char *text, double *metres);

#endif
