#include "files/import/tags.h"

#include <ctype.h>
#include <stdio.h>
#include <strings.h>

#include "core/text.h"
#include "core/units.h"
#include "scene/model/material.h"

#include <stdarg.h>

#define GERS_ID 32 /* the length of Overture's identifiers, by which a part names its building */

static bool is_among(const char *words, const char *text) {
    return rf_find_word(words, " ", text) >= 0;
}

bool rf_parse_height(const char *text, double *metres) {
    char copy[64], *end;
    snprintf(copy, sizeof copy, "%s", text);
    copy[strcspn(copy, ";")] = 0; /* the first of several values */
    for (char *c = copy; *c; c++) {
        if (*c == ',') *c = '.';
        if (!strncmp(c, "\xc2\xa0", 2)) c[0] = c[1] = ' ';
    }
    double value = rf_strtod(copy, &end), inches;
    if (end == copy || !(value >= 0 && value < 1e5)) return false;
    char *unit = rf_trim(end);
    if (*unit == '\'' && unit[1] && (inches = rf_strtod(unit + 1, &end)) >= 0 && inches < 1e3 &&
        end > unit + 1 && !end[strspn(end, " \"'")]) {
        *metres = (value + inches / 12) * RF_FOOT;
        return true;
    }
    const double scale = !*unit                             ? 1
                         : is_among("' \xe2\x80\xb2", unit) ? RF_FOOT
                         : is_among("in \"", unit)          ? RF_FOOT / 12
                                                            : rf_metres_in(unit);
    if (scale > 0) *metres = value * scale;
    return scale > 0;
}

/* Lower case, with a colon between words. */
static void plain_name(const char *text, char *out, size_t size) {
    size_t n = 0;
    for (; text[n] && n + 1 < size; n++)
        out[n] = (char)(strchr("_- ", text[n]) ? ':' : tolower((unsigned char)text[n]));
    out[n] = 0;
}

static void read_shape(rf_building_tags *tags, const char *value) {
    static const char *const exact = "flat gabled hipped pyramidal skillion",
                             *const like[] = {
                                 "",
                                 ("gambrel round saltbox double:saltbox crosspitched half:hipped "
                                  "side:half:hipped gabled:height:moved pitched gable"),
                                 "mansard quadruple:saltbox side:hipped hipped:and:gabled",
                                 "dome onion cone spherical", "lean:to shed"};
    char name[sizeof tags->other_shape];
    plain_name(value, name, sizeof name);
    int shape = rf_find_word(exact, " ", name);
    snprintf(tags->other_shape, sizeof tags->other_shape, "%s", shape < 0 ? value : "");
    for (int k = 0; shape < 0 && k < (int)RF_COUNT(like); k++)
        if (is_among(like[k], name)) shape = k;
    tags->style.shape = (rf_roof_shape)RF_MAX(shape, 0);
}

static void read_direction(rf_building_tags *tags, const char *value) {
    const double points = 16;
    int point = rf_find_word("N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW", " ", value);
    int word = rf_find_word("north east south west", " ", value);
    tags->style.roughly = point >= 0 || word >= 0;
    tags->style.bearing = point >= 0 ? 360 * point / points : 90.0 * word;
    tags->style.faces = tags->style.roughly || rf_parse_number(value, &tags->style.bearing);
    tags->unreadable |= !tags->style.faces;
}

static void read_kind(rf_building_tags *tags, const char *name, const char *value) {
    bool no = is_among("no false 0", value), outline = !strcmp(name, "building"),
         part = !strcmp(name, "building:part");
    tags->building |= outline && !no;
    tags->not_building |= outline && no;
    tags->part |= part && !no;
    tags->foreign_part |= (!strcmp(name, "building:id") && strlen(value) >= GERS_ID) ||
                          (!strcmp(name, "type") && !strcmp(value, "building_part"));
    tags->canopy |= ((outline || part || !strcmp(name, "class")) && is_among("roof carport canopy", value)) ||
                    (!strcmp(name, "wall") && no);
    tags->has_own_use |= outline && !no && !is_among("yes true 1 parking garage garages service", value);
    tags->parks_underground |= !strcmp(name, "parking") && !strcasecmp(value, "underground");
    tags->underground |= (!strcmp(name, "location") && !strcasecmp(value, "underground")) ||
                         (!strcmp(name, "is:underground") && !no);
}

static void read_cover(rf_building_tags *tags, const char *name, const char *value) {
    tags->is_land |= is_among("natural landuse landcover waterway leisure highway boundary place", name) ||
                     (!strcmp(name, "amenity") && is_among("parking grave_yard", value));
    if (!is_among("natural landuse landcover waterway fclass subtype", name)) return;
    if (is_among("wood forest trees", value)) tags->cover = RF_WOOD;
    if (!strcasecmp(value, "tree")) tags->cover = RF_TREE;
    if (!strcasecmp(value, "tree_row")) tags->cover = RF_TREE_ROW;
    if (is_among("water reservoir riverbank lake pond", value)) tags->cover = RF_WATER;
    if (!strcasecmp(value, "coastline")) tags->cover = RF_COASTLINE;
}

