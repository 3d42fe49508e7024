/* Sionna's radio materials. */
#include <stdio.h>

#include "core/text.h"
#include "files/import/mitsuba_tree.h"

#define LOOKS "color reflectance base_color"

void rf_note_ignored(rf_bytes *ignored, const rf_element *property, const char *where) {
    char *name = rf_format("%s%s", rf_element_get(property, "name"), where);
    if (!ignored->n || !strstr(ignored->at, name)) rf_list_name(ignored, name);
    free(name);
}

/* Under such an id Sionna keeps only the type and the thickness, whatever else the bsdf is or says. */
static bool has_itu_id(const rf_element *bsdf) {
    const char *id = rf_element_get(bsdf, "id");
    id += strncmp(id, "mat-", 4) ? 0 : 4;
    return !strncmp(id, "itu_", 4) || !strncmp(id, "itu-", 4);
}

static double *number_named(rf_material *m, const char *name) {
    return !strcmp(name, "relative_permittivity") ? &m->permittivity
           : !strcmp(name, "conductivity")        ? &m->conductivity
           : !strcmp(name, "thickness")           ? &m->thickness
                                                  : NULL;
}

bool rf_read_bsdf(const rf_element *bsdf, rf_material *m, rf_bytes *ignored, rf_error *err) {
    const char *type = rf_element_get(bsdf, "type"),
               *model = *m->model ? NULL : rf_itu_name(rf_element_get(bsdf, "id"));
    const rf_element *kind = rf_element_property(bsdf, "type");
    bool by_id = has_itu_id(bsdf) && (kind || rf_itu_name(rf_element_get(bsdf, "id")));
    bool custom = !by_id && !strcmp(type, "radio-material"),
         radio = custom || (!by_id && !strcmp(type, "itu-radio-material"));
    if (custom) {
        model = "custom";
        m->permittivity = 1;
    } else if (kind && (by_id || radio)) {
        model = rf_itu_name(rf_element_get(kind, "value"));
        *m->model = 0;
    }
    if (model) snprintf(m->model, sizeof m->model, "%s", model);

    for (const rf_element *p = bsdf->child; p; p = p->next) {
        const char *name = rf_element_get(p, "name"), *value = rf_element_get(p, "value");
        rf_material trial = *m;
        double *number = number_named(&trial, name);
        bool bad = false, known = number || rf_roughness_set(&trial.roughness, name, value, &bad);
        bool applies = number == &trial.thickness || (number ? custom : known && radio);
        if (applies && (bad || (number && !rf_parse_number(value, number))))
            return rf_fail(err, "%s is \"%s\"; give a %s", name, value,
                           number ? "number" : "value that Sionna takes");
        if (applies) *m = trial;
        else if (known || (radio && p != kind && *name && rf_find_word(LOOKS, " ", name) < 0))
            rf_note_ignored(ignored, p, by_id ? " under an itu_ id" : "");
    }
    if (!*m->model && !(m->thickness > 0)) m->thickness = RF_DEFAULT_THICKNESS;
    return !*m->model || rf_material_check(m, err);
}
