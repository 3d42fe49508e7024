#include "scene/model/material.h"

#include "core/text.h"

#include <ctype.h>
#include <fnmatch.h>
#include <math.h>
#include <stdio.h>
#include <strings.h>

/* ITU-R P.2040, table 3: permittivity a f^b and conductivity c f^d, for f in GHz from low to high. Where
 * ranges overlap, the first row counts. */
static const struct {
    const char *name;
    double low, high, a, b, c, d;
} table[] = {
    {"vacuum", 0.001, 100, 1, 0, 0, 0},
    {"concrete", 1, 100, 5.24, 0, 0.0462, 0.7822},
    {"concrete", 110, 330, 5.17, 0, 0.0145, 1.09},
    {"brick", 1, 40, 3.91, 0, 0.0238, 0.16},
    {"brick", 110, 330, 4.15, 0, 0.0006, 1.5712},
    {"plasterboard", 1, 100, 2.73, 0, 0.0085, 0.9395},
    {"plasterboard", 110, 330, 2.56, 0, 0.0001, 1.7799},
    {"plasterboard", 100, 400, 2.65, 0, 0.0002, 1.598},
    {"wood", 0.001, 100, 1.99, 0, 0.0047, 1.0718},
    {"wood", 110, 330, 1.82, 0, 0.004, 1.0761},
    {"wood", 100, 400, 2.1183, 0, 0.0055, 1.1113},
    {"glass", 0.1, 100, 6.31, 0, 0.0036, 1.3394},
    {"glass", 220, 450, 5.79, 0, 0.0004, 1.658},
    {"glass", 100, 400, 6.5767, 0, 0.0012, 1.4697},
    {"clear_acrylic", 110, 330, 2.58, 0, 0.0001, 1.6524},
    {"ceiling_board", 1, 100, 1.48, 0, 0.0011, 1.075},
    {"ceiling_board", 220, 450, 1.52, 0, 0.0029, 1.029},
    {"ceiling_board", 100, 400, 1.2567, 0, 0.00013, 1.454},
    {"chipboard", 1, 100, 2.58, 0, 0.0217, 0.78},
    {"chipboard", 100, 200, 2.16, 0, 0.0023, 1.359},
    {"plywood", 1, 40, 2.71, 0, 0.33, 0},
    {"plywood", 110, 330, 1.94, 0, 0.0067, 0.9982},
    {"plywood", 100, 400, 2.17, 0, 0.0063, 1.045},
    {"marble", 1, 60, 7.074, 0, 0.0055, 0.9262},
    {"marble", 110, 330, 7.94, 0, 0.0001, 1.733},
    {"marble", 100, 400, 8.62, 0, 0.0027, 1.15},
    {"floorboard", 50, 100, 3.66, 0, 0.0044, 1.3515},
    {"floorboard", 220, 300, 5.27, 0, 2.22e-17, 7.3413},
    {"floorboard", 300, 400, 5.27, 0, 0.0003, 2.0298},
    {"floorboard", 400, 450, 5.27, 0, 49.8726, 0},
    {"floorboard", 100, 400, 3.1575, 0, 0.001675, 1.32775},
    {"vinyl_tile", 1, 40, 3.62, 0, 0.0051, 0.8422},
    {"carpet_tile", 1, 40, 2.08, 0, 0.0009, 0.82},
    {"asphalt_concrete", 1, 40, 4.83, 0, 0.0108, 1.3969},
    {"metal", 1, 100, 1, 0, 1e7, 0},
    {"very_dry_ground", 1, 10, 3, 0, 0.00015, 2.52},
    {"medium_dry_ground", 1, 10, 15, -0.1, 0.035, 1.63},
    {"wet_ground", 1, 10, 30, -0.4, 0.15, 1.3},
};

static const char *skip_prefix(const char *name, const char *prefix) {
    return !strncasecmp(name, prefix, 3) && name[3] && strchr("-_ ", name[3]) ? name + 4 : name;
}

