#include "files/import/link_table.h"

#include <ctype.h>

#include "core/text.h"

#define HEADER_WITHIN 200 /* lines */
#define TOTALS                                                                                               \
    "total totals sum subtotal grandtotal summe gesamt gesamtsumme somme totaal totale suma average mean"
#define UNITS "m [m] (m) dB [dB] (dB) dBm [dBm] (dBm) deg [deg] (deg)"
#define NO_VALUE                                                                                             \
    "-|--|?|na|n/a|#n/"                                                                                      \
    "a|nan|null|none|nil|inf|-inf|notavailable|unavailable|unknown|nodata|nosignal|noservice|invalid"

static const char *const column_names[RF_COLUMNS] = {"tx_x",          "tx_y",     "tx_z",
                                                     "rx_x",          "rx_y",     "rx_z",
                                                     "tx_lat",        "tx_lon",   "",
                                                     "rx_lat",        "rx_lon",   "",
                                                     "power_dbm",     "loss_db",  "group",
                                                     "transmitter",   "cell",     "pci",
                                                     "rx_yaw",        "rx_pitch", "rx_roll",
                                                     "rx_vx",         "rx_vy",    "rx_vz",
                                                     "azimuth",       "tilt",     "electrical_tilt",
                                                     "frequency_mhz", "time",     "antenna"};

/* Headings as plain_word gives them. Of two that name one column, the higher rank is taken. */
typedef struct {
    const char *words;
    int column, rank;
    rf_column_unit unit;
} heading;

static const heading of_links[] = {
    {"powerdbm rxpowerdbm", RF_COLUMN_POWER, 3, RF_AS_NAMED},
    {"rsrpdbm rsrp ssrsrp ssrsrpdbm ssbrsrp ssbrsrpdbm nrssrsrp nrssrsrpdbm nrrsrp ltersrp ltersrpdbm "
     "servingrsrp servingrsrpdbm servingcellrsrp servingcellrsrpdbm servingssrsrp servingssrsrpdbm",
     RF_COLUMN_POWER, 3, RF_RSRP},
    {"level leveldbm rxlevel rxleveldbm signaldbm", RF_COLUMN_POWER, 2, RF_AS_NAMED},
    {"rssidbm rssi", RF_COLUMN_POWER, 1, RF_AS_NAMED},
    {"lossdb pathlossdb", RF_COLUMN_LOSS, 0, RF_AS_NAMED},
    {"group", RF_COLUMN_GROUP, 0, RF_AS_NAMED},
    {"transmitter", RF_COLUMN_TRANSMITTER, 0, RF_AS_NAMED},
    {"cell cellname servingcell servingcellname", RF_COLUMN_CELL, 2, RF_AS_NAMED},
    {"cellid servingcellid cid ci eci nci cgi ecgi", RF_COLUMN_CELL, 1, RF_AS_NAMED},
    {"pci servingpci servingcellpci physicalcellid nrpci psc", RF_COLUMN_PCI, 0, RF_AS_NAMED},
    {"rxyaw rxyawdeg", RF_COLUMN_RX_TURN, 0, RF_AS_NAMED},
    {"rxpitch rxpitchdeg", RF_COLUMN_RX_TURN + 1, 0, RF_AS_NAMED},
    {"rxroll rxrolldeg", RF_COLUMN_RX_TURN + 2, 0, RF_AS_NAMED},
    {"rxvx rxvxms vx", RF_COLUMN_RX_VELOCITY, 0, RF_AS_NAMED},
    {"rxvy rxvyms vy", RF_COLUMN_RX_VELOCITY + 1, 0, RF_AS_NAMED},
    {"rxvz rxvzms vz", RF_COLUMN_RX_VELOCITY + 2, 0, RF_AS_NAMED},
    {0}};

