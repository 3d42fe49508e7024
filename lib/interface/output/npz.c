#include "interface/output/npz.h"

#include "core/file.h"

#include "interface/output/archive.h"

static bool open_column(rf_column *c) {
    rf_error unused;
    if (!c->file && !c->array.shape[0] && (c->file = rf_scratch_file(&unused)))
        fwrite((char[RF_NPY_HEADER]){0}, RF_NPY_HEADER, 1, c->file);
    return c->file != NULL;
}

static size_t row_bytes(const rf_npy *array) {
    size_t bytes = strtoul(array->type + 2, NULL, 10);
    for (size_t k = 1; k < array->axes; k++) bytes *= array->shape[k];
    return bytes;
}

void rf_column_add(rf_column *c, const void *rows, size_t count) {
    size_t bytes = row_bytes(&c->array);
    if (c->in_memory) RF_APPEND(c->bytes, rows, bytes * count);
    else if (open_column(c) && count) fwrite(rows, bytes, count, c->file);
    c->array.shape[0] += count;
}

void rf_columns_put(rf_columns *columns, const char *name, rf_npy array, const void *data) {
    rf_column *c = &columns->at[columns->n++];
    *c = (rf_column){name, array, .in_memory = columns->in_memory};
    c->array.shape[0] = 0;
    rf_column_add(c, data, array.shape[0]);
}

void *rf_columns_make(rf_columns *columns, const char *name, rf_npy array) {
    rf_column *c = &columns->at[columns->n++];
    *c = (rf_column){name, array, .in_memory = true};
    return RF_RESIZE(c->bytes, row_bytes(&array) * array.shape[0]);
}

static bool add_member(zip_t *zip, rf_column *c, rf_error *err) {
    char header[RF_NPY_HEADER];
    rf_npy_header(&c->array, header);
    if (!open_column(c) || fseeko(c->file, 0, SEEK_SET) || fwrite(header, sizeof header, 1, c->file) != 1 ||
        fseeko(c->file, 0, SEEK_SET) || ferror(c->file))
        return rf_scratch_failed(err);
    zip_source_t *source = zip_source_filep(zip, c->file, 0, -1);
    if (source) c->file = NULL;
    char *name = rf_format("%s.npy", c->name);
    bool ok = rf_archive_add(zip, name, source, err);
    free(name);
    return ok;
}

bool rf_npz_close(rf_column *columns, size_t count, const char *path, bool keep, rf_error *err) {
    zip_t *zip = keep ? rf_archive_open(path, err) : NULL;
    bool ok = zip != NULL;
    for (size_t i = 0; i < count; i++) {
        ok = ok && (add_member(zip, &columns[i], err) || rf_fail_in(err, "%s", path));
        if (columns[i].file) fclose(columns[i].file);
    }
    return rf_archive_close(zip, path, ok, err);
}
