#include "files/import/register.h"

#include "core/text.h"
#include "core/units.h"

#define SHAPEFILE_NAME 10 /* letters, to which it cuts a column's name */
#define HEIGHTS                                                                                              \
    "height hauteur hoehe hohe gebaeudehoehe gebhoehe measuredheight measuredhe altura altezza hoogte "      \
    "hoyde hojd "                                                                                            \
    "wysokosc korkeus bldgheight bldgheigh bldght bldghgt buildingheight bheight heightagl hgtagl hgt "      \
    "relhmax relheight"
#define HEIGHTS_IN_FEET "heightroof heightroo" /* New York's, whatever its coordinates */
#define STOREYS                                                                                              \
    "nbetages etages floors numfloors nfloors stories storeys numstories nostories storeysaboveground "      \
    "geschosse anzgeschosse anzahlgeschosse plantas pisos piani bouwlagen"
#define KINDS "type class category kind nature use"
#define KINDS_OF_LAND                                                                                        \
    "wood forest trees water reservoir riverbank lake pond river park grass meadow farmland field scrub "    \
    "heath wetland beach cemetery pitch playground garden orchard vineyard parcel road"

static bool is_among(const char *words, const char *text) {
    return rf_find_word(words, " ", text) >= 0;
}

static const char *whole_key(const char *column) {
    static const char *const keys[] = {"building:levels", "building:material", "building:part",
                                       "building:id",     "roof:material",     "roof:height",
                                       "roof:levels",     "roof:direction",    "roof:orientation",
                                       "facade:material", "is:underground",    "diameter:crown"};
    char cut[SHAPEFILE_NAME + 1] = "";
    for (size_t k = 0; strlen(column) == SHAPEFILE_NAME && k < SHAPEFILE_NAME; k++)
        cut[k] = (char)(column[k] == '_' ? ':' : column[k]);
    for (size_t i = 0; *cut && i < RF_COUNT(keys); i++)
        if (!strncasecmp(cut, keys[i], SHAPEFILE_NAME)) return keys[i];
    return column;
}

/* Whether a column's name says that it holds heights. *unit is set if it also says in what. */
static bool names_heights(const char *plain, double *unit) {
    if (is_among(HEIGHTS_IN_FEET, plain)) *unit = RF_FOOT;
    if (is_among(HEIGHTS " " HEIGHTS_IN_FEET, plain)) return true;
    char stem[RF_PLAIN_WORD] = "";
    for (size_t length = 0; plain[length]; length++) {
        stem[length] = plain[length];
        const rf_named_unit *ending = rf_unit_named(plain + length + 1, RF_LENGTH);
        if (!ending || !is_among(HEIGHTS, stem)) continue;
        *unit = ending->scale;
        return true;
    }
    return false;
}

/* A value that names its own unit keeps that. */
static void take_height(rf_register *layer, rf_building_tags *tags, const char *value, double column_unit) {
    const double stated = layer->source->options->height_unit;
    double number;
    if (!rf_parse_number(value, &number)) tags->unreadable |= !rf_parse_height(value, &tags->height);
    else if (number > 0) {
        tags->height = number * (stated > 0 ? stated : column_unit > 0 ? column_unit : layer->system_unit);
        layer->took_feet |= !(stated > 0) && !(column_unit > 0) && layer->system_unit != 1;
    }
}

static bool is_of_buildings(const rf_register *layer) {
    return strcasestr(layer->name, "build") || strcasestr(layer->name, "footprint");
}

static bool is_of_land(const rf_register *layer) {
    static const char *const words[] = {"natural",   "landuse",    "land_use",
                                        "landcover", "land_cover", "parcel"};
    for (size_t i = 0; i < RF_COUNT(words); i++)
        if (strcasestr(layer->name, words[i])) return !is_of_buildings(layer);
    return false;
}

static void list_unused(rf_register *layer, const char *column, const char *value) {
    char *quoted = rf_format("\"%.80s\"", column);
    const bool is_listed = layer->unused.n && strstr(layer->unused.at, quoted);
    if (!is_listed && rf_parse_number(value, &(double){0})) rf_list_name(&layer->unused, column);
    free(quoted);
}

void rf_register_value(rf_register *layer, rf_building_tags *tags, const char *column, const char *value) {
    const char *named = layer->source->options->height_column;
    const bool is_named =
        named && (!strcasecmp(column, named) ||
                  (strlen(column) == SHAPEFILE_NAME && !strncasecmp(column, named, SHAPEFILE_NAME)));
    layer->has_named_column |= is_named;
    if (!*value) return;
    char plain[RF_PLAIN_WORD];
    rf_plain_word(column, plain);
    double unit = 0;
    if (names_heights(plain, &unit) || is_named) {
        const bool is_usual = !strcmp(plain, "height");
        if (is_named || (named ? is_usual && !(tags->height > 0) : is_usual || !(tags->height > 0)))
            take_height(layer, tags, value, unit);
        if (!named && !is_usual) snprintf(layer->guessed, sizeof layer->guessed, "%s", column);
        return;
    }
    unsigned char before[sizeof *tags];
    memcpy(before, tags, sizeof before);
    if (is_among(STOREYS, plain) && !(tags->levels > 0)) rf_building_tag(tags, "levels", value);
    else if (!strcmp(plain, "fclass"))
        rf_building_tag(tags, "building", strcasecmp(value, "building") ? "no" : "yes");
    else if (is_among(KINDS, plain) && is_among(KINDS_OF_LAND, value) && !is_of_buildings(layer))
        rf_building_tag(tags, "landuse", value);
    rf_building_tag(tags, whole_key(column), value);
    layer->has_marked |= tags->building || tags->part;
    if (!memcmp(before, tags, sizeof before)) list_unused(layer, column, value);
}

/* Where some are marked as buildings, the bare ones are parks and the like. */
void rf_register_judge(rf_register *layer, rf_building_tags *tags, bool may_be_bare) {
    const bool is_bare = tags->height == 0 && tags->levels == 0;
    const bool bare_ones_count = (may_be_bare || is_of_buildings(layer)) && !layer->has_marked;
    const bool is_land = is_bare && (tags->is_land || is_of_land(layer));
    const bool is_open = !tags->building && !tags->part && !tags->cover && !tags->not_building;
    layer->left_out += is_open && is_land && bare_ones_count;
    tags->building |= is_open && !is_land && (!is_bare || bare_ones_count);
    layer->without_height += tags->building && is_bare;
}

bool rf_register_close(rf_register *layer, bool ok, rf_error *err) {
    const rf_load_options *options = layer->source->options;
    const char *path = layer->source->path, *columns = layer->unused.n ? layer->unused.at : "none";
    if (ok && options->height_column && !layer->has_named_column && layer->without_height)
        ok = rf_fail(err, "has no column \"%.80s\" for --height-column; its other columns of numbers are %s",
                     options->height_column, columns);
    if (ok && *layer->guessed)
        rf_warn("%s: its column \"%s\" is taken for the buildings' heights; confirm or change that with "
                "--height-column",
                path, layer->guessed);
    if (ok && layer->took_feet)
        rf_warn("%s: its coordinates are in feet, so its heights are taken as feet too; if they are not, add "
                "--height-unit m",
                path);
    if (ok && layer->without_height && layer->unused.n && !options->height_column)
        rf_warn("%s: these columns of numbers are not used: %s; if one holds heights, name it with "
                "--height-column",
                path, columns);
    if (ok && layer->left_out)
        rf_warn("%s: %zu polygons are uses of land and no buildings, and were left out", path,
                layer->left_out);
    free(layer->unused.at);
    return ok;
}
