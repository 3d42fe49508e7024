#include "files/import/sites_file.h"

#include "core/file.h"
#include "core/limits.h"
#include "core/text.h"
#include "files/import/link_table.h"
#include "files/import/pattern_file.h"
#include "files/import/site_row.h"
#include "physics/radio/antenna.h"
#include "scene/model/roles.h"

#include <unistd.h>

#define SAME_TILT 1.0 /* degrees: a pattern has whole ones */
#define SAME_GAIN 1.0 /* dB */
#define USUAL_BEAMWIDTH 65.0
#define MOST_POWER 200.0 /* dBm */

typedef struct {
    rf_site_table *table;
    rf_scene *scene;
    const char *path;
    rf_site_reading how;
    rf_site_index *index;
    rf_table patterns; /* by their files */
    size_t turned_isotropic, tilted_otherwise, left_out, without_file, other_gain, other_eirp;
    rf_error why_left_out;    /* of the first */
    size_t blank[RF_COLUMNS]; /* cells of each column */
} reader;

static rf_name key_of(const char *text, bool is_pci) {
    rf_name key = rf_name_of(text);
    key.hash[0] += is_pci;
    return key;
}

static void index_site(rf_site_index *index, const char *text, bool is_pci, uint32_t site) {
    if (!*text) return;
    index->keys.key_size = sizeof(rf_name);
    uint32_t entry = rf_table_add(&index->keys, (rf_name[]){key_of(text, is_pci)});
    if (entry == index->site.n) RF_PUSH(index->site, site);
    else if (index->site.at[entry] != site) index->site.at[entry] = RF_SEVERAL_SITES;
}

uint32_t rf_find_site(const rf_site_index *index, const char *name, const char *pci) {
    const rf_name keys[] = {key_of(name, false), key_of(pci, true), key_of(name, true), key_of(pci, false)};
    for (size_t k = 0; k < RF_COUNT(keys) && index->site.n; k++) {
        uint32_t entry = rf_table_find(&index->keys, &keys[k]);
        if (entry != RF_ABSENT) return index->site.at[entry];
    }
    return RF_ABSENT;
}

void rf_site_index_free(rf_site_index *index) {
    rf_table_free(&index->keys);
    free(index->site.at);
}

static bool read_position(const reader *r, const rf_link_table *t, rf_site *site, rf_error *err) {
    double v[3];
    for (int k = 0; k < 3; k++)
        if (!rf_table_number(t, RF_COLUMN_RX + k, &v[k], err)) return false;
    site->at = rf_vec(v[0], v[1], v[2]);
    if (t->degrees[1] && !rf_place_antenna(r->scene, &site->at, err)) return false;
    if (t->sense[RF_COLUMN_RX + 2] == RF_OVER_GROUND)
        site->at.z +=
            (r->how.conventions.on_roofs ? rf_scene_top : rf_scene_datum)(r->scene, site->at.x, site->at.y);
    return true;
}

double rf_true_north(const rf_scene *scene, rf_v3 at) {
    const double step = 1e-4; /* degrees of latitude */
    if (!scene->placed) return 90;
    rf_place place = rf_scene_place_of(scene, (rf_v2){at.x, at.y});
    rf_v2 here = rf_scene_point_at(scene, place),
          north = rf_scene_point_at(scene, (rf_place){place.latitude + step, place.longitude});
    return atan2(north.y - here.y, north.x - here.x) / RF_DEGREE;
}

double rf_site_azimuth(const rf_scene *scene, const rf_site *site) {
    const double steps = 1e6; /* a degree, so that rounding leaves no 360 */
    const double azimuth =
        round(steps * remainder(rf_true_north(scene, site->at) - site->turn.x, 360)) / steps;
    return azimuth < 0 ? azimuth + 360 : azimuth + 0.0;
}

/* Any two of the mechanical, the electrical and the total tilt give the third. A maker's file holds an
 * electrical tilt of its own, which stands unless the table asks for another. */
