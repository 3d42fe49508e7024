#include "files/import/gain_table.h"
#include "core/file.h"
#include "core/npy.h"

#define LEAST_ZENITHS 3
#define LEAST_AZIMUTHS 4   /* of a table that may close its circle */
#define SAME_GAIN 0.01     /* dB */
#define MOST_GAIN 100.0    /* dBi */
#define NULL_GAIN (-200.0) /* dBi; stands for minus infinity */

/* Whether the azimuths run from 0 to 360 degrees inclusive: the last column repeats the first, and the steps
 * are round only without it. */
static bool closes_circle(const rf_npy *array) {
    const size_t circle = 360, columns = array->shape[1], steps = columns - 1;
    if (steps < LEAST_AZIMUTHS || circle % columns == 0 || (circle % steps && steps % circle)) return false;
    for (size_t first = 0; first < array->count; first += columns)
        if (fabs(rf_npy_real(array, first) - rf_npy_real(array, first + steps)) > SAME_GAIN) return false;
    return true;
}

static rf_gain_table *table_of(const rf_npy *array, rf_error *err) {
    rf_gain_table *table = rf_alloc(1, sizeof *table + array->count * sizeof(double));
    *table = (rf_gain_table){array->shape[0], array->shape[1] - closes_circle(array), NULL_GAIN};
    for (size_t i = 0; i < table->zeniths * table->azimuths; i++) {
        double gain = rf_npy_real(array, i / table->azimuths * array->shape[1] + i % table->azimuths);
        if (!(gain <= MOST_GAIN)) {
            rf_error_set(err, "row %zu of the pattern holds %g, which is no gain in dBi", i / table->azimuths,
                         gain);
            free(table);
            return NULL;
        }
        table->dbi[i] = fmax(gain, NULL_GAIN);
        table->peak = fmax(table->peak, gain);
    }
    return table;
}

rf_gain_table *rf_read_gain_table(const char *path, rf_error *err) {
    rf_bytes bytes = {0};
    rf_npy array = {0};
    rf_gain_table *table = NULL;
    if (rf_read_file(path, &bytes, err)) {
        bool is_whole = rf_npy_read(&(const char *){bytes.at}, bytes.at + bytes.n, &array);
        if (is_whole && rf_npy_is_real(&array) && array.axes == 2 && array.shape[0] >= LEAST_ZENITHS &&
            array.shape[1])
            table = table_of(&array, err);
        else
            rf_error_set(err,
                         "a pattern is floats in dBi, in C order, with %d or more rows for the zenith angles "
                         "from 0 to 180 degrees, and a column for each azimuth",
                         LEAST_ZENITHS);
        if (!table) rf_error_prefix(err, "%s", path);
    }
    free(bytes.at);
    return table;
}
