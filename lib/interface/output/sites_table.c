#include "interface/output/sites_table.h"

#include "core/file.h"
#include "core/text.h"
#include "files/import/headings.h"
#include "files/import/sites_file.h"
#include "interface/output/pattern_files.h"
#include "physics/radio/antenna.h"
#include "scene/model/roles.h"

#define DECIMALS 4
#define DEGREE_DECIMALS 9
#define LATITUDE (RF_COLUMN_RX + RF_COORDINATES)

typedef struct {
    char *heading, *text;
} cell;

typedef RF_VEC(cell) row;

static row row_of(const rf_site *site) {
    row r = {0};
    for (const char *at = site->row, *middle, *end;
         at && (middle = strchr(at, RF_CELL_END)) && (end = strchr(middle + 1, RF_CELL_END)); at = end + 1)
        RF_PUSH(r, (cell){rf_strndup(at, (size_t)(middle - at)),
                          rf_strndup(middle + 1, (size_t)(end - middle - 1))});
    return r;
}

static void free_row(row *r) {
    RF_EACH(cell, c, *r) {
        free(c->heading);
        free(c->text);
    }
    free(r->at);
}

/* It frees the row. */
static void store(row *r, rf_site *site) {
    rf_bytes text = {0};
    RF_EACH(const cell, c, *r)
        rf_bytes_printf(&text, "%s%c%s%c", c->heading, RF_CELL_END, c->text, RF_CELL_END);
    free(site->row);
    site->row = text.at;
    free_row(r);
}

static rf_heading heading_of(const cell *c) {
    return rf_heading_of(RF_TABLE_OF_SITES, c->heading, true);
}

/* The cell that a reader takes for a column, or NULL. */
static cell *cell_for(const row *r, int column) {
    cell *best = NULL;
    RF_EACH(cell, c, *r)
        if (heading_of(c).column == column && (!best || heading_of(c).rank > heading_of(best).rank)) best = c;
    return best;
}

static cell *cell_called(row *r, const char *heading) {
    RF_EACH(cell, c, *r)
        if (!strcmp(c->heading, heading)) return c;
    RF_PUSH(*r, (cell){rf_strdup(heading), rf_strdup("")});
    return &r->at[r->n - 1];
}

static cell *cell_like(row *r, const char *heading) {
    cell *c = cell_for(r, rf_heading_of(RF_TABLE_OF_SITES, heading, true).column);
    return c ? c : cell_called(r, heading);
}

static void write_text(cell *c, const char *text) {
    free(c->text);
    c->text = rf_strdup(text);
    for (char *at = c->text; (at = strchr(at, RF_CELL_END));) *at = ' ';
}

static void write_number(cell *c, double value, int decimals) {
    rf_bytes text = {0};
    if (isfinite(value)) rf_put_fixed(&text, value, decimals);
    while (decimals && text.n && text.at[text.n - 1] == '0') text.n--;
    if (text.n && text.at[text.n - 1] == '.') text.n--;
    RF_PUSH(text, 0);
    write_text(c, text.at);
    free(text.at);
}

/* In the user's own column and unit, if the row has one that means what `heading` does. */
static void set(row *r, const char *heading, double value) {
    cell *c = cell_like(r, heading);
    const rf_heading h = heading_of(c);
    if (h.sense == RF_OVER_DIPOLE) value -= RF_DIPOLE_GAIN;
    if (h.column == RF_COLUMN_LOAD && strchr(c->heading, '%')) value *= 100;
    const rf_named_unit *unit =
        h.unit || h.column != RF_COLUMN_FREQUENCY ? h.unit : rf_unit_named("mhz", RF_FREQUENCY);
    const bool is_place = h.column == LATITUDE || h.column == LATITUDE + 1;
    write_number(c, unit ? rf_from_our_unit(value, unit) : value,
                 is_place || unit ? DEGREE_DECIMALS : DECIMALS);
}

