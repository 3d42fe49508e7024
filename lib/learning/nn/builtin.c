/* The files of models/, which the Makefile turns into arrays. `make model` and `make paper-models` train
 * them. */
#include "learning/nn/load.h"

static const unsigned char guided[] = {
#include "guided.inc"
};
static const unsigned char paper_1[] = {
#include "paper-1.inc"
};
static const unsigned char paper_2[] = {
#include "paper-2.inc"
};
static const unsigned char paper_3[] = {
#include "paper-3.inc"
};

static const unsigned char power[] = {
#include "power.inc"
};

const char *const rf_builtin_papers[RF_BUILTIN_ORDERS] = {"builtin-paper-1", "builtin-paper-2",
                                                          "builtin-paper-3"};

/* NULL if no built-in model has the name. */
static const unsigned char *find(const char *name, size_t *size) {
    const struct {
        const char *name;
        const unsigned char *bytes;
        size_t size;
    } all[] = {{RF_BUILTIN_GUIDED, guided, sizeof guided},
               {RF_BUILTIN_POWER, power, sizeof power},
               {rf_builtin_papers[0], paper_1, sizeof paper_1},
               {rf_builtin_papers[1], paper_2, sizeof paper_2},
               {rf_builtin_papers[2], paper_3, sizeof paper_3}};
    for (size_t i = 0; i < RF_COUNT(all); i++) {
        *size = all[i].size;
        if (!strcmp(name, all[i].name)) return all[i].bytes;
    }
    return NULL;
}

bool rf_is_builtin(const char *name) {
    size_t size;
    return find(name, &size);
}

rf_model *rf_model_open(const char *name, rf_error *err) {
    size_t size;
    const unsigned char *bytes = find(name, &size);
    return bytes ? rf_model_parse(bytes, size, err) : rf_model_load(name, err);
}
