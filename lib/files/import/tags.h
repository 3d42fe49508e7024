/* What a building's tags say, in OpenStreetMap's Simple 3D Buildings or in Overture's names for the same. */
#ifndef RF_FILES_IMPORT_TAGS_H
#define RF_FILES_IMPORT_TAGS_H

#include "core/error.h"
#include "scene/model/roof.h"

typedef enum { RF_NO_COVER, RF_WOOD, RF_TREE, RF_TREE_ROW, RF_WATER, RF_COASTLINE } rf_land_cover;

/* Zero means that they do not say. */
typedef struct {
    char name[96]; /* or failing that, its identifier */
    rf_land_cover cover;
    double crown;                        /* a tree's diameter */
    bool parks_underground, has_own_use; /* the latter: it is a building of another kind than a car park */
    char other_material[24];             /* one that is not understood */
    bool building, not_building, part, canopy, underground, unreadable;
    bool is_land;      /* it has a use of land, such as a field or a park */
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

/* Names a feature, unless it has a name. */
void rf_name_feature(rf_building_tags *tags, const char *format, ...) RF_PRINTF(2);

/* Storeys over an underground car park are still there. */
static inline bool rf_lies_underground(const rf_building_tags *t) {
    return t->underground ||
           (t->parks_underground && !(t->height > 0) && !(t->levels > 0) && !t->has_own_use) ||
           (t->no_levels && t->has_basement && !(t->height > 0));
}

/* Metres from "12", "12,5 m", "40 ft" or 7'4". */
bool rf_parse_height(const char *text, double *metres);

#endif
