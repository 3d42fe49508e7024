#include "core/npy.h"

#include <stdio.h>

static const char magic[6] = {'\x93', 'N', 'U', 'M', 'P', 'Y'};

static bool read_header(const char *header, rf_npy *a) {
    const char *at = strstr(header, "'shape': ("), *type = strstr(header, "'descr': '");
    if (!at || !type || !strstr(header, "'fortran_order': False") || strcspn(type + 10, "'") != 3 ||
        !strchr("1248", type[12]))
        return false;
    *a = (rf_npy){{type[10], type[11], type[12]}, .count = 1, .item_size = (size_t)(type[12] - '0')};
    for (at += 10; *at != ')'; at += strspn(at, ", ")) {
        char *end;
        size_t length = strtoul(at, &end, 10);
        if (end == at || a->axes == RF_NPY_AXES || length > 1u << 30 || (a->count *= length) > 1u << 30)
            return false;
        a->shape[a->axes++] = length;
        at = end;
    }
    return true;
}

bool rf_npy_read(const char **at, const char *end, rf_npy *a) {
    size_t left = (size_t)(end - *at), length = 0;
    if (left < 12 || memcmp(*at, magic, sizeof magic) != 0) return false;
    size_t start = (*at)[6] == 1 ? 10 : 12;
    memcpy(&length, *at + 8, start - 8);
    if (length > left - start) return false;
    char *header = rf_strndup(*at + start, length);
    bool ok = read_header(header, a) && a->count <= (left - start - length) / a->item_size;
    free(header);
    a->data = *at + start + length;
    if (ok) *at = a->data + a->count * a->item_size;
    return ok;
}

void rf_npy_header(const rf_npy *a, char header[RF_NPY_HEADER]) {
    rf_bytes text = {0};
    rf_bytes_printf(&text, "{'descr': '%s', 'fortran_order': False, 'shape': (", a->type);
    for (size_t k = 0; k < a->axes; k++) rf_bytes_printf(&text, "%zu,", a->shape[k]);
    rf_bytes_printf(&text, "), }");
    memset(header, ' ', RF_NPY_HEADER);
    memcpy(header, magic, sizeof magic);
    memcpy(header + 6, (char[]){1, 0, RF_NPY_HEADER - 10, 0}, 4);
    memcpy(header + 10, text.at, RF_MIN(text.n, RF_NPY_HEADER - 11u));
    header[RF_NPY_HEADER - 1] = '\n';
    free(text.at);
}