static bool read_tilts(reader *r, const rf_link_table *t, rf_site *site, rf_error *err) {
    double mechanical = NAN, electrical = NAN, total = NAN;
    if (!rf_table_number(t, RF_COLUMN_TILT, &mechanical, err) ||
        !rf_table_number(t, RF_COLUMN_ELECTRICAL_TILT, &electrical, err) ||
        !rf_table_number(t, RF_COLUMN_TOTAL_TILT, &total, err))
        return false;
    const double own = rf_tilt_of_pattern(r->table, site);
    if (isnan(electrical)) electrical = total - mechanical;
    if (isnan(electrical) || electrical == 0) electrical = own;
    if (site->pattern != RF_MEASURED || fabs(electrical - own) >= SAME_TILT)
        site->electrical_tilt = electrical - own;
    r->tilted_otherwise += site->electrical_tilt != 0 && own != 0;
    site->turn.y = !isnan(mechanical) ? mechanical : !isnan(total) ? total - electrical : 0;
    return (fabs(site->turn.y) <= RF_MOST_TILT && fabs(site->electrical_tilt) <= RF_MOST_TILT) ||
           rf_fail(err, "give a tilt within %g degrees", RF_MOST_TILT);
}

static bool read_direction(reader *r, const rf_link_table *t, rf_site *site, rf_error *err) {
    double azimuth = NAN;
    if (!rf_table_number(t, RF_COLUMN_AZIMUTH, &azimuth, err)) return false;
    r->turned_isotropic +=
        !isnan(azimuth) && !rf_table_has(t, RF_COLUMN_ANTENNA) && site->pattern != RF_PANEL;
    r->blank[RF_COLUMN_AZIMUTH] +=
        isnan(azimuth) && site->pattern >= RF_TR38901 && site->beam.width < RF_ALL_ROUND;
    site->turn.x = rf_true_north(r->scene, site->at) - (isnan(azimuth) ? 0 : azimuth);
    return (!(fabs(azimuth) > 360) || rf_fail(err, "give an azimuth within 360 degrees")) &&
           read_tilts(r, t, site, err);
}

static bool read_power(reader *r, const rf_link_table *t, rf_site *site, rf_error *err) {
    double eirp = NAN;
    if (!rf_table_number(t, RF_COLUMN_POWER, &site->power, err) ||
        !rf_table_number(t, RF_COLUMN_EIRP, &eirp, err) ||
        !rf_table_number(t, RF_COLUMN_FEEDER_LOSS, &site->feeder_loss, err))
        return false;
    site->feeder_loss = fabs(site->feeder_loss); /* some write a loss as a negative gain */
    if (t->sense[RF_COLUMN_EIRP] == RF_OVER_DIPOLE) eirp += RF_DIPOLE_GAIN;
    const double implied = eirp - rf_site_gain(site, r->table) + site->feeder_loss;
    r->other_eirp += fabs(implied - site->power) > SAME_GAIN;
    if ((site->has_eirp = isnan(site->power) && !isnan(eirp))) {
        site->eirp = eirp;
        site->power = implied;
    }
    return !(fmax(fabs(site->power), site->feeder_loss) > MOST_POWER) ||
           rf_fail(err, "the power or the loss is not within %g dB", MOST_POWER);
}

static bool read_use(const rf_link_table *t, rf_site *site, rf_error *err) {
    const double all = 100; /* per cent */
    bool is_active = true;
    site->load = NAN;
    if (!rf_table_number(t, RF_COLUMN_LOAD, &site->load, err) ||
        !rf_table_flag(t, RF_COLUMN_ACTIVE, &is_active, err) ||
        !rf_table_flag(t, RF_COLUMN_FIXED, &site->is_fixed, err))
        return false;
    site->has_load = !isnan(site->load);
    site->is_off = !is_active;
    const char *polarisation = rf_table_text(t, RF_COLUMN_POLARISATION);
    if (!rf_is_no_value(polarisation) && !rf_site_polarise(site, polarisation))
        return rf_fail(err, "polarization is \"%.40s\"; give V, H, VH, cross or a slant in degrees",
                       polarisation);
    return !(site->load < 0 || site->load > all) || rf_fail(err, "give a load from 0 to 1, or in per cent");
}

