#include "import/links_file.h"

#include <ctype.h>

#include "core/text.h"
#include "import/sheet.h"

#define NO_COLUMN SIZE_MAX
#define HEADER_WITHIN 200 /* lines */
#define TOTALS                                                                                               \
    "total totals sum subtotal grandtotal summe gesamt gesamtsumme somme totaal totale suma average mean"
#define UNITS "m [m] (m) dB [dB] (dB) dBm [dBm] (dBm) deg [deg] (deg)"
#define NO_VALUE "- -- ? na n/a #n/a nan null none nil inf -inf"
#define MOST_DECIBELS 400

/* Each antenna has x, y and z; then each has a latitude, a longitude and nothing. */
enum { RX = 3, COORDINATES = 6, POWER = 12, LOSS, GROUP, COLUMNS };
static const char *const column_names[COLUMNS] = {"tx_x",   "tx_y",   "tx_z",      "rx_x",    "rx_y",
                                                  "rx_z",   "tx_lat", "tx_lon",    "",        "rx_lat",
                                                  "rx_lon", "",       "power_dbm", "loss_db", "group"};

typedef struct {
    rf_sheet sheet;
    char decimal;
    bool needed[COLUMNS];
    size_t column[COLUMNS], headings;
    bool degrees[2];
    size_t rows, total_line; /* of data so far; and the line of a row of totals */
    double sum[COORDINATES];
} table;

static char *cell(const table *t, int k) {
    return rf_sheet_cell(&t->sheet, t->column[k]);
}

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
static int column_named(const char *heading, bool bare) {
    static const char *const endings[] = {"x xm", "y ym", "z zm height heightm h",
                                          "lat latitude latdeg latitudedeg",
                                          "lon longitude lng long londeg longitudedeg"};
    static const char *const values[] = {"powerdbm rsrpdbm rsrp rxpowerdbm rssidbm", "lossdb pathlossdb",
                                         "group"};
    char plain[32];
    plain_word(heading, plain);
    for (int k = 0; k < (int)RF_COUNT(values); k++)
        if (rf_find_word(values[k], " ", plain) >= 0) return POWER + k;
    bool named = (plain[0] == 't' || plain[0] == 'r') && plain[1] == 'x';
    for (int k = 0; (named || bare) && k < (int)RF_COUNT(endings); k++)
        if (rf_find_word(endings[k], " ", plain + (named ? 2 : 0)) >= 0)
            return (named && plain[0] == 't' ? 0 : RX) + (k < 3 ? k : k + 3);
    return -1;
}

/* *twice is set to a column that the row names twice. */
static void match_header(table *t, int *twice) {
    bool bare = true;
    for (size_t i = 0; i < t->sheet.cells.n; i++) {
        int k = column_named(rf_sheet_cell(&t->sheet, i), false);
        bare &= k != RX && k != RX + COORDINATES;
    }
    *twice = -1;
    for (int k = 0; k < COLUMNS; k++) t->column[k] = NO_COLUMN;
    for (size_t i = 0; i < t->sheet.cells.n; i++) {
        int k = column_named(rf_sheet_cell(&t->sheet, i), bare);
        if (k >= 0 && t->column[k] != NO_COLUMN && (k < POWER ? t->needed[RX] : t->needed[POWER])) *twice = k;
        if (k >= 0) t->column[k] = i;
    }
    for (size_t end = 0; end < 2; end++) {
        size_t *column = t->column + RX * end;
        t->degrees[end] = column[0] == NO_COLUMN && column[1] == NO_COLUMN &&
                          (column[COORDINATES] != NO_COLUMN || column[COORDINATES + 1] != NO_COLUMN);
        if (t->degrees[end]) memcpy(column, column + COORDINATES, 2 * sizeof *column);
    }
    if (t->column[POWER] == NO_COLUMN) t->column[POWER] = t->column[LOSS];
    else t->column[LOSS] = NO_COLUMN;
}

static const char *name_of(const table *t, int k) {
    return column_names[k < COORDINATES && t->degrees[k / RX] && k % RX < 2 ? k + COORDINATES
                        : k == POWER && t->column[LOSS] != NO_COLUMN        ? LOSS
                                                                            : k];
}

