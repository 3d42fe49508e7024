#include "interface/live/edits.h"

#include "interface/output/sites_table.h"
#include "scene/model/roles.h"

#define OVER_ROOF 3.0   /* metres, at which a mast stands that is moved onto a higher building */
#define FARTHEST 5000.0 /* metres from the map */

bool rf_take_number(const json_t *object, const char *key, double low, double high, double *value,
                    rf_error *err) {
    const json_t *given = json_object_get(object, key);
    if (!given) return true;
    const double number = json_is_boolean(given)  ? json_is_true(given)
                          : json_is_number(given) ? json_number_value(given)
                                                  : NAN;
    if (!(number >= low && number <= high))
        return rf_fail(err, "%s must be a number from %g to %g", key, low, high);
    *value = number;
    return true;
}

char *rf_antenna_label(const rf_site *site) {
    if (site->pattern == RF_PANEL)
        return rf_format("panel, %.3g dBi, %.3g by %.3g degrees", site->beam.gain, site->beam.width,
                         site->beam.height);
    return rf_strdup(site->pattern == RF_MEASURED && site->antenna && *site->antenna
                         ? site->antenna
                         : rf_pattern_names[site->pattern]);
}

static void offer(rf_antenna_choices *choices, rf_site site) {
    RF_EACH(const rf_site, known, *choices)
        if (rf_has_same_antenna(known, &site)) return;
    RF_PUSH(*choices, site);
}

rf_antenna_choices rf_antennas_on_offer(const rf_workspace *w) {
    const rf_main_lobe usual[] = {{17, 65, 7}, {15, 90, 9}, {20, 33, 7}};
    rf_antenna_choices choices = {0};
    RF_EACH(const rf_site, site, w->version.at->table.site) offer(&choices, *site);
    for (size_t k = 0; k < RF_COUNT(usual); k++)
        offer(&choices, (rf_site){.pattern = RF_PANEL, .beam = usual[k]});
    for (rf_pattern pattern = 0; pattern <= RF_TR38901; pattern++)
        offer(&choices, (rf_site){.pattern = pattern});
    return choices;
}

static bool find_sector(const rf_workspace *w, const json_t *edit, size_t *sector, rf_error *err) {
    double number = -1;
    const bool ok =
        rf_take_number(edit, "sector", 0, (double)rf_present_sectors(w)->table.site.n - 1, &number, err);
    *sector = (size_t)fmax(number, 0);
    return ok && (number >= 0 || rf_fail(err, "name a sector by its number"));
}

/* The power at the transmitter stays, and so a stated EIRP changes. */
static bool change_antenna(const rf_workspace *w, const json_t *edit, rf_site_table *table, rf_site *site,
                           rf_error *err) {
    const rf_antenna_choices choices = rf_antennas_on_offer(w);
    double number = -1;
    const bool ok = rf_take_number(edit, "antenna", 0, (double)choices.n - 1, &number, err);
    if (ok && number >= 0) {
        const rf_site *like = &choices.at[(size_t)number];
        site->eirp -= rf_site_gain(site, table);
        site->pattern = like->pattern;
        site->beam = like->beam;
        site->cuts = like->cuts;
        free(site->antenna);
        site->antenna = like->antenna ? rf_strdup(like->antenna) : NULL;
        site->eirp += rf_site_gain(site, table);
    }
    free(choices.at);
    return ok;
}

/* A table states the powers of all sectors, or of none. */
static void set_power(rf_site_table *table, rf_site *site, double power) {
    RF_EACH(rf_site, other, table->site)
        if (isnan(other->power)) other->power = RF_USUAL_POWER;
    site->eirp += power - site->power;
    site->power = power;
}