/* A column with any load over 1 is in per cent. */
static void settle_loads(rf_site_table *table) {
    bool is_in_percent = false;
    RF_EACH(const rf_site, site, table->site) is_in_percent |= site->load > 1;
    RF_EACH(rf_site, site, table->site) site->load /= is_in_percent ? 100 : 1;
}

static bool read_frequency(const rf_link_table *t, rf_site *site, rf_error *err) {
    double frequency = NAN;
    if (!rf_table_number(t, RF_COLUMN_FREQUENCY, &frequency, err)) return false;
    if (isnan(frequency)) return true;
    site->frequency = frequency;
    const double least_in_megahertz = 30e6; /* under which a number of MHz is more likely one of GHz */
    const rf_named_unit *unit = t->unit[RF_COLUMN_FREQUENCY];
    const bool is_in_megahertz = !unit || unit == rf_unit_named("mhz", RF_FREQUENCY);
    return (frequency >= (is_in_megahertz ? least_in_megahertz : RF_LEAST_FREQUENCY) &&
            frequency <= RF_MOST_FREQUENCY) ||
           rf_fail(err, "the frequency is %g MHz; give MHz, or call the column frequency_ghz or frequency_hz",
                   frequency / 1e6);
}

static bool take_earlier_pattern(const reader *r, const char *name, rf_cuts *cuts) {
    const rf_site_table *earlier = r->how.earlier;
    for (size_t i = 0; earlier && i < earlier->site.n; i++) {
        const rf_site *site = &earlier->site.at[i];
        if (!site->antenna || strcmp(site->antenna, name) != 0) continue;
        *cuts = earlier->cuts.at[site->cuts];
        return true;
    }
    return false;
}

char *rf_find_pattern_file(const char *table, const char *name) {
    static const char *const suffixes[] = {"", ".msi", ".MSI", ".pln", ".adf", ".ADF", ".txt"};
    char *beside = rf_path_beside(table, name), *found = NULL;
    for (size_t k = 0; !found && k < RF_COUNT(suffixes); k++) {
        char *path = rf_format("%s%s", beside, suffixes[k]);
        if (access(path, F_OK)) free(path);
        else found = path;
    }
    free(beside);
    return found;
}

/* Sets *found if there is such a file, or an earlier table had it. */
static bool read_pattern(reader *r, const char *name, rf_site *site, bool *found, rf_error *err) {
    const rf_name key = rf_name_of(name);
    site->cuts = rf_table_find(&r->patterns, &key);
    if ((*found = site->cuts != RF_ABSENT)) return true;
    rf_cuts cuts = {0};
    char *path = rf_find_pattern_file(r->path, name);
    *found = path;
    const bool ok = !path || rf_read_pattern(path, r->how.conventions.anticlockwise, &cuts, err);
    free(path);
    *found = *found || take_earlier_pattern(r, name, &cuts);
    site->cuts = *found ? rf_table_add(&r->patterns, &key) : 0;
    if (*found) RF_PUSH(r->table->cuts, cuts);
    return ok;
}

/* What a data sheet leaves out follows from the rest, by ITU-R F.1336: a sector's gain is 31,000 over the
 * product of its widths in degrees, and an omnidirectional antenna's is 107.6 over its one. */
static rf_main_lobe whole_beam(rf_main_lobe beam, bool has_azimuth) {
    const double of_sector = 31000, of_omni = 107.6, usual_height = 10;
    if (!(beam.width > 0)) beam.width = has_azimuth ? USUAL_BEAMWIDTH : RF_ALL_ROUND;
    const double height_times_gain = beam.width < RF_ALL_ROUND ? of_sector / beam.width : of_omni;
    if (!(beam.height > 0))
        beam.height = isnan(beam.gain) ? usual_height
                                       : fmin(RF_ALL_ROUND, height_times_gain / rf_from_decibels(beam.gain));
    if (isnan(beam.gain)) beam.gain = rf_decibels(height_times_gain / beam.height);
    return beam;
}