static const heading of_sites[] = {
    {"name transmitter transmittername txname cell cellname sectorname", RF_COLUMN_TRANSMITTER, 3,
     RF_AS_NAMED},
    {"sector sectorid id", RF_COLUMN_TRANSMITTER, 1, RF_AS_NAMED},
    {"site sitename siteid", RF_COLUMN_TRANSMITTER, 0, RF_AS_NAMED},
    {"cellid cid ci eci nci cgi ecgi", RF_COLUMN_CELL, 0, RF_AS_NAMED},
    {"pci physicalcellid", RF_COLUMN_PCI, 0, RF_AS_NAMED},
    {"easting eastingm", RF_COLUMN_RX, 0, RF_AS_NAMED},
    {"northing northingm", RF_COLUMN_RX + 1, 0, RF_AS_NAMED},
    {"height heightm h hm antennaheight antennaheightm heightagl heightaglm heightmagl agl txheight "
     "txheightm",
     RF_COLUMN_RX + 2, 0, RF_OVER_GROUND},
    {"heightft antennaheightft heightaglft heightfeet", RF_COLUMN_RX + 2, 0, RF_FEET_OVER_GROUND},
    {"azimuth azimuthdeg azimuthdegrees azimut az bearing bearingdeg", RF_COLUMN_AZIMUTH, 0, RF_AS_NAMED},
    {"totaltilt totaltiltdeg totaldowntilt", RF_COLUMN_TILT, -1, RF_AS_NAMED},
    {"tilt tiltdeg downtilt downtiltdeg mechanicaldowntilt mechanicaldowntiltdeg mechanicaltilt "
     "mechanicaltiltdeg mechtilt mtilt",
     RF_COLUMN_TILT, 0, RF_AS_NAMED},
    {"electricaldowntilt electricaldowntiltdeg electricaltilt electricaltiltdeg electilt etilt",
     RF_COLUMN_ELECTRICAL_TILT, 0, RF_AS_NAMED},
    {"powerdbm power txpower txpowerdbm transmitpowerdbm", RF_COLUMN_POWER, 1, RF_AS_NAMED},
    {"maxpowerdbm maxpower", RF_COLUMN_POWER, 0, RF_AS_NAMED},
    {"powerw txpowerw maxpowerw powerwatts", RF_COLUMN_POWER, -1, RF_WATTS},
    {"frequencymhz freqmhz frequency freq dlfrequencymhz centrefrequencymhz centerfrequencymhz carriermhz",
     RF_COLUMN_FREQUENCY, 0, RF_AS_NAMED},
    {"frequencyghz freqghz", RF_COLUMN_FREQUENCY, 0, RF_GIGAHERTZ},
    {"frequencyhz freqhz", RF_COLUMN_FREQUENCY, 0, RF_HERTZ},
    {"antenna antennatype antennamodel antennapattern antennafile pattern", RF_COLUMN_ANTENNA, 0,
     RF_AS_NAMED},
    {0}};

static const heading of_motion[] = {
    {"time times t ts seconds timesec timeseconds", RF_COLUMN_TIME, 0, RF_AS_NAMED},
    {"object objectname name", RF_COLUMN_TRANSMITTER, 1, RF_AS_NAMED},
    {"id objectid vehicle vehicleid", RF_COLUMN_TRANSMITTER, 0, RF_AS_NAMED},
    {"dx dxm", RF_COLUMN_RX, 0, RF_OFFSET},
    {"dy dym", RF_COLUMN_RX + 1, 0, RF_OFFSET},
    {"dz dzm", RF_COLUMN_RX + 2, 0, RF_OFFSET},
    {"yaw yawdeg", RF_COLUMN_RX_TURN, 0, RF_AS_NAMED},
    {"pitch pitchdeg", RF_COLUMN_RX_TURN + 1, 0, RF_AS_NAMED},
    {"roll rolldeg", RF_COLUMN_RX_TURN + 2, 0, RF_AS_NAMED},
    {"vx vxms", RF_COLUMN_RX_VELOCITY, 0, RF_AS_NAMED},
    {"vy vyms", RF_COLUMN_RX_VELOCITY + 1, 0, RF_AS_NAMED},
    {"vz vzms", RF_COLUMN_RX_VELOCITY + 2, 0, RF_AS_NAMED},
    {0}};

/* Letters and digits alone, in lower case. */
static void plain_word(const char *text, char plain[32]) {
    size_t n = 0;
    for (; *text && n < 31; text++)
        if (!(*text & 0x80) && isalnum((unsigned char)*text))
            plain[n++] = (char)tolower((unsigned char)*text);
    plain[n] = 0;
}

/* "TX X (m)" and "Tx-X" are tx_x. Other units are left in, so that they are not taken for metres. With
 * `bare`, a plain "x" is the receiver's. */