static bool find_header(table *t, const char *path, const char *needs, rf_error *err) {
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
            for (int k = COLUMNS - 1; k >= 0; k--) {
                found += t->column[k] != NO_COLUMN;
                if (t->needed[k] && t->column[k] == NO_COLUMN) missing = k;
            }
            t->headings = t->sheet.cells.n;
            if (missing < 0)
                return twice < 0 || rf_fail(err, "%s:%zu: two columns are named %s; remove one", path,
                                            t->sheet.line, column_names[twice]);
            if (found <= best) continue;
            best = found;
            rf_error_set(err, "%s:%zu: the header has no column %s; it needs %s", path, t->sheet.line,
                         name_of(t, missing), needs);
        }
    }
    return false;
}

static bool has_places(const table *t) {
    return t->column[RX] != NO_COLUMN;
}

/* Above the data, a dash stands for a unit that was not given. */
static bool is_unit(const table *t, const char *text) {
    return rf_find_word(UNITS, " ", text) >= 0 || (!t->rows && has_places(t) && !strcmp(text, "-"));
}

/* Not a comment, a row of units, or the header of a table that was joined on. */
static bool is_data(table *t) {
    int last = has_places(t) ? RX + 1 : POWER;
    if (*rf_sheet_cell(&t->sheet, 0) == '#' && (!*cell(t, last) || (!has_places(t) && !t->column[POWER])))
        return false;
    bool any = false;
    for (int k = 0; k <= POWER; k = k + 1 < COORDINATES ? k + 1 : k < POWER ? POWER : COLUMNS) {
        rf_tidy_number(cell(t, k));
        if (k < COORDINATES || !has_places(t)) any |= *cell(t, k) && !is_unit(t, cell(t, k));
    }
    for (size_t i = 0; !has_places(t) && !*cell(t, POWER) && i < t->sheet.cells.n; i++)
        any |= *rf_sheet_cell(&t->sheet, i) != 0;
    return any && column_named(cell(t, last), true) < 0;
}