/* The nearest material of ITU-R P.2040 to a value of building:material or roof:material, or NULL. */
static const char *material_like(const char *value) {
    static const struct {
        const char *itu, *values;
    } like[] = {
        {"metal", "steel aluminium aluminum copper zinc tin iron lead bronze titanium corten metal:sheet "
                  "metal:sheets sheet:metal metal:plates metal:plate metal:tiles metal:roof corrugated:iron "
                  "corrugated:metal corrugated:steel stainless:steel galvanized:steel"},
        {"concrete",
         "reinforced:concrete cement cement:block cement:blocks concrete:block concrete:blocks "
         "concrete:masonry:unit block panel panels plaster stucco render rcc eternit asbestos fibre:cement "
         "gravel tar:paper asphalt bitumen asphalt:shingle roofing:felt grass plants sand"},
        {"brick",
         "bricks brick:block masonry clinker clay adobe mud loam earth rammed:earth sand:cement:blocks "
         "silicate:brick tile tiles roof:tiles terracotta ceramic timber:framing"},
        {"marble", "stone sandstone limestone granite slate slates rock flint tuff travertine basalt"},
        {"wood",
         "timber timber:planks log logs bamboo reed thatch straw palm:leaves shingle shingles wood:shingles"},
        {"glass", "mirror solar:panels glass:block"},
        {"clear_acrylic", "plastic acrylic acrylic:glass polycarbonate vinyl pvc"}};
    char name[48];
    plain_name(value + strspn(value, " "), name, sizeof name);
    name[strcspn(name, ";,/")] = 0; /* the first of several */
    for (size_t i = 0; i < RF_COUNT(like); i++)
        if (is_among(like[i].values, name) || !strcmp(like[i].itu, name)) return like[i].itu;
    return rf_itu_name(value);
}

static void read_material(rf_building_tags *tags, const char **material, const char *value) {
    const char *itu = material_like(value);
    if (itu) *material = itu;
    else snprintf(tags->other_material, sizeof tags->other_material, "%s", value);
}

void rf_name_feature(rf_building_tags *tags, const char *format, ...) {
    if (*tags->name) return;
    va_list values;
    va_start(values, format);
    vsnprintf(tags->name, sizeof tags->name, format, values);
    va_end(values);
    /* A name that was cut may end within a character. */
    for (size_t length = strlen(tags->name), cut = 0;
         length + 1 + cut == sizeof tags->name && cut < 3 && !rf_is_utf8(tags->name, length); cut++)
        tags->name[--length] = 0;
}

static double *number_named(rf_building_tags *t, const char *name) {
    const struct {
        const char *names;
        double *number;
    } numbers[] = {{"height", &t->height},           {"levels num:floors", &t->levels},
                   {"min:height", &t->min_height},   {"min:level min:floor", &t->min_level},
                   {"roof:height", &t->roof_height}, {"roof:levels", &t->roof_levels},
                   {"roof:angle", &t->roof_angle},   {"diameter:crown crown:diameter", &t->crown}};
    for (size_t i = 0; i < RF_COUNT(numbers); i++)
        if (is_among(numbers[i].names, name)) return numbers[i].number;
    return NULL;
}

/* GDAL keeps most tags in one text: "key"=>"value","key"=>"value". */
static void read_other_tags(rf_building_tags *tags, const char *all) {
    char *copy = rf_strdup(all);
    for (char *text = copy, *arrow, *end;
         (text = strchr(text, '"')) && (arrow = strstr(text + 1, "\"=>\"")) && (end = strchr(arrow + 4, '"'));
         text = end + 1) {
        *arrow = *end = 0;
        rf_building_tag(tags, text + 1, arrow + 4);
    }
    free(copy);
}

void rf_building_tag(rf_building_tags *tags, const char *key, const char *value) {
    if (!*value) return;
    if (is_among("other_tags all_tags", key)) read_other_tags(tags, value);
    char whole[48];
    plain_name(key, whole, sizeof whole);
    read_kind(tags, whole, value);
    read_cover(tags, whole, value);
    if (!strcmp(whole, "name")) *tags->name = 0;
    if (is_among("name id @id osm:id osm:way:id", whole)) rf_name_feature(tags, "%s", value);
    const char *name = whole + (strncmp(whole, "building:", 9) ? 0 : 9);
    if (is_among("material facade:material", name)) read_material(tags, &tags->wall, value);
    if (!strcmp(name, "roof:material")) read_material(tags, &tags->roof, value);
    if (!strcmp(name, "roof:shape")) read_shape(tags, value);
    if (is_among("roof:direction roof:slope:direction", name)) read_direction(tags, value);
    if (!strcmp(name, "roof:orientation")) tags->style.across = !strcasecmp(value, "across");
    double *number = number_named(tags, name), basement = 0;
    if (is_among("levels:underground num:floors:underground", name))
        tags->has_basement = rf_parse_height(value, &basement) && basement > 0;
    if (!number) return;
    bool read = rf_parse_height(value, number);
    tags->unreadable |= !read;
    tags->no_levels |= read && number == &tags->levels && *number == 0;
    tags->has_roof_height |= read && number == &tags->roof_height;
}
