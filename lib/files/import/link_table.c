#include "files/import/link_table.h"

#include <ctype.h>

#include "core/limits.h"
#include "core/text.h"

#define HEADER_WITHIN 200 /* lines */
#define TOTALS                                                                                               \
    "total totals sum subtotal grandtotal summe gesamt gesamtsumme somme totaal totale suma average mean"
#define DEGREE_SIGN "\xc2\xb0"
#define LEAST_PLACES 4  /* decimals, which x and y in metres seldom have */
#define NEAR_ORIGIN 0.5 /* degrees */
#define MOST_TIME 1e13  /* a Unix time in milliseconds is less */
#define NO_VALUE                                                                                             \
    "-|--|?|na|n/a|#n/"                                                                                      \
    "a|nan|null|none|nil|inf|-inf|notavailable|unavailable|unknown|nodata|nosignal|noservice|invalid"

static const char *const column_names[RF_COLUMNS] = {"tx_x",
                                                     "tx_y",
                                                     "tx_z",
                                                     "rx_x",
                                                     "rx_y",
                                                     "rx_z",
                                                     "tx_lat",
                                                     "tx_lon",
                                                     "",
                                                     "rx_lat",
                                                     "rx_lon",
                                                     "",
                                                     "power_dbm",
                                                     "loss_db",
                                                     "group",
                                                     "transmitter",
                                                     "cell",
                                                     "pci",
                                                     "rx_yaw",
                                                     "rx_pitch",
                                                     "rx_roll",
                                                     "rx_vx",
                                                     "rx_vy",
                                                     "rx_vz",
                                                     "azimuth",
                                                     "tilt",
                                                     "electrical_tilt",
                                                     "total_tilt",
                                                     "frequency_mhz",
                                                     "time",
                                                     "beamwidth",
                                                     "vertical_beamwidth",
                                                     "load",
                                                     "loss_db",
                                                     "eirp_dbm",
                                                     "gain_dbi",
                                                     "antenna",
                                                     "polarization",
                                                     "active",
                                                     "fixed",
                                                     "audit"};

static rf_heading heading_of(const rf_link_table *t, const char *text, bool bare) {
    return rf_heading_of(t->of_sites    ? RF_TABLE_OF_SITES
                         : t->of_motion ? RF_TABLE_OF_MOTION
                                        : RF_TABLE_OF_LINKS,
                         text, bare);
}

static int column_named(const rf_link_table *t, const char *text, bool bare) {
    return heading_of(t, text, bare).column;
}

/* Takes the header's cell `i` for its column, unless a better one has that. Returns whether it is the second
 * of two that are as good. */
static bool take_heading(rf_link_table *t, size_t i, rf_heading h, int rank[RF_COLUMNS]) {
    const int k = h.column;
    if (rf_table_has(t, k) && h.rank < rank[k]) return false;
    const bool matters = t->of_sites
                             ? k != RF_COLUMN_TRANSMITTER && k != RF_COLUMN_CELL && k != RF_COLUMN_REMARK
                         : k < RF_COLUMN_POWER ? t->needed[RF_COLUMN_RX]
                                               : k <= RF_COLUMN_GROUP && t->needed[RF_COLUMN_POWER];
    const bool is_second = rf_table_has(t, k) && h.rank == rank[k] && matters;
    t->column[k] = i;
    t->sense[k] = h.sense;
    t->unit[k] = h.unit;
    rank[k] = h.rank;
    return is_second;
}

/* *twice is set to a column that the row names twice. With `is_filled`, a heading that has no values under it
 * serves only if no other does. */