static void record_place(row *r, rf_scene *scene, const rf_site_table *table, rf_v3 at) {
    const bool is_in_degrees = scene->placed && cell_for(r, LATITUDE) && !cell_for(r, RF_COLUMN_RX);
    const rf_place place =
        is_in_degrees ? rf_scene_place_of(scene, (rf_v2){at.x, at.y}) : (rf_place){at.x, at.y};
    set(r, is_in_degrees ? "lat" : "x", place.latitude);
    set(r, is_in_degrees ? "lon" : "y", place.longitude);
    const bool is_over_ground = heading_of(cell_like(r, "z")).sense == RF_OVER_GROUND;
    set(r, "z",
        at.z - (is_over_ground
                    ? (table->conventions.on_roofs ? rf_scene_top : rf_scene_datum)(scene, at.x, at.y)
                    : 0));
}

static void record_tilts(row *r, const rf_site_table *table, const rf_site *site, const rf_site *before) {
    const double own = rf_tilt_of_pattern(table, site),
                 next_to_none = 1e-3; /* since 0 means the pattern's own */
    const double electrical = own + site->electrical_tilt;
    const bool has_total = cell_for(r, RF_COLUMN_TOTAL_TILT);
    if (has_total) set(r, "total_tilt", site->turn.y + electrical);
    if (has_total || site->turn.y != before->turn.y) set(r, "tilt", site->turn.y);
    if (has_total || site->electrical_tilt != before->electrical_tilt || site->pattern != before->pattern)
        set(r, "electrical_tilt", electrical == 0 && own != 0 ? next_to_none : electrical);
}

static void record_antenna(row *r, const rf_site *site) {
    const bool is_panel = site->pattern == RF_PANEL;
    write_text(cell_like(r, "antenna"), site->pattern == RF_MEASURED && site->antenna
                                            ? site->antenna
                                            : rf_pattern_names[site->pattern]);
    if (!is_panel && !cell_for(r, RF_COLUMN_GAIN)) return;
    set(r, "gain_dbi", is_panel ? site->beam.gain : NAN);
    set(r, "beamwidth", is_panel ? site->beam.width : NAN);
    set(r, "vertical_beamwidth", is_panel ? site->beam.height : NAN);
}

void rf_site_record_changes(rf_scene *scene, const rf_site_table *table, rf_site *site,
                            const rf_site *before) {
    const rf_site nothing = {.name = "", .at = {NAN, NAN, NAN}, .turn = {NAN, NAN, 0}, .power = NAN};
    row r = row_of(site);
    if (!r.n) before = &nothing;
    if (strcmp(site->name, before->name) != 0) write_text(cell_like(&r, "name"), site->name);
    if (!rf_same(site->at, before->at)) record_place(&r, scene, table, site->at);
    if (site->turn.x != before->turn.x && (before != &nothing || site->pattern))
        set(&r, "azimuth", rf_site_azimuth(scene, site));
    const bool has_other_antenna = !rf_has_same_antenna(site, before);
    if (site->turn.y != before->turn.y || site->electrical_tilt != before->electrical_tilt ||
        has_other_antenna)
        record_tilts(&r, table, site, before);
    if (has_other_antenna) record_antenna(&r, site);
    if (!isnan(site->power) && (site->power != before->power || has_other_antenna)) {
        if (!site->has_eirp) set(&r, "power_dbm", site->power);
        if (site->has_eirp || cell_for(&r, RF_COLUMN_EIRP))
            set(&r, "eirp_dbm",
                site->has_eirp ? site->eirp : site->power - site->feeder_loss + rf_site_gain(site, table));
    }
    if (site->frequency != before->frequency) set(&r, "frequency_mhz", site->frequency);
    if (site->has_load && (!before->has_load || site->load != before->load)) set(&r, "load", site->load);
    if (site->is_off != before->is_off) write_text(cell_like(&r, "active"), site->is_off ? "no" : "yes");
    if (site->is_fixed != before->is_fixed) write_text(cell_like(&r, "fixed"), site->is_fixed ? "yes" : "no");
    store(&r, site);
}

void rf_site_forget_identity(rf_site *site) {
    row r = row_of(site);
    RF_EACH(cell, c, r) {
        const int column = heading_of(c).column;
        if (column < 0 || column == RF_COLUMN_CELL || column == RF_COLUMN_PCI || column == RF_COLUMN_REMARK)
            write_text(c, "");
    }
    store(&r, site);
}

