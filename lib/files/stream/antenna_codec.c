#include "files/stream/antenna_codec.h"
#include "files/stream/site_codec.h"

#define MOST_NUMBER 1e9

void rf_antenna_encode(const rf_antenna *a, rf_bytes *out) {
    rf_dict dict = rf_dict_open(out);
    rf_dict_count(&dict, "pattern", a->pattern);
    if (a->pattern == RF_MEASURED) rf_dict_array(&dict, "cuts", a->cuts, sizeof *a->cuts);
    if (a->pattern == RF_PANEL) rf_main_lobe_encode(a->beam, &dict);
    if (a->pattern == RF_GAIN_TABLE) {
        rf_dict_count(&dict, "zeniths", a->table->zeniths);
        rf_dict_array(&dict, "dbi", a->table->dbi, a->table->zeniths * a->table->azimuths * sizeof(double));
    }
    rf_dict_array(&dict, "slant", a->slant, (size_t)a->polarisations * sizeof *a->slant);
    rf_dict_count(&dict, "rows", (uint64_t)a->rows);
    rf_dict_count(&dict, "columns", (uint64_t)a->columns);
    rf_dict_array(&dict, "spacing", a->spacing, sizeof a->spacing);
    rf_dict_array(&dict, "axes", a->axis, sizeof a->axis);
    if (a->electrical_tilt != 0) rf_dict_number(&dict, "electrical_tilt", a->electrical_tilt);
    if (a->looks) rf_dict_array(&dict, "look_at", &a->look_at, sizeof a->look_at);
    if (a->steers) rf_dict_array(&dict, "steer_to", &a->steer_to, sizeof a->steer_to);
    if (a->weight) rf_dict_array(&dict, "weights", a->weight, rf_antenna_ports(a) * sizeof *a->weight);
}

/* Copies an array of float64 that has just so many bytes. False if it is absent. */
static bool read_numbers(rf_fields *fields, const char *key, void *to, size_t bytes) {
    size_t count;
    const char *data = rf_field_array(fields, key, sizeof(double), &count);
    if (!data) return false;
    if (count * sizeof(double) != bytes) fields->bad = key;
    else memcpy(to, data, bytes);
    for (size_t i = 0; !fields->bad && i < count; i++)
        if (!(fabs(((const double *)to)[i]) <= MOST_NUMBER)) fields->bad = key;
    return true;
}

static size_t numbers_in(rf_fields *fields, const char *key) {
    size_t count;
    rf_field_array(fields, key, sizeof(double), &count);
    return count;
}

static bool read_pattern(rf_fields *fields, rf_antenna *a) {
    a->pattern = (rf_pattern)rf_field_count(fields, "pattern", RF_ISOTROPIC, RF_PANEL);
    if (a->pattern == RF_PANEL) a->beam = rf_main_lobe_decode(fields);
    if (a->pattern == RF_MEASURED) {
        rf_cuts *cuts = rf_zalloc(1, sizeof *cuts);
        a->cuts = cuts;
        return read_numbers(fields, "cuts", cuts, sizeof *cuts) && rf_cuts_are_sound(cuts);
    }
    if (a->pattern != RF_GAIN_TABLE) return true;
    const size_t gains = numbers_in(fields, "dbi"), zeniths = rf_field_count(fields, "zeniths", 0, gains);
    if (zeniths < 2 || gains % zeniths) return false;
    rf_gain_table *table = rf_zalloc(1, sizeof *table + gains * sizeof(double));
    *table = (rf_gain_table){.zeniths = zeniths, .azimuths = gains / zeniths, .peak = -INFINITY};
    a->table = table;
    read_numbers(fields, "dbi", table->dbi, gains * sizeof(double));
    for (size_t i = 0; i < gains; i++) table->peak = fmax(table->peak, table->dbi[i]);
    return table->peak <= RF_MOST_DECIBELS;
}

bool rf_antenna_decode(const msgpack_object *value, rf_antenna *a) {
    rf_fields fields = rf_fields_of(value);
    *a = rf_plain_antenna();
    a->polarisations = numbers_in(&fields, "slant") > 2 ? 2 : 1;
    a->rows = (int)rf_field_count(&fields, "rows", 1, RF_MAX_PORTS);
    a->columns = (int)rf_field_count(&fields, "columns", 1, RF_MAX_PORTS);
    read_numbers(&fields, "slant", a->slant, (size_t)a->polarisations * sizeof *a->slant);
    read_numbers(&fields, "spacing", a->spacing, sizeof a->spacing);
    read_numbers(&fields, "axes", a->axis, sizeof a->axis);
    a->electrical_tilt = rf_field_number(&fields, "electrical_tilt", 0);
    a->looks = read_numbers(&fields, "look_at", &a->look_at, sizeof a->look_at);
    a->steers = read_numbers(&fields, "steer_to", &a->steer_to, sizeof a->steer_to);
    const size_t ports = rf_antenna_ports(a);
    if (!ports || ports > RF_MAX_PORTS) return false;
    if (numbers_in(&fields, "weights")) {
        double complex *weight = rf_zalloc(ports, sizeof *weight);
        a->weight = weight;
        read_numbers(&fields, "weights", weight, ports * sizeof *weight);
    }
    return read_pattern(&fields, a) && !fields.bad;
}

void rf_antenna_free(rf_antenna *a) {
    free((void *)a->cuts);
    free((void *)a->table);
    free((void *)a->weight);
    *a = rf_plain_antenna();
}