static bool read_antenna(reader *r, const rf_link_table *t, rf_site *site, rf_error *err) {
    const char *name = rf_table_text(t, RF_COLUMN_ANTENNA);
    rf_main_lobe beam = {.gain = NAN};
    if (!rf_table_number(t, RF_COLUMN_GAIN, &beam.gain, err) ||
        !rf_table_number(t, RF_COLUMN_BEAMWIDTH, &beam.width, err) ||
        !rf_table_number(t, RF_COLUMN_VERTICAL_BEAMWIDTH, &beam.height, err))
        return false;
    const int built_in = rf_find_word(RF_PATTERN_WORDS, "|", name);
    const bool is_named = *name && strcasecmp(name, "panel") != 0;
    bool found = built_in >= 0;
    if (!found && *name && !read_pattern(r, name, site, &found, err)) return false;
    if (found) {
        site->pattern = built_in >= 0 ? (rf_pattern)built_in : RF_MEASURED;
        r->other_gain += fabs(beam.gain - rf_site_gain(site, r->table)) > SAME_GAIN;
        return true;
    }
    if (isnan(beam.gain) && beam.width == 0 && beam.height == 0)
        return !*name ||
               rf_fail(
                   err,
                   "the antenna \"%.80s\" is none of " RF_PATTERN_WORDS
                   ", and no MSI file beside the table; add the file, or the columns gain_dbi and beamwidth",
                   name);
    r->without_file += is_named;
    site->pattern = RF_PANEL;
    site->beam = whole_beam(beam, *rf_table_text(t, RF_COLUMN_AZIMUTH));
    return (beam.width >= 0 && beam.height >= 0 && rf_main_lobe_is_sound(site->beam)) ||
           rf_fail(err, "give a gain within 100 dBi, and beamwidths from 0.1 to 360 degrees");
}

/* A register may cover a country. */
static bool is_too_far(reader *r, const rf_link_table *t) {
    rf_v3 at = {0, 0, 0};
    rf_error why;
    if (!r->scene->placed || !rf_table_number(t, RF_COLUMN_RX, &at.x, &why) ||
        !rf_table_number(t, RF_COLUMN_RX + 1, &at.y, &why))
        return false;
    if (!t->degrees[1] || rf_place_antenna(r->scene, &at, &why)) {
        const rf_site_conventions *c = &r->how.conventions;
        if (!rf_limits_sites(c) || rf_rectangle_holds(c->within, (rf_v2){at.x, at.y})) return false;
        rf_error_set(&why, "no site is near --bbox; check their coordinates, or raise --sites-within");
    }
    rf_error_prefix(&why, "%s:%zu", r->path, t->sheet.line);
    if (!r->left_out++) r->why_left_out = why;
    return true;
}

static bool read_site(const rf_link_table *t, void *context, rf_error *err) {
    reader *r = context;
    uint32_t number = (uint32_t)r->table->site.n;
    rf_site site = {.power = NAN};
    if (is_too_far(r, t)) return true;
    if (number == RF_MAX_SITES) return rf_fail(err, "the table is past the limit of %u sites", RF_MAX_SITES);
    if (!read_position(r, t, &site, err) || !read_antenna(r, t, &site, err) ||
        !read_direction(r, t, &site, err) || !read_power(r, t, &site, err) ||
        !read_frequency(t, &site, err) || !read_use(t, &site, err))
        return false;
    r->blank[RF_COLUMN_POWER] += isnan(site.power) != 0;
    r->blank[RF_COLUMN_ANTENNA] += !*rf_table_text(t, RF_COLUMN_ANTENNA) && site.pattern != RF_PANEL;
    site.row = rf_site_row(t);
    const char *name = rf_table_text(t, RF_COLUMN_TRANSMITTER);
    site.name = *name ? rf_strdup(name) : rf_format("%u", number);
    if (site.pattern == RF_MEASURED) site.antenna = rf_strdup(rf_table_text(t, RF_COLUMN_ANTENNA));
    index_site(r->index, name, false, number);
    index_site(r->index, rf_table_text(t, RF_COLUMN_CELL), false, number);
    index_site(r->index, rf_table_text(t, RF_COLUMN_PCI), true, number);
    RF_PUSH(r->table->site, site);
    return true;
}