const char *rf_itu_name(const char *spelling) {
    char plain[64];
    snprintf(plain, sizeof plain, "%s",
             skip_prefix(skip_prefix(spelling + strspn(spelling, " "), "mat"), "itu"));
    char *name = rf_trim(plain), *copy_number = strchr(name, '.');
    if (copy_number && !copy_number[strspn(copy_number, ".0123456789")]) *copy_number = 0;
    for (char *c = name; *c; c++) *c = (char)(*c == '-' || *c == ' ' ? '_' : tolower((unsigned char)*c));
    for (size_t i = 0; i < RF_COUNT(table); i++)
        if (!strcmp(name, table[i].name)) return table[i].name;
    return NULL;
}

bool rf_material_at(const rf_material *material, double hertz, double *permittivity, double *conductivity) {
    double ghz = hertz / 1e9, nearest = INFINITY;
    *permittivity = material->permittivity;
    *conductivity = material->conductivity;
    for (size_t i = 0; i < RF_COUNT(table); i++) {
        double outside = fmax(1, fmax(table[i].low / ghz, ghz / table[i].high));
        if (strcmp(material->model, table[i].name) != 0 || outside >= nearest) continue;
        nearest = outside;
        *permittivity = table[i].a * pow(ghz, table[i].b);
        *conductivity = table[i].c * pow(ghz, table[i].d);
    }
    return nearest == 1 || isinf(nearest);
}

const char *const rf_scattering_pattern_names[RF_SCATTERING_PATTERNS] = {"lambertian", "directive",
                                                                         "backscattering"};

static bool is_share(double value) {
    return value >= 0 && value <= 1;
}

static bool is_exponent(double value) {
    return value >= 0 && value <= RF_MAX_LOBE_EXPONENT && value == floor(value);
}

static bool is_sound(const rf_roughness *r) {
    return is_share(r->coefficient) && is_share(r->xpd) && is_share(r->lambda) && is_exponent(r->alpha_r) &&
           is_exponent(r->alpha_i) && r->pattern < RF_SCATTERING_PATTERNS;
}

bool rf_roughness_set(rf_roughness *r, const char *name, const char *value, bool *bad) {
    const struct {
        const char *name, *brief;
        double *target;
    } properties[] = {{"scattering_coefficient", "scattering", &r->coefficient},
                      {"xpd_coefficient", "xpd", &r->xpd},
                      {"alpha_r", "alpha", &r->alpha_r},
                      {"alpha_i", "alpha_i", &r->alpha_i},
                      {"lambda_", "lambda", &r->lambda},
                      {"scattering_pattern", "pattern", NULL}};
    for (size_t i = 0; i < RF_COUNT(properties); i++) {
        if (strcasecmp(name, properties[i].name) != 0 && strcasecmp(name, properties[i].brief) != 0) continue;
        r->stated |= properties[i].target == &r->coefficient;
        if (properties[i].target) *bad |= !rf_parse_number(value, properties[i].target);
        else
            for (r->pattern = 0; r->pattern < RF_SCATTERING_PATTERNS &&
                                 strcasecmp(value, rf_scattering_pattern_names[r->pattern]) != 0;)
                r->pattern++;
        *bad |= !is_sound(r);
        return true;
    }
    return false;
}

bool rf_material_check(const rf_material *material, rf_error *err) {
    if (!is_sound(&material->roughness))
        return rf_fail(err,
                       "material \"%s\" needs scattering, xpd and lambda from 0 to 1, whole alphas to %d, "
                       "and a pattern that is lambertian, directive or backscattering",
                       material->name, RF_MAX_LOBE_EXPONENT);
    const char *itu = rf_itu_name(material->model);
    bool custom = !strcmp(material->model, "custom");
    if (!custom && (!itu || strcmp(itu, material->model) != 0))
        return rf_fail(err, "material \"%s\" has the unknown model \"%s\"; see scenegen(1) for the list",
                       material->name, material->model);
    if (!(material->thickness > 0) ||
        (custom && !(material->permittivity >= 1 && material->conductivity >= 0)))
        return rf_fail(err,
                       "material \"%s\" needs a permittivity of 1 or more, a conductivity of 0 or more and a "
                       "thickness above 0",
                       material->name);
    return true;
}

