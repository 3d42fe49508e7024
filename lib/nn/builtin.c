/* The files of models/, which the Makefile turns into arrays. `make model` and `make paper-models` train
 * them. */
#include "nn/model.h"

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

const char *const rf_builtin_names[RF_BUILTIN_ORDERS + 2] = {"builtin", "builtin-paper-1", "builtin-paper-2",
                                                             "builtin-paper-3", NULL};

rf_model *rf_model_open(const char *name, rf_error *err) {
    const unsigned char *const bytes[] = {guided, paper_1, paper_2, paper_3};
    const size_t size[] = {sizeof guided, sizeof paper_1, sizeof paper_2, sizeof paper_3};
    for (size_t i = 0; i < RF_COUNT(bytes); i++)
        if (!strcmp(name, rf_builtin_names[i])) return rf_model_parse(bytes[i], size[i], err);
    return rf_model_load(name, err);
}