/* Reads ahead to the first value that settles the decimal mark. */
static bool find_decimal(table *t, rf_error *err) {
    const char *start = t->sheet.at;
    size_t first_line = t->sheet.next_line, doubtful_line = 0; /* of the first value such as 1,234 */
    bool points = false;
    while (!t->decimal && rf_sheet_next(&t->sheet))
        for (int k = is_data(t) ? 0 : COLUMNS; k <= POWER && !t->decimal; k++) {
            const char *text = k < COORDINATES || k == POWER ? cell(t, k) : "";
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

static bool is_last(const table *t) {
    return !t->sheet.at[strspn(t->sheet.at, " \t\r\n,;\"")];
}

/* A last row that holds the sums of those above it, or a row that is labelled so and has sums, blanks or no
 * successor. */
static bool is_total(table *t) {
    bool labelled = false, sums = t->rows > 1 && has_places(t), blanks = false;
    double value[COORDINATES] = {0}, size = 0;
    rf_error unread;
    for (size_t i = 0; i < t->sheet.cells.n; i++) {
        char plain[32];
        plain_word(rf_sheet_cell(&t->sheet, i), plain);
        labelled |= rf_find_word(TOTALS, " ", plain) >= 0;
    }
    for (int k = 0; k < COORDINATES; k++) {
        if (t->column[k] == NO_COLUMN) continue;
        blanks |= !rf_sheet_number(cell(t, k), t->decimal, "", &value[k], &unread);
        sums &= fabs(value[k] - t->sum[k]) <= RF_SAME_POINT * (double)t->rows;
        size += fabs(value[k]);
    }
    if (t->rows &&
        (labelled ? sums || blanks || is_last(t) : sums && !blanks && size > 0 && is_last(t) && t->rows > 2))
        return true;
    for (int k = 0; k < COORDINATES; k++) t->sum[k] += value[k];
    return false;
}

static bool read_rows(table *t, rf_source *source, const char *needs,
                      bool (*read)(const table *, void *, rf_error *), void *context, rf_error *err) {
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
        if (ok && is_total(t)) t->total_line = t->sheet.line;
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
        return rf_fail(err, "latitude and longitude need a scene from a map, or --origin LAT,LON");
    if (!rf_place_valid(place) || fabs(place.latitude - scene->origin.latitude) > 3 ||
        fabs(remainder(place.longitude - scene->origin.longitude, 360)) * cos(place.latitude * RF_DEGREE) > 3)
        return rf_fail(
            err, "latitude %.6f, longitude %.6f is far from the scene at %.6f, %.6f; are the two swapped?",
            place.latitude, place.longitude, scene->origin.latitude, scene->origin.longitude);
    rf_v2 local = rf_geo_to_local(scene->origin, place);
    *antenna = rf_vec(local.x, local.y, antenna->z);
    return true;
}

typedef struct {
    rf_links *links;
    const rf_scene *scene;
    rf_link_defaults defaults;
} link_reader;

static bool read_link(const table *t, void *context, rf_error *err) {
    const link_reader *r = context;
    if (r->defaults.tx && t->column[0] != NO_COLUMN)
        return rf_fail(err, "the table has its own transmitters; leave out --tx");
    if (r->defaults.height && t->column[RX + 2] != NO_COLUMN)
        return rf_fail(err, "the table has its own heights; leave out --height");
    double v[COORDINATES] = {[RX + 2] = r->defaults.height ? *r->defaults.height : 0};
    for (int k = 0; k < COORDINATES; k++)
        if (t->needed[k] && !rf_sheet_number(cell(t, k), t->decimal, name_of(t, k), &v[k], err)) return false;
    rf_link link = {r->defaults.tx ? *r->defaults.tx : rf_vec(v[0], v[1], v[2]), {v[3], v[4], v[5]}};
    if ((t->degrees[0] && !rf_place_antenna(r->scene, &link.tx, err)) ||
        (t->degrees[1] && !rf_place_antenna(r->scene, &link.rx, err)))
        return false;
    RF_PUSH(*r->links, link);
    return true;
}

bool rf_parse_links(rf_links *links, rf_source *source, char decimal, const rf_scene *scene,
                    rf_link_defaults defaults, rf_error *err) {
    table t = {.decimal = decimal,
               .needed = {!defaults.tx, !defaults.tx, !defaults.tx, true, true, !defaults.height}};
    const char *needs =
        defaults.tx
            ? "rx_x,rx_y or lat,lon, and rx_z or --height"
            : "the columns tx_x,tx_y,tx_z,rx_x,rx_y,rx_z, in metres, or those of the receivers and --tx";
    bool ok = read_rows(&t, source, needs, read_link, &(link_reader){links, scene, defaults}, err);
    if (ok && !links->n) rf_warn("%s: has a header, but no links", source->path);
    return ok;
}

typedef struct {
    rf_measurements *out;
    rf_table groups;
} measurement_reader;

static bool read_measurement(const table *t, void *context, rf_error *err) {
    measurement_reader *r = context;
    rf_measurements *out = r->out;
    const char *group = rf_trim(cell(t, GROUP));
    char *text = cell(t, POWER), *unit = strcasestr(text, "dB");
    if (unit && rf_find_word("dB dBm", " ", unit) >= 0) *unit = 0;
    rf_measurement row = {NAN, rf_table_add(&r->groups, (rf_name[]){rf_name_of(group)})};
    if (row.group == out->group.n) RF_PUSH(out->group, rf_strdup(group));
    if (out->row.n == RF_MAX_MEASUREMENTS || out->group.n > RF_MAX_GROUPS)
        return rf_fail(err, "the table is past the limit of %u rows or %u groups", RF_MAX_MEASUREMENTS,
                       RF_MAX_GROUPS);
    if (*text && rf_find_word(NO_VALUE, " ", text) < 0 &&
        !rf_sheet_number(text, t->decimal, name_of(t, POWER), &row.power, err))
        return false;
    if (fabs(row.power) > MOST_DECIBELS)
        return rf_fail(err, "%s is %g; give decibels, and leave a cell empty where nothing was measured",
                       name_of(t, POWER), row.power);
    out->is_loss = t->column[LOSS] != NO_COLUMN;
    if (out->is_loss) row.power = -row.power;
    RF_PUSH(out->row, row);
    return true;
}

bool rf_parse_measurements(rf_measurements *out, rf_source *source, char decimal, rf_error *err) {
    table t = {.decimal = decimal, .needed[POWER] = true};
    measurement_reader r = {out, {.key_size = sizeof(rf_name)}};
    bool ok = read_rows(&t, source, "one of power_dbm, rsrp_dbm and loss_db", read_measurement, &r, err);
    rf_table_free(&r.groups);
    return ok;
}

void rf_measurements_free(rf_measurements *m) {
    for (size_t i = 0; i < m->group.n; i++) free(m->group.at[i]);
    free((void *)m->group.at);
    free(m->row.at);
}