void rf_site_set_number(rf_site *site, const char *heading, double value, int decimals) {
    row r = row_of(site);
    write_number(cell_called(&r, heading), value, decimals);
    store(&r, site);
}

void rf_site_set_text(rf_site *site, const char *heading, const char *text) {
    row r = row_of(site);
    write_text(cell_called(&r, heading), text);
    store(&r, site);
}

/* A heading may come twice. This finds the cell that is the same one of its kind as `like` is in its row. */
static const cell *twin_in(const row *r, const row *other, const cell *like) {
    size_t earlier = 0;
    for (const cell *c = other->at; c != like; c++) earlier += !strcmp(c->heading, like->heading);
    RF_EACH(const cell, c, *r)
        if (!strcmp(c->heading, like->heading) && !earlier--) return c;
    return NULL;
}

/* Whether two rows call some column by different names, as those of joined streams may. */
static bool clash(const row *a, const row *b) {
    RF_EACH(const cell, c, *b) {
        if (twin_in(a, b, c)) continue;
        const int column = heading_of(c).column;
        if (column >= 0 && (column < RF_COLUMN_POWER || cell_for(a, column))) return true;
    }
    return false;
}

/* With our own headings for all that we read, and the user's for the rest. */
static row plain_row(rf_scene *scene, const rf_site_table *table, const rf_site *site) {
    rf_site copy = *site;
    copy.row = NULL;
    rf_site_record_changes(scene, table, &copy, site);
    row r = row_of(&copy), own = row_of(site);
    if (site->feeder_loss != 0) set(&r, "loss_db", site->feeder_loss);
    if (*site->polarisation) write_text(cell_like(&r, "polarization"), site->polarisation);
    RF_EACH(const cell, c, own) {
        const int column = heading_of(c).column;
        if (column < 0 || column == RF_COLUMN_CELL || column == RF_COLUMN_PCI || column == RF_COLUMN_REMARK)
            write_text(cell_called(&r, c->heading), c->text);
    }
    free(copy.row);
    free_row(&own);
    return r;
}

static void put_cell(rf_bytes *out, const char *text, bool is_first) {
    if (!is_first) RF_PUSH(*out, ',');
    if (rf_parse_number(text, &(double){0})) RF_APPEND(*out, text, strlen(text));
    else rf_put_csv_text(out, text);
}

void rf_put_sites(rf_scene *scene, const rf_site_table *table, rf_bytes *out) {
    const size_t count = table->site.n;
    row *rows = rf_alloc(count, sizeof *rows), header = {0};
    bool is_mixed = false;
    for (size_t i = 0; i < count; i++) {
        rows[i] = row_of(&table->site.at[i]);
        is_mixed |= !rows[i].n || clash(&rows[0], &rows[i]);
    }
    for (size_t i = 0; i < count; i++) {
        if (is_mixed) free_row(&rows[i]);
        if (is_mixed) rows[i] = plain_row(scene, table, &table->site.at[i]);
        RF_EACH(const cell, c, rows[i])
            if (!twin_in(&header, &rows[i], c)) RF_PUSH(header, (cell){rf_strdup(c->heading), NULL});
    }
    RF_EACH(const cell, c, header) put_cell(out, c->heading, c == header.at);
    RF_PUSH(*out, '\n');
    for (size_t i = 0; i < count; i++) {
        RF_EACH(const cell, c, header) {
            const cell *own = twin_in(&rows[i], &header, c);
            put_cell(out, own ? own->text : "", c == header.at);
        }
        RF_PUSH(*out, '\n');
        free_row(&rows[i]);
    }
    free(rows);
    free_row(&header);
}

bool rf_write_sites(rf_scene *scene, const rf_site_table *table, const char *path, rf_error *err) {
    rf_bytes text = {0};
    rf_put_sites(scene, table, &text);
    const bool ok = rf_write_file(path, text.at, text.n, err);
    if (ok) rf_write_patterns_beside(table, path);
    free(text.at);
    return ok;
}