static heading heading_of(const rf_link_table *t, const char *text, bool bare) {
    static const char *const endings[] = {"x xm", "y ym", "z zm height heightm h",
                                          "lat latitude latdeg latitudedeg",
                                          "lon longitude lng long londeg longitudedeg"};
    char plain[32];
    plain_word(text, plain);
    for (const heading *h = t->of_sites ? of_sites : t->of_motion ? of_motion : of_links; h->words; h++)
        if (rf_find_word(h->words, " ", plain) >= 0) return *h;
    bool named = (plain[0] == 't' || plain[0] == 'r') && plain[1] == 'x';
    for (int k = 0; (named || bare) && k < (int)RF_COUNT(endings); k++)
        if (rf_find_word(endings[k], " ", plain + (named ? 2 : 0)) >= 0)
            return (heading){.column = (named && plain[0] == 't' && !t->of_sites ? 0 : RF_COLUMN_RX) +
                                       (k < 3 ? k : k + 3)};
    return (heading){.column = -1};
}

static int column_named(const rf_link_table *t, const char *text, bool bare) {
    return heading_of(t, text, bare).column;
}

/* *twice is set to a column that the row names twice. */
static void match_header(rf_link_table *t, int *twice) {
    bool bare = true;
    for (size_t i = 0; i < t->sheet.cells.n; i++) {
        int k = column_named(t, rf_sheet_cell(&t->sheet, i), false);
        bare &= t->of_sites || t->of_motion || (k != RF_COLUMN_RX && k != RF_COLUMN_RX + RF_COORDINATES);
    }
    *twice = -1;
    for (int k = 0; k < RF_COLUMNS; k++) t->column[k] = RF_NO_COLUMN;
    int rank[RF_COLUMNS] = {0};
    t->unused.n = 0;
    for (size_t i = 0; i < t->sheet.cells.n; i++) {
        char *text = rf_trim(rf_sheet_cell(&t->sheet, i));
        heading h = heading_of(t, text, bare);
        int k = h.column;
        if (k < 0 && *text) rf_list_name(&t->unused, text);
        if (k < 0 || (rf_table_has(t, k) && h.rank < rank[k])) continue;
        bool matters = t->of_sites           ? k != RF_COLUMN_TRANSMITTER && k != RF_COLUMN_CELL
                       : k < RF_COLUMN_POWER ? t->needed[RF_COLUMN_RX]
                                             : k <= RF_COLUMN_GROUP && t->needed[RF_COLUMN_POWER];
        if (rf_table_has(t, k) && h.rank == rank[k] && matters) *twice = k;
        t->column[k] = i;
        t->unit[k] = h.unit;
        rank[k] = h.rank;
    }
    for (size_t end = 0; end < 2; end++) {
        size_t *column = t->column + RF_COLUMN_RX * end;
        t->degrees[end] =
            column[0] == RF_NO_COLUMN && column[1] == RF_NO_COLUMN &&
            (column[RF_COORDINATES] != RF_NO_COLUMN || column[RF_COORDINATES + 1] != RF_NO_COLUMN);
        if (t->degrees[end]) memcpy(column, column + RF_COORDINATES, 2 * sizeof *column);
    }
    if (t->column[RF_COLUMN_POWER] == RF_NO_COLUMN) t->column[RF_COLUMN_POWER] = t->column[RF_COLUMN_LOSS];
    else t->column[RF_COLUMN_LOSS] = RF_NO_COLUMN;
}

const char *rf_column_name(const rf_link_table *t, int k) {
    static const char *const of_site[] = {"x", "y", "height", "lat", "lon", "height"};
    if (t->of_motion && k == RF_COLUMN_TRANSMITTER) return "object";
    if (t->of_motion && k >= RF_COLUMN_RX && k < RF_COORDINATES) return column_names[k] + strlen("rx_");
    if (t->of_sites && k < RF_COORDINATES)
        return of_site[k % RF_COLUMN_RX + (t->degrees[1] ? RF_COLUMN_RX : 0)];
    return column_names[k < RF_COORDINATES && t->degrees[k / RF_COLUMN_RX] && k % RF_COLUMN_RX < 2
                            ? k + RF_COORDINATES
                        : k == RF_COLUMN_POWER && t->column[RF_COLUMN_LOSS] != RF_NO_COLUMN ? RF_COLUMN_LOSS
                                                                                            : k];
}