bool rf_edit_sector(rf_workspace *w, const json_t *edit, rf_error *err) {
    static const char *const keys = "sector azimuth tilt electrical_tilt power load active fixed antenna";
    const char *key;
    json_t *value;
    json_object_foreach((json_t *)edit, key, value) {
        if (rf_find_word(keys, " ", key) < 0) return rf_fail(err, "an edit has only these keys: %s", keys);
    }
    size_t sector;
    if (!find_sector(w, edit, &sector, err)) return false;
    rf_sectors sectors = rf_sectors_copy(rf_present_sectors(w));
    rf_site *site = &sectors.table.site.at[sector];
    double azimuth = NAN, electrical = NAN, power = NAN, load = NAN, active = !site->is_off,
           fixed = site->is_fixed;
    const bool ok =
        rf_take_number(edit, "azimuth", -360, 720, &azimuth, err) &&
        rf_take_number(edit, "tilt", -RF_MOST_TILT, RF_MOST_TILT, &site->turn.y, err) &&
        rf_take_number(edit, "electrical_tilt", -RF_MOST_TILT / 2, RF_MOST_TILT / 2, &electrical, err) &&
        rf_take_number(edit, "power", -50, 90, &power, err) &&
        rf_take_number(edit, "load", 0, 1, &load, err) &&
        rf_take_number(edit, "active", 0, 1, &active, err) &&
        rf_take_number(edit, "fixed", 0, 1, &fixed, err) &&
        change_antenna(w, edit, &sectors.table, site, err);
    if (!ok) {
        rf_sectors_free(&sectors);
        return false;
    }
    if (!isnan(azimuth)) site->turn.x = rf_true_north(w->job->scene, site->at) - azimuth;
    if (!isnan(electrical)) site->electrical_tilt = electrical - rf_tilt_of_pattern(&sectors.table, site);
    if (!isnan(power)) set_power(&sectors.table, site, power);
    if (!isnan(load)) site->load = load;
    site->has_load |= !isnan(load);
    site->is_off = active == 0;
    site->is_fixed = fixed != 0;
    return rf_workspace_adopt(w, sectors, err);
}

/* An antenna indoors keeps its z. One outdoors keeps its height over the ground, or goes over the roof. */
bool rf_read_move(const rf_workspace *w, const json_t *edit, bool is_copy, rf_mast_move *move,
                  rf_error *err) {
    const rf_grid *g = &w->job->receivers.grid;
    const double centimetres = 100;
    rf_scene *scene = w->job->scene;
    size_t sector;
    rf_v3 to = {NAN, NAN, NAN};
    if (!find_sector(w, edit, &sector, err) ||
        !rf_take_number(edit, "x", g->x - FARTHEST, g->x + g->nx * g->step + FARTHEST, &to.x, err) ||
        !rf_take_number(edit, "y", g->y - FARTHEST, g->y + g->ny * g->step + FARTHEST, &to.y, err) ||
        !rf_take_number(edit, "z", -1e4, 1e5, &to.z, err))
        return false;
    if (isnan(to.x + to.y)) return rf_fail(err, "give the place as x and y");
    if (is_copy && rf_present_sectors(w)->table.site.n > RF_MAX_SITES / 2)
        return rf_fail(err, "there are too many sectors");
    const rf_v3 from = rf_present_sectors(w)->table.site.at[sector].at;
    if (isnan(to.z))
        to.z = rf_scene_is_indoors(scene, from, NULL)
                   ? from.z
                   : fmax(rf_scene_datum(scene, to.x, to.y) + rf_height_over_ground(scene, from),
                          rf_scene_top(scene, to.x, to.y) + OVER_ROOF);
    to = rf_vec(round(to.x * centimetres) / centimetres, round(to.y * centimetres) / centimetres,
                round(to.z * centimetres) / centimetres);
    *move = (rf_mast_move){from, to, is_copy};
    return !rf_is_underground(scene, to) || rf_fail(err, "that place is under the ground");
}

static char *unused_name(const rf_site_table *table) {
    for (size_t number = 1;; number++) {
        char *name = rf_format("new-%zu", number);
        bool is_taken = false;
        RF_EACH(const rf_site, site, table->site) is_taken |= !strcmp(site->name, name);
        if (!is_taken) return name;
        free(name);
    }
}

rf_sectors rf_moved_sectors(const rf_workspace *w, const rf_mast_move *move) {
    const rf_site_table *present = &rf_present_sectors(w)->table;
    rf_sectors sectors = rf_sectors_copy(rf_present_sectors(w));
    for (size_t i = 0; i < present->site.n; i++) {
        if (!rf_same(present->site.at[i].at, move->from)) continue;
        rf_site copy = present->site.at[i];
        copy.at = move->to;
        copy.turn.x += rf_true_north(w->job->scene, move->to) - rf_true_north(w->job->scene, move->from);
        if (!move->is_copy) {
            sectors.table.site.at[i].at = copy.at;
            sectors.table.site.at[i].turn = copy.turn;
            continue;
        }
        copy.name = unused_name(&sectors.table);
        copy.is_fixed = false;
        rf_sites_add(&sectors.table, &copy, present);
        const uint64_t number = sectors.number.at[sectors.number.n - 1] + 1;
        RF_PUSH(sectors.number, number);
        rf_site *added = &sectors.table.site.at[sectors.table.site.n - 1];
        rf_site_forget_identity(added);
        rf_site_record_changes(w->job->scene, &sectors.table, added, &present->site.at[i]);
        free(copy.name);
    }
    return sectors;
}
