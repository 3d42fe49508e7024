#include "scene/model/site.h"

#include "core/text.h"

const char *const rf_pattern_names[RF_PATTERNS] = {"iso",      "dipole", "hw-dipole", "tr38901",
                                                   "measured", "table",  "panel"};

bool rf_parse_polarisation(const char *text, rf_polarisation *polarisation) {
    static const struct {
        const char *words;
        rf_polarisation is;
    } named[] = {{"V|vertical|V-pol", {1, {{1, 0}}}},
                 {"H|horizontal|H-pol", {1, {{0, 1}}}},
                 {"VH|HV|V/H|H/V|V+H", {2, {{1, 0}, {0, 1}}}},
                 {"cross|X|X-pol|XPol|dual|+/-45|+-45|+45/-45|\302\26145|\302\26145\302\260",
                  {2, {{M_SQRT1_2, -M_SQRT1_2}, {M_SQRT1_2, M_SQRT1_2}}}}};
    for (size_t i = 0; i < RF_COUNT(named); i++) {
        *polarisation = named[i].is;
        if (rf_find_word(named[i].words, "|", text) >= 0) return true;
    }
    double degrees = 0;
    const bool is_slant = rf_parse_number(text, &degrees);
    *polarisation = (rf_polarisation){1, {{cos(degrees * RF_DEGREE), sin(degrees * RF_DEGREE)}}};
    return is_slant;
}

bool rf_site_polarise(rf_site *site, const char *text) {
    if (strlen(text) >= sizeof site->polarisation || !rf_parse_polarisation(text, &(rf_polarisation){0}))
        return false;
    memcpy(site->polarisation, text, strlen(text) + 1);
    return true;
}

static int by_angle(const void *a, const void *b) {
    return RF_COMPARE(((const rf_v2 *)a)->x, ((const rf_v2 *)b)->x);
}

void rf_resample_cut(rf_cut_rows *rows, double cut[RF_CUT_ANGLES]) {
    rf_sort(rows->at, rows->n, sizeof *rows->at, by_angle);
    for (size_t degree = 0, next = 0; rows->n && degree < RF_CUT_ANGLES; degree++) {
        while (next < rows->n && rows->at[next].x <= (double)degree) next++;
        rf_v2 before = rows->at[(next + rows->n - 1) % rows->n], after = rows->at[next % rows->n];
        before.x -= next ? 0 : RF_CUT_ANGLES;
        after.x += next < rows->n ? 0 : RF_CUT_ANGLES;
        cut[degree] = before.y + (after.y - before.y) * ((double)degree - before.x) / (after.x - before.x);
    }
}

/* Of equal angles, the one that is nearest to zero. */
static int angle_of_least(const double *cut, int reach) {
    int best = 0;
    for (int size = 1; size <= reach; size++)
        for (int angle = size; angle >= -size; angle -= 2 * size)
            if (cut[(angle + RF_CUT_ANGLES) % RF_CUT_ANGLES] < cut[(best + RF_CUT_ANGLES) % RF_CUT_ANGLES])
                best = angle;
    return best;
}

void rf_cuts_find_peak(rf_cuts *cuts) {
    cuts->azimuth = angle_of_least(cuts->horizontal, RF_CUT_ANGLES / 2);
    cuts->tilt = angle_of_least(cuts->vertical, RF_CUT_ANGLES / 4);
}

void rf_cuts_reverse(rf_cuts *cuts) {
    for (int angle = 1; angle < RF_CUT_ANGLES / 2; angle++) {
        double held = cuts->horizontal[angle];
        cuts->horizontal[angle] = cuts->horizontal[RF_CUT_ANGLES - angle];
        cuts->horizontal[RF_CUT_ANGLES - angle] = held;
    }
    rf_cuts_find_peak(cuts);
}

static uint32_t place_of_pattern(rf_site_table *table, const rf_cuts *cuts) {
    uint32_t place = 0;
    while (place < table->cuts.n && memcmp(&table->cuts.at[place], cuts, sizeof *cuts) != 0) place++;
    if (place == table->cuts.n) RF_PUSH(table->cuts, *cuts);
    return place;
}

void rf_sites_add(rf_site_table *table, const rf_site *site, const rf_site_table *from) {
    rf_site copy = *site;
    copy.name = rf_strdup(site->name);
    if (site->antenna) copy.antenna = rf_strdup(site->antenna);
    if (site->row) copy.row = rf_strdup(site->row);
    if (site->pattern == RF_MEASURED) copy.cuts = place_of_pattern(table, &from->cuts.at[site->cuts]);
    RF_PUSH(table->site, copy);
}

rf_site_table rf_sites_copy(const rf_site_table *table) {
    rf_site_table copy = {.conventions = table->conventions};
    RF_APPEND(copy.cuts, table->cuts.at, table->cuts.n);
    RF_EACH(const rf_site, site, table->site) {
        rf_sites_add(&copy, site, table);
        copy.site.at[copy.site.n - 1].cuts = site->cuts;
    }
    return copy;
}

void rf_sites_free(rf_site_table *table) {
    RF_EACH(rf_site, site, table->site) {
        free(site->name);
        free(site->antenna);
        free(site->row);
    }
    free(table->site.at);
    free(table->cuts.at);
    *table = (rf_site_table){0};
}

bool rf_cuts_are_sound(const rf_cuts *cuts) {
    bool sound = fabs(cuts->azimuth) <= RF_CUT_ANGLES && fabs(cuts->tilt) <= RF_CUT_ANGLES / 2.0;
    for (int k = 0; k < RF_CUT_ANGLES; k++)
        sound &= fabs(cuts->gain) + fabs(cuts->horizontal[k]) + fabs(cuts->vertical[k]) <= RF_MOST_DECIBELS;
    return sound;
}