static bool find_header(rf_link_table *t, const char *path, const char *needs, rf_error *err) {
    const char *start = t->sheet.at;
    int best = 0, twice;
    rf_error_set(err, "%s: no header row; the first row must name %s", path, needs);
    for (const char *delimiter = ",;\t| "; *delimiter; delimiter++) {
        t->sheet.delimiter = *delimiter;
        t->sheet.at = start;
        t->sheet.next_line = 1;
        while (t->sheet.next_line < HEADER_WITHIN && rf_sheet_next(&t->sheet)) {
            match_header(t, &twice);
            int found = 0, missing = -1;
            for (int k = RF_COLUMNS - 1; k >= 0; k--) {
                found += t->column[k] != RF_NO_COLUMN;
                if (t->needed[k] && t->column[k] == RF_NO_COLUMN) missing = k;
            }
            t->headings = t->sheet.cells.n;
            if (missing < 0)
                return twice < 0 ||
                       rf_fail(err, "%s:%zu: two columns are named %s; remove one", path, t->sheet.line,
                               t->of_sites && twice == RF_COLUMN_RX + 2 ? "height or z"
                                                                        : column_names[twice]);
            if (found <= best) continue;
            best = found;
            rf_error_set(err, "%s:%zu: the header has no column %s; it needs %s", path, t->sheet.line,
                         rf_column_name(t, missing), needs);
        }
    }
    return false;
}

static bool has_places(const rf_link_table *t) {
    return t->column[RF_COLUMN_RX] != RF_NO_COLUMN;
}

/* Above the data, a dash stands for a unit that was not given. */
static bool is_unit(const rf_link_table *t, const char *text) {
    return rf_find_word(UNITS, " ", text) >= 0 || (!t->rows && has_places(t) && !strcmp(text, "-"));
}

/* Not a comment, a row of units, or the header of a table that was joined on. */
static bool is_data(rf_link_table *t) {
    int last = has_places(t) ? RF_COLUMN_RX + 1 : RF_COLUMN_POWER;
    if (*rf_sheet_cell(&t->sheet, 0) == '#' &&
        (!*rf_table_cell(t, last) || (!has_places(t) && !t->column[RF_COLUMN_POWER])))
        return false;
    bool any = false;
    for (int k = 0; k <= RF_COLUMN_POWER; k = k + 1 < RF_COORDINATES ? k + 1
                                              : k < RF_COLUMN_POWER  ? RF_COLUMN_POWER
                                                                     : RF_COLUMNS) {
        rf_tidy_number(rf_table_cell(t, k));
        if (k < RF_COORDINATES || !has_places(t))
            any |= *rf_table_cell(t, k) && !is_unit(t, rf_table_cell(t, k));
    }
    for (size_t i = 0; !has_places(t) && !*rf_table_cell(t, RF_COLUMN_POWER) && i < t->sheet.cells.n; i++)
        any |= *rf_sheet_cell(&t->sheet, i) != 0;
    /* A log's row with no fix is still one of its rows. */
    any |= t->degrees[1] && !t->of_sites && strpbrk(rf_table_cell(t, RF_COLUMN_POWER), "0123456789");
    return any && column_named(t, rf_table_cell(t, last), true) < 0;
}

/* Reads ahead to the first value that settles the decimal mark. */
static bool find_decimal(rf_link_table *t, rf_error *err) {
    const char *start = t->sheet.at;
    size_t first_line = t->sheet.next_line, doubtful_line = 0; /* of the first value such as 1,234 */
    bool points = false;
    while (!t->decimal && rf_sheet_next(&t->sheet))
        for (int k = is_data(t) ? 0 : RF_COLUMNS; k < RF_COLUMN_ANTENNA && !t->decimal; k++) {
            const char *text = k < RF_COORDINATES || k == RF_COLUMN_POWER || k >= RF_COLUMN_RX_TURN
                                   ? rf_table_cell(t, k)
                                   : "";
            t->decimal = rf_proven_mark(text);
            points |= strchr(text, '.') != NULL;
            if (strchr(text, ',') && !doubtful_line) doubtful_line = t->sheet.line;
        }
    if (!t->decimal && doubtful_line && (points || t->sheet.delimiter != ';')) {
        t->sheet.line = doubtful_line;
        return rf_fail(err, "a value such as 1,234 could be decimals or thousands; say which with --decimal "
                            "comma or --decimal point");
    }
    if (!t->decimal) t->decimal = doubtful_line ? ',' : '.';
    t->sheet.at = start;
    t->sheet.next_line = first_line;
    return true;
}

static bool is_last(const rf_link_table *t) {
    return !t->sheet.at[strspn(t->sheet.at, " \t\r\n,;\"")];
}

/* A last row that holds the sums of those above it, or a row that is labelled so and has sums, blanks or no
 * successor. */