static bool parse_model(const char *value, rf_material *to, rf_error *err) {
    double numbers[3];
    int count = rf_parse_numbers(value, numbers, 3);
    if (count >= 2) {
        snprintf(to->model, sizeof to->model, "custom");
        to->permittivity = numbers[0];
        to->conductivity = numbers[1];
        if (count == 3) to->thickness = numbers[2];
        return rf_material_check(to, err);
    }
    size_t length = strcspn(value, ",");
    char *word = rf_strndup(value, length);
    const char *itu = rf_itu_name(word);
    free(word);
    if (!itu || (value[length] && !rf_parse_number(value + length + 1, &to->thickness)))
        return rf_fail(err,
                       "\"%s\" is neither an ITU material, such as brick or brick,0.3, nor "
                       "PERMITTIVITY,CONDUCTIVITY[,THICKNESS]",
                       value);
    snprintf(to->model, sizeof to->model, "%s", itu);
    return rf_material_check(to, err);
}

/* The model and its numbers come first, if at all, and then any PROPERTY=VALUE. */
static bool parse_rule(const char *value, rf_material *to, rf_error *err) {
    char *copy = rf_strdup(value), *properties = strchr(copy, '=');
    while (properties && properties > copy && properties[-1] != ',') properties--;
    if (properties && properties > copy) properties[-1] = 0;
    bool ok = properties == copy || parse_model(copy, to, err);
    for (char *name; ok && (name = strsep(&properties, ","));) {
        char *equals = strchr(name, '=');
        bool bad = false;
        if (equals) *equals = 0;
        if (!equals || !rf_roughness_set(&to->roughness, rf_trim(name), rf_trim(equals + 1), &bad) || bad)
            ok = rf_fail(err,
                         "\"%s\": give scattering=, xpd= or lambda= from 0 to 1, alpha_r= or alpha_i= as a "
                         "whole number, or "
                         "pattern=lambertian, directive or backscattering",
                         value);
    }
    free(copy);
    return ok;
}

/* The = that ends the name: the last one that does not follow a property's name. */
static const char *end_of_name(const char *rule) {
    for (const char *equals = strrchr(rule, '='); equals;
         equals = memrchr(rule, '=', (size_t)(equals - rule))) {
        const char *word = equals;
        while (word > rule && word[-1] != ',' && word[-1] != '=') word--;
        char *name = rf_strndup(word, (size_t)(equals - word));
        bool property =
            equals > strchr(rule, '=') && rf_roughness_set(&RF_SMOOTH, rf_trim(name), "", &(bool){false});
        free(name);
        if (!property) return equals;
    }
    return NULL;
}

bool rf_name_matches(const char *pattern, const char *name) {
    const char *bare =
        strncmp(name, "mesh-", strlen("mesh-")) ? skip_prefix(name, "mat") : name + strlen("mesh-");
    return !strcmp(pattern, name) || !fnmatch(pattern, name, FNM_CASEFOLD) ||
           !fnmatch(pattern, bare, FNM_CASEFOLD);
}

bool rf_material_map(rf_material *materials, size_t count, const char *rule, size_t *matched, rf_error *err) {
    const char *equals = end_of_name(rule);
    if (!equals) return rf_fail(err, "\"%s\" has no =; write NAME=brick or NAME=5.2,0.1", rule);
    char *pattern = rf_strndup(rule, (size_t)(equals - rule));
    rf_material trial = {.name = pattern, .thickness = RF_DEFAULT_THICKNESS, .roughness = RF_SMOOTH};
    bool ok = parse_rule(equals + 1, &trial, err);
    *matched = 0;
    for (rf_material *m = materials; ok && count--; m++)
        if (rf_name_matches(pattern, m->name)) {
            ok = parse_rule(equals + 1, m, err);
            ++*matched;
        }
    free(pattern);
    return ok;
}

void rf_list_name(rf_bytes *list, const char *name) {
    if (list->n < 200) rf_bytes_printf(list, "%s\"%.80s\"", list->n ? ", " : "", name);
    else if (list->at[list->n - 1] != '.') rf_bytes_printf(list, ", ...");
}