/* Only of a column that other sites have filled. */
static void warn_of_blanks(const reader *r, const rf_link_table *t, int column, const char *what_then) {
    if (rf_table_has(t, column) && r->blank[column] && r->blank[column] < r->table->site.n)
        rf_warn("%s: %zu of its sites have no %s, so they %s", r->path, r->blank[column],
                rf_column_name(t, column), what_then);
}

static void warn_of_table(const reader *r, const rf_link_table *t) {
    const struct {
        size_t sites;
        const char *what;
    } counts[] = {
        {r->left_out, "are far from the area, and were left out; --sites-within says how far counts"},
        {r->without_file,
         "name an antenna that has no file beside the table, and get a plain beam of their gain_dbi"},
        {r->other_gain, "have another gain_dbi than their antenna, whose own gain is used"},
        {r->other_eirp, "have an EIRP that their power, loss and antenna do not give; their power is used"},
        {r->tilted_otherwise, "ask for another electrical tilt than their pattern's file holds, so its beam "
                              "is moved; the maker's file for that tilt is better"}};
    if (t->unused.n)
        rf_warn("%s: these columns are not used: %s; scenegen(1) lists those that are", r->path,
                t->unused.at);
    if (r->turned_isotropic)
        rf_warn("%s: has azimuths but no antennas, so its sites are isotropic unless a later stage has "
                "--tx-antenna",
                r->path);
    warn_of_blanks(r, t, RF_COLUMN_POWER, "take the default of --power");
    warn_of_blanks(r, t, RF_COLUMN_ANTENNA, "are isotropic");
    warn_of_blanks(r, t, RF_COLUMN_AZIMUTH, "face north");
    for (size_t i = 0; i < RF_COUNT(counts); i++)
        if (counts[i].sites) rf_warn("%s: %zu of its sites %s", r->path, counts[i].sites, counts[i].what);
}

bool rf_parse_sites(rf_site_table *table, rf_scene *scene, rf_source_file *source, rf_site_reading how,
                    rf_site_index *index, rf_error *err) {
    rf_link_table t = {how.decimal, true, .needed = {[RF_COLUMN_RX] = true, true, true}, .scene = scene};
    table->conventions = how.conventions;
    reader r = {table, scene, source->path, how, index, .patterns.key_size = sizeof(rf_name)};
    bool ok = rf_read_rows(&t, source, "lat and lon or x and y, and height or z", read_site, &r, err) &&
              (table->site.n || (r.left_out ? rf_fail(err, "%s", r.why_left_out.text)
                                            : rf_fail(err, "%s: has a header, but no sites", source->path)));
    settle_loads(table);
    size_t tuned = 0;
    RF_EACH(const rf_site, site, table->site) tuned += site->frequency > 0;
    if (ok && tuned && tuned < table->site.n)
        ok = rf_fail(err, "%s: %zu of its sites have no frequency; give each one, or leave the column out",
                     source->path, table->site.n - tuned);
    if (ok) warn_of_table(&r, &t);
    rf_table_free(&r.patterns);
    free(t.unused.at);
    return ok;
}

bool rf_read_sites(rf_site_table *table, rf_scene *scene, const char *path, rf_site_reading how,
                   rf_site_index *index, rf_error *err) {
    rf_source_file source = {.path = path};
    rf_site_index unused = {0};
    bool ok = rf_read_file(path, &source.bytes, err) &&
              rf_parse_sites(table, scene, &source, how, index ? index : &unused, err);
    rf_site_index_free(&unused);
    free(source.bytes.at);
    return ok;
}
