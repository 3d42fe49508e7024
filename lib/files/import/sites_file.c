#include "files/import/sites_file.h"

#include "core/file.h"
#include "core/limits.h"
#include "core/text.h"
#include "files/import/link_table.h"
#include "files/import/msi.h"
#include "scene/model/roles.h"

#include <unistd.h>

#define SAME_TILT 1.0    /* degrees: a pattern has whole ones */
#define MOST_POWER 200.0 /* dBm */

typedef struct {
    rf_site_table *table;
    rf_scene *scene;
    const char *path;
    rf_site_reading how;
    rf_site_index *index;
    rf_table patterns; /* by their files */
    size_t turned_isotropic, tilted_otherwise;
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
    r->turned_isotropic += !isnan(azimuth) && !rf_table_has(t, RF_COLUMN_ANTENNA);
    r->blank[RF_COLUMN_AZIMUTH] += isnan(azimuth) && site->pattern >= RF_TR38901;
    site->turn.x = rf_true_north(r->scene, site->at) - (isnan(azimuth) ? 0 : azimuth);
    return (!(fabs(azimuth) > 360) || rf_fail(err, "give an azimuth within 360 degrees")) &&
           read_tilts(r, t, site, err);
}

static bool read_radio(const rf_link_table *t, rf_site *site, rf_error *err) {
    double frequency = NAN;
    if (!rf_table_number(t, RF_COLUMN_POWER, &site->power, err) ||
        !rf_table_number(t, RF_COLUMN_FREQUENCY, &frequency, err))
        return false;
    if (fabs(site->power) > MOST_POWER) return rf_fail(err, "the power is not within %g dBm", MOST_POWER);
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

static bool read_antenna(reader *r, const char *name, rf_site *site, rf_error *err) {
    static const char *const suffixes[] = {"", ".msi", ".MSI", ".pln", ".txt"};
    int built_in = *name ? rf_find_word(RF_PATTERN_WORDS, "|", name) : RF_ISOTROPIC;
    site->pattern = built_in >= 0 ? (rf_pattern)built_in : RF_MEASURED;
    if (built_in >= 0 ||
        (site->cuts = rf_table_add(&r->patterns, (rf_name[]){rf_name_of(name)})) < r->table->cuts.n)
        return true;
    RF_PUSH(r->table->cuts, (rf_cuts){0});
    char *beside = rf_path_beside(r->path, name);
    bool found = false, ok = false;
    for (size_t k = 0; !found && k < RF_COUNT(suffixes); k++) {
        char *path = rf_format("%s%s", beside, suffixes[k]);
        if ((found = !access(path, F_OK))) ok = rf_read_msi(path, &r->table->cuts.at[site->cuts], err);
        free(path);
    }
    free(beside);
    if (ok && r->how.conventions.anticlockwise) rf_cuts_reverse(&r->table->cuts.at[site->cuts]);
    return found ? ok
                 : take_earlier_pattern(r, name, &r->table->cuts.at[site->cuts]) ||
                       rf_fail(err,
                               "the antenna \"%.80s\" is none of " RF_PATTERN_WORDS
                               ", and no MSI file beside the table",
                               name);
}

static bool read_site(const rf_link_table *t, void *context, rf_error *err) {
    reader *r = context;
    uint32_t number = (uint32_t)r->table->site.n;
    rf_site site = {.power = NAN};
    if (number == RF_MAX_SITES) return rf_fail(err, "the table is past the limit of %u sites", RF_MAX_SITES);
    if (!read_position(r, t, &site, err) ||
        !read_antenna(r, rf_trim(rf_table_cell(t, RF_COLUMN_ANTENNA)), &site, err) ||
        !read_direction(r, t, &site, err) || !read_radio(t, &site, err))
        return false;
    r->blank[RF_COLUMN_POWER] += isnan(site.power) != 0;
    r->blank[RF_COLUMN_ANTENNA] += !*rf_trim(rf_table_cell(t, RF_COLUMN_ANTENNA));
    const char *name = rf_trim(rf_table_cell(t, RF_COLUMN_TRANSMITTER));
    site.name = *name ? rf_strdup(name) : rf_format("%u", number);
    if (site.pattern == RF_MEASURED) site.antenna = rf_strdup(rf_trim(rf_table_cell(t, RF_COLUMN_ANTENNA)));
    index_site(r->index, name, false, number);
    index_site(r->index, rf_trim(rf_table_cell(t, RF_COLUMN_CELL)), false, number);
    index_site(r->index, rf_trim(rf_table_cell(t, RF_COLUMN_PCI)), true, number);
    RF_PUSH(r->table->site, site);
    return true;
}

/* Only of a column that other sites have filled. */
static void warn_of_blanks(const reader *r, const rf_link_table *t, int column, const char *what_then) {
    if (rf_table_has(t, column) && r->blank[column] && r->blank[column] < r->table->site.n)
        rf_warn("%s: %zu of its sites have no %s, so they %s", r->path, r->blank[column],
                rf_column_name(t, column), what_then);
}

bool rf_parse_sites(rf_site_table *table, rf_scene *scene, rf_source_file *source, rf_site_reading how,
                    rf_site_index *index, rf_error *err) {
    rf_link_table t = {how.decimal, true, .needed = {[RF_COLUMN_RX] = true, true, true}, .scene = scene};
    table->conventions = how.conventions;
    reader r = {table, scene, source->path, how, index, .patterns.key_size = sizeof(rf_name)};
    bool ok = rf_read_rows(&t, source, "lat and lon or x and y, and height or z", read_site, &r, err) &&
              (table->site.n || rf_fail(err, "%s: has a header, but no sites", source->path));
    size_t tuned = 0;
    RF_EACH(const rf_site, site, table->site) tuned += site->frequency > 0;
    if (ok && tuned && tuned < table->site.n)
        ok = rf_fail(err, "%s: %zu of its sites have no frequency; give each one, or leave the column out",
                     source->path, table->site.n - tuned);
    if (ok && t.unused.n)
        rf_warn("%s: these columns are not used: %s; scenegen(1) lists those that are", source->path,
                t.unused.at);
    if (ok && r.turned_isotropic)
        rf_warn("%s: has azimuths but no antennas, so its sites are isotropic unless a later stage has "
                "--tx-antenna",
                source->path);
    if (ok) {
        warn_of_blanks(&r, &t, RF_COLUMN_POWER, "take the default of --power");
        warn_of_blanks(&r, &t, RF_COLUMN_ANTENNA, "are isotropic");
        warn_of_blanks(&r, &t, RF_COLUMN_AZIMUTH, "face north");
    }
    if (ok && r.tilted_otherwise)
        rf_warn("%s: %zu of its sites ask for another electrical tilt than their pattern's file holds, so "
                "its beam is moved; the maker's file for that tilt is better",
                source->path, r.tilted_otherwise);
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
