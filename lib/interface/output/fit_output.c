#include "interface/output/fit_output.h"

#include "core/text.h"
#include "files/stream/csv.h"
#include "interface/output/audit_output.h"

#define MOST_GROUPS_SHOWN 12

rf_fit_error rf_held_out_error(const rf_fit_result *r, int prediction) {
    double sum = 0, squares = 0, count = 0;
    for (size_t i = 0; i < r->drive_test.sample.n; i++) {
        double error = (r->trial.held_out[prediction][i] - r->drive_test.sample.at[i].measured) *
                       (r->table.is_loss ? -1 : 1);
        if (!isfinite(error)) continue;
        sum += error;
        squares += error * error;
        count++;
    }
    const double mean = sum / count;
    return (rf_fit_error){count, mean, sqrt(fmax(0, squares / count - mean * mean))};
}

static double put_errors(const rf_fit_result *r, int prediction, const char *name, rf_bytes *out) {
    const rf_fit_error error = rf_held_out_error(r, prediction);
    const double count = error.count, mean = error.mean, deviation = error.deviation;
    if (count > 0) rf_bytes_printf(out, "  %-30s mean %6.2f dB, std %5.2f dB", name, mean, deviation);
    else rf_bytes_printf(out, "  %-30s none", name);
    if (count < (double)r->drive_test.sample.n)
        rf_bytes_printf(out, ", without %.0f links that have no signal",
                        (double)r->drive_test.sample.n - count);
    rf_bytes_printf(out, "\n");
    return deviation;
}

static void put_materials(const rf_fit_result *r, rf_bytes *out) {
    const rf_scene *scene = r->environment.scene;
    const double *kind = r->trial.tuned.factor;
    for (uint32_t m = 0; m < scene->material.n; m++) {
        const double *own = kind + rf_material_factor(m, false);
        double loss = r->drive_test.wall_loss[m];
        if (own[0] != 0)
            rf_bytes_printf(out, "  %s: a reflection %+.1f dB in all\n", scene->material.at[m].name,
                            own[0] + kind[RF_REFLECTION]);
        if (own[1] != 0 && isfinite(loss))
            rf_bytes_printf(out, "  %s: a wall met head-on loses %.1f dB, not %.1f dB\n",
                            scene->material.at[m].name, loss - own[1] - kind[RF_TRANSMISSION], loss);
    }
}

static void put_numbers(const rf_fit_result *r, rf_bytes *out) {
    static const char *const names[RF_KINDS] = {"a reflection", "a diffraction", "a transmission",
                                                "scattering", "a rooftop leg"};
    const rf_calibration *c = &r->calibration;
    rf_bytes_printf(out, "fitted:\n");
    for (size_t g = 0; g < RF_MIN(r->table.group.n, (size_t)MOST_GROUPS_SHOWN); g++)
        rf_bytes_printf(out, "  offset%s%s: %+.1f %s\n", *r->table.group.at[g] ? " of " : "",
                        r->table.group.at[g], r->trial.tuned.offset[g],
                        r->table.is_loss || c->over_sites ? "dB" : "dBm");
    if (r->drive_test.outdoors || c->distrust > 0) rf_bytes_printf(out, "  trust: %.2f\n", 1 - c->distrust);
    if (c->more_antenna != 0)
        rf_bytes_printf(out, "  antennas: %.2f of their gain in dB\n", 1 + c->more_antenna);
    if (c->more_foliage != 0)
        rf_bytes_printf(out, "  foliage: %.2f of its loss in dB\n", 1 + c->more_foliage);
    if (c->more_entry != 0) rf_bytes_printf(out, "  entry: %.2f of its loss in dB\n", 1 + c->more_entry);
    rf_bytes_printf(out, "  clutter: %.4f dB a metre\n", c->clutter);
    rf_bytes_printf(out, isfinite(c->floor) ? "  floor: %.1f dB under the clear path\n" : "  floor: none\n",
                    -c->floor);
    for (int kind = 0; kind < RF_KINDS; kind++)
        if (c->kind[kind] != 0) rf_bytes_printf(out, "  %s: %+.1f dB\n", names[kind], c->kind[kind]);
    put_materials(r, out);
    for (size_t i = 0; i < RF_MIN(c->layer.n, (size_t)MOST_GROUPS_SHOWN); i++)
        rf_bytes_printf(out, "  residuals: %zu points, which fade over %.0f m\n", c->layer.at[i].point.n,
                        c->layer.at[i].range);
}

void rf_fit_summary(const rf_fit_result *r, rf_bytes *out) {
    const double free_space = 20;
    rf_bytes_printf(out, "rows: %zu, of which %zu have no value and were left out\n", r->table.row.n,
                    r->table.row.n - r->drive_test.sample.n);
    if (r->indoors)
        rf_bytes_printf(out,
                        "indoors: %zu rows; if they were measured in the street, move them there with "
                        "scenegen --outdoors\n",
                        r->indoors);
    if (r->audit.sector.n) rf_audit_summary(&r->audit, r->environment.scene, out);
    rf_bytes_printf(out, "predicted - measured, cross-validated over %zu blocks of space in %d folds:\n",
                    r->trial.blocks, RF_FOLDS);
    char *law_name = rf_format("distance law, %.1f log d:", free_space + r->trial.law.slope);
    double before = put_errors(r, RF_UNTUNED, "before, with offsets alone:", out);
    double ours = put_errors(r, RF_TUNED, "after:", out);
    double kriged = put_errors(r, RF_KRIGED, "after, with kriged residuals:", out);
    double law = put_errors(r, RF_DISTANCE_LAW, law_name, out);
    free(law_name);
    double kriged_law = put_errors(r, RF_KRIGED_LAW, "that law, kriged, with no map:", out);
    const double noticeable = 0.005; /* dB */
    if (kriged_law < kriged - noticeable)
        rf_bytes_printf(out, "With kriging, the map adds nothing here: the law does as well, by %.2f dB.\n",
                        kriged - kriged_law);
    if (before < ours - noticeable)
        rf_bytes_printf(out, "Offsets alone beat the fitted prediction by %.2f dB here; give more rows.\n",
                        ours - before);
    if (law < ours - noticeable)
        rf_bytes_printf(
            out, "The distance law, which needs no map, beats the fitted prediction by %.2f dB here.\n",
            ours - law);
    put_numbers(r, out);
}

void rf_fit_rows(const rf_fit_result *r, rf_bytes *out) {
    double sign = r->table.is_loss ? -1 : 1;
    rf_bytes_printf(out, "link,rx_x,rx_y,rx_z,measured,before,after,distance_law,kriged,group,kriged_law\n");
    for (size_t i = 0; i < r->drive_test.sample.n; i++) {
        const rf_sample *s = &r->drive_test.sample.at[i];
        rf_csv_count(out, s->link);
        rf_csv_point(out, s->rx);
        rf_csv_number(out, sign * s->measured, 3);
        for (int k = 0; k <= RF_KRIGED; k++) rf_csv_number(out, sign * r->trial.held_out[k][i], 3);
        rf_put_csv_text(out, r->table.group.at[s->group]);
        RF_PUSH(*out, ',');
        rf_csv_number(out, sign * r->trial.held_out[RF_KRIGED_LAW][i], 3);
        rf_csv_end(out);
    }
}