static void match_header(rf_link_table *t, const bool *is_filled, int *twice) {
    bool bare = true;
    for (size_t i = 0; i < t->sheet.cells.n; i++) {
        int k = column_named(t, rf_sheet_cell(&t->sheet, i), false);
        bare &= t->of_sites || t->of_motion || (k != RF_COLUMN_RX && k != RF_COLUMN_RX + RF_COORDINATES);
    }
    *twice = -1;
    for (int k = 0; k < RF_COLUMNS; k++) t->column[k] = RF_NO_COLUMN;
    memset((void *)t->unit, 0, sizeof t->unit);
    int rank[RF_COLUMNS] = {0};
    t->unused.n = 0;
    for (int wants_filled = 1; wants_filled >= 0; wants_filled--)
        for (size_t i = 0; i < t->sheet.cells.n; i++) {
            if ((!is_filled || is_filled[i]) != wants_filled) continue;
            char *text = rf_trim(rf_sheet_cell(&t->sheet, i));
            const rf_heading h = heading_of(t, text, bare);
            if (h.column < 0 && *text) rf_list_name(&t->unused, text);
            if (h.column < 0 || (!wants_filled && rf_table_has(t, h.column))) continue;
            if (take_heading(t, i, h, rank)) *twice = h.column;
        }
    for (size_t end = 0; end < 2; end++) {
        size_t *column = t->column + RF_COLUMN_RX * end;
        t->degrees[end] =
            column[0] == RF_NO_COLUMN && column[1] == RF_NO_COLUMN &&
            (column[RF_COORDINATES] != RF_NO_COLUMN || column[RF_COORDINATES + 1] != RF_NO_COLUMN);
        for (size_t k = RF_COLUMN_RX * end; t->degrees[end] && k < RF_COLUMN_RX * end + 2; k++) {
            t->column[k] = t->column[k + RF_COORDINATES];
            t->unit[k] = t->unit[k + RF_COORDINATES];
        }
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

/* Logs have columns for every network, and flags under headings that might name a cell. This reads ahead to
 * see which have values, and matches the header again. It starts at `header`, and was read last. */
static void match_by_values(rf_link_table *t, const char *header, size_t line, int *twice) {
    bool *is_filled = rf_zalloc(t->headings, sizeof *is_filled);
    for (size_t unknown = t->headings; unknown && rf_sheet_next(&t->sheet);)
        for (size_t i = 0; i < t->headings; i++) {
            const char *text = is_filled[i] ? "" : rf_trim(rf_sheet_cell(&t->sheet, i));
            if (rf_is_no_value(text) || rf_find_word("true false yes no", " ", text) >= 0) continue;
            is_filled[i] = true;
            unknown--;
        }
    t->sheet.at = header;
    t->sheet.next_line = line;
    rf_sheet_next(&t->sheet);
    match_header(t, is_filled, twice);
    free(is_filled);
}

static bool find_header(rf_link_table *t, const char *path, const char *needs, rf_error *err) {
    const char *start = t->sheet.at;
    int best = 0, twice;
    rf_error_set(err, "%s: no header row; the first row must name %s", path, needs);
    for (const char *delimiter = ",;\t| "; *delimiter; delimiter++) {
        t->sheet.delimiter = *delimiter;
        t->sheet.at = start;
        t->sheet.next_line = 1;
        for (;;) {
            const char *row = t->sheet.at;
            const size_t line = t->sheet.next_line;
            if (line >= HEADER_WITHIN || !rf_sheet_next(&t->sheet)) break;
            match_header(t, NULL, &twice);
            int found = 0, missing = -1;
            for (int k = RF_COLUMNS - 1; k >= 0; k--) {
                found += t->column[k] != RF_NO_COLUMN;
                if (t->needed[k] && t->column[k] == RF_NO_COLUMN) missing = k;
            }
            t->headings = t->sheet.cells.n;
            if (missing < 0 && !t->of_sites && !t->of_motion) match_by_values(t, row, line, &twice);
            if (missing < 0)
                return twice < 0 ||
                       rf_fail(err, "%s:%zu: two columns are named %s, the second as \"%.40s\"; remove one",
                               path, t->sheet.line,
                               t->of_sites && twice == RF_COLUMN_RX + 2 ? "height or z" : column_names[twice],
                               rf_sheet_cell(&t->sheet, t->column[twice]));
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
    char plain[RF_PLAIN_WORD];
    rf_plain_word(text, plain);
    return rf_unit_named(plain, RF_NO_QUANTITY) || !strcmp(text, DEGREE_SIGN) ||
           (!t->rows && has_places(t) && !strcmp(text, "-"));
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
        char plain[RF_PLAIN_WORD];
        rf_plain_word(rf_sheet_cell(&t->sheet, i), plain);
        labelled |= rf_find_word(TOTALS, " ", plain) >= 0;
    }
    for (int k = 0; k < RF_COORDINATES; k++) {
        if (t->column[k] == RF_NO_COLUMN) continue;
        blanks |=
            !rf_sheet_number(rf_table_cell(t, k), t->decimal, RF_MAX_COORDINATE, "", &value[k], &unread);
        sums &= fabs(value[k] - t->sum[k]) <= RF_SAME_POINT * (double)t->rows;
        size += fabs(value[k]);
    }
    if (t->rows &&
        (labelled ? sums || blanks || is_last(t) : sums && !blanks && size > 0 && is_last(t) && t->rows > 2))
        return true;
    for (int k = 0; k < RF_COORDINATES; k++) t->sum[k] += value[k];
    return false;
}

static void take_for_degrees(rf_link_table *t, size_t end) {
    size_t *column = t->column + RF_COLUMN_RX * end;
    const size_t longitude = column[0];
    column[0] = column[1];
    column[1] = longitude;
    t->degrees[end] = true;
}

/* From a row that is no data, over the first that is. */
static void take_units(rf_link_table *t, const char *path) {
    char plain[RF_PLAIN_WORD];
    bool names_any = false;
    for (size_t i = 0; i < t->sheet.cells.n; i++) names_any |= is_unit(t, rf_sheet_cell(&t->sheet, i));
    if (!names_any || *rf_sheet_cell(&t->sheet, 0) == '#') return;
    for (size_t end = 0; end < 2; end++) {
        rf_plain_word(rf_table_cell(t, (int)(RF_COLUMN_RX * end)), plain);
        if (!t->degrees[end] && rf_unit_named(plain, RF_ANGLE)) take_for_degrees(t, end);
    }
    for (int k = 0; k < RF_COLUMNS; k++) {
        const bool is_in_degrees = k < RF_COORDINATES && k % RF_COLUMN_RX < 2 && t->degrees[k / RF_COLUMN_RX];
        const rf_measured_quantity quantity = is_in_degrees ? RF_ANGLE : rf_quantity_of(k);
        rf_plain_word(rf_table_cell(t, k), plain);
        if (!quantity || !*plain || (k >= RF_COORDINATES && k < RF_COLUMN_POWER)) continue;
        const rf_named_unit *unit = rf_unit_named(plain, quantity);
        if (unit) t->unit[k] = unit;
        else
            rf_warn("%s:%zu: \"%s\" is no known unit of %s, and is passed over", path, t->sheet.line, plain,
                    rf_column_name(t, k));
    }
}

/* GIS and planning tools call longitude X and latitude Y. This goes by the first row of data. */
static void notice_degrees(rf_link_table *t, const char *path) {
    for (size_t end = 0; t->scene && t->scene->placed && end < 2; end++) {
        const double origin[2] = {t->scene->origin.longitude, t->scene->origin.latitude};
        bool are_degrees = !t->degrees[end] && fabs(origin[0]) + fabs(origin[1]) > 4 * NEAR_ORIGIN;
        size_t places = 0;
        for (int k = 0; k < 2; k++) {
            const int column = (int)(RF_COLUMN_RX * end) + k;
            const char *mark = strchr(rf_table_cell(t, column), t->decimal);
            double value = NAN;
            rf_error unread;
            are_degrees &= !t->unit[column] && rf_table_number(t, column, &value, &unread) &&
                           fabs(value - origin[k]) < NEAR_ORIGIN;
            if (mark) places = RF_MAX(places, strlen(mark + 1));
        }
        if (!are_degrees) continue;
        if (places >= LEAST_PLACES) take_for_degrees(t, end);
        rf_warn("%s: x and y are near the scene's longitude and latitude, and are read as %s; call them lon "
                "and lat if they are degrees",
                path, places >= LEAST_PLACES ? "those" : "metres");
    }
}

bool rf_read_rows(rf_link_table *t, rf_source_file *source, const char *needs,
                  bool (*read)(const rf_link_table *, void *, rf_error *), void *context, rf_error *err) {
    if (!strncmp(source->bytes.at, "PK\3\4", 4))
        return rf_fail(err, "%s: is a workbook or an archive; save the sheet as CSV", source->path);
    if (!rf_decode_text(&source->bytes, NULL, err)) return rf_fail_in(err, "%s", source->path);
    t->sheet.at = source->bytes.at;
    const bool found = find_header(t, source->path, needs, err);
    RF_APPEND(t->header.text, t->sheet.text.at, t->sheet.text.n);
    RF_APPEND(t->header.cells, t->sheet.cells.at, t->sheet.cells.n);
    bool ok = found && find_decimal(t, err);
    while (ok && rf_sheet_next(&t->sheet)) {
        if (!is_data(t)) {
            if (!t->rows) take_units(t, source->path);
            continue;
        }
        if (!t->rows) notice_degrees(t, source->path);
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
    free(t->header.text.at);
    free(t->header.cells.at);
    free(t->sheet.text.at);
    free(t->sheet.cells.at);
    return ok;
}

bool rf_is_near_scene(const rf_scene *scene, rf_place place) {
    const double farthest = 3; /* degrees */
    return rf_place_valid(place) && fabs(place.latitude - scene->origin.latitude) <= farthest &&
           fabs(remainder(place.longitude - scene->origin.longitude, 360)) *
                   cos(place.latitude * RF_DEGREE) <=
               farthest;
}

bool rf_table_flag(const rf_link_table *t, int column, bool *value, rf_error *err) {
    const char *text = rf_table_text(t, column);
    const bool is_yes = rf_find_word("1 1.0 yes y true on x ja oui wahr vrai active fixed", " ", text) >= 0;
    if (!*text) return true;
    *value = is_yes;
    return is_yes || rf_find_word("0 0.0 no n false off - nein non falsch faux inactive", " ", text) >= 0 ||
           rf_fail(err, "%s is \"%.40s\"; give yes or no", rf_column_name(t, column), text);
}

bool rf_place_antenna(const rf_scene *scene, rf_v3 *antenna, rf_error *err) {
    rf_place place = {antenna->x, antenna->y};
    if (!scene->placed)
        return rf_fail(err, "latitude and longitude need a scene from a map, or --origin LAT,LON for one "
                            "whose x = y = 0 is there");
    if (!rf_is_near_scene(scene, place))
        return rf_fail(
            err, "latitude %.6f, longitude %.6f is far from the scene at %.6f, %.6f; are the two swapped?",
            place.latitude, place.longitude, scene->origin.latitude, scene->origin.longitude);
    rf_v2 local = rf_scene_point_at(scene, place);
    *antenna = rf_vec(local.x, local.y, antenna->z);
    return true;
}

bool rf_table_number(const rf_link_table *t, int column, double *value, rf_error *err) {
    char *text = rf_table_cell(t, column), *degree = strstr(text, DEGREE_SIGN);
    if (degree && !degree[2]) *degree = 0;
    char *percent = column == RF_COLUMN_LOAD ? strchr(text, '%') : NULL;
    if (percent) *percent = 0;
    rf_tidy_number(text);
    if (!*text && !t->needed[column]) return true;
    const char *name = rf_column_name(t, column);
    const bool is_frequency = column == RF_COLUMN_FREQUENCY;
    const double most = is_frequency               ? RF_MOST_FREQUENCY
                        : column == RF_COLUMN_TIME ? MOST_TIME
                                                   : RF_MAX_COORDINATE;
    if (!rf_sheet_number(text, t->decimal, most, name, value, err)) return false;
    const rf_named_unit *unit =
        is_frequency && !t->unit[column] ? rf_unit_named("mhz", RF_FREQUENCY) : t->unit[column];
    if (column == RF_COLUMN_LOAD && (percent || strchr(rf_sheet_cell(&t->header, t->column[column]), '%')))
        unit = rf_unit_named("percent", RF_SHARE);
    if (unit) *value = rf_in_our_unit(*value, unit);
    return is_frequency || fabs(*value) <= most ||
           rf_fail(err, "%s is \"%.40s\", which is out of range in its unit", name, text);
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

char *rf_table_text(const rf_link_table *t, int column) {
    char *text = rf_trim(rf_table_cell(t, column));
    return text + (text[0] == '\'' && text[1] && strchr("=+-@", text[1]));
}