static bool is_total(rf_link_table *t) {
    bool labelled = false, sums = t->rows > 1 && has_places(t), blanks = false;
    double value[RF_COORDINATES] = {0}, size = 0;
    rf_error unread;
    for (size_t i = 0; i < t->sheet.cells.n; i++) {
        char plain[32];
        plain_word(rf_sheet_cell(&t->sheet, i), plain);
        labelled |= rf_find_word(TOTALS, " ", plain) >= 0;
    }
    for (int k = 0; k < RF_COORDINATES; k++) {
        if (t->column[k] == RF_NO_COLUMN) continue;
        blanks |= !rf_sheet_number(rf_table_cell(t, k), t->decimal, "", &value[k], &unread);
        sums &= fabs(value[k] - t->sum[k]) <= RF_SAME_POINT * (double)t->rows;
        size += fabs(value[k]);
    }
    if (t->rows &&
        (labelled ? sums || blanks || is_last(t) : sums && !blanks && size > 0 && is_last(t) && t->rows > 2))
        return true;
    for (int k = 0; k < RF_COORDINATES; k++) t->sum[k] += value[k];
    return false;
}

bool rf_read_rows(rf_link_table *t, rf_source_file *source, const char *needs,
                  bool (*read)(const rf_link_table *, void *, rf_error *), void *context, rf_error *err) {
    if (!strncmp(source->bytes.at, "PK\3\4", 4))
        return rf_fail(err, "%s: is a workbook or an archive; save the sheet as CSV", source->path);
    if (!rf_decode_text(&source->bytes, NULL, err)) return rf_fail_in(err, "%s", source->path);
    t->sheet.at = source->bytes.at;
    bool found = find_header(t, source->path, needs, err), ok = found && find_decimal(t, err);
    while (ok && rf_sheet_next(&t->sheet)) {
        if (!is_data(t)) continue;
        for (size_t i = t->headings; i < t->sheet.cells.n; i++)
            if (t->sheet.delimiter == ',' && isdigit((unsigned char)*rf_sheet_cell(&t->sheet, i)))
                ok = rf_fail(err, "this row has more values than the header has columns; quote decimal "
                                  "commas, or save with semicolons");
        if (ok && !t->of_motion && is_total(t)) t->total_line = t->sheet.line;
        else if (ok && (ok = read(t, context, err))) t->rows++;
    }
    if (found && !ok) rf_error_prefix(err, "%s:%zu", source->path, t->sheet.line);
    if (ok && t->total_line)
        rf_warn("%s:%zu: is a row of totals, and was left out", source->path, t->total_line);
    free(t->sheet.text.at);
    free(t->sheet.cells.at);
    return ok;
}

bool rf_place_antenna(const rf_scene *scene, rf_v3 *antenna, rf_error *err) {
    rf_place place = {antenna->x, antenna->y};
    if (!scene->placed)
        return rf_fail(err, "latitude and longitude need a scene from a map, or --origin LAT,LON for one "
                            "whose x = y = 0 is there");
    if (!rf_place_valid(place) || fabs(place.latitude - scene->origin.latitude) > 3 ||
        fabs(remainder(place.longitude - scene->origin.longitude, 360)) * cos(place.latitude * RF_DEGREE) > 3)
        return rf_fail(
            err, "latitude %.6f, longitude %.6f is far from the scene at %.6f, %.6f; are the two swapped?",
            place.latitude, place.longitude, scene->origin.latitude, scene->origin.longitude);
    rf_v2 local = rf_scene_point_at(scene, place);
    *antenna = rf_vec(local.x, local.y, antenna->z);
    return true;
}

bool rf_table_number(const rf_link_table *t, int column, double *value, rf_error *err) {
    char *text = rf_table_cell(t, column), *degree = strstr(text, "\xc2\xb0");
    if (degree && !degree[2]) *degree = 0;
    rf_tidy_number(text);
    return (!*text && !t->needed[column]) ||
           rf_sheet_number(text, t->decimal, rf_column_name(t, column), value, err);
}

bool rf_is_no_value(const char *text) {
    return !*text || rf_find_word(NO_VALUE, "|", text) >= 0;
}

bool rf_row_has_no_fix(const rf_link_table *t) {
    if (!t->degrees[1] || !rf_table_has(t, RF_COLUMN_POWER)) return false;
    const char *latitude = rf_table_cell(t, RF_COLUMN_RX), *longitude = rf_table_cell(t, RF_COLUMN_RX + 1);
    return (rf_is_no_value(latitude) && rf_is_no_value(longitude)) ||
           (!latitude[strspn(latitude, "+-0.,")] && !longitude[strspn(longitude, "+-0.,")]);
}
