/* Candidates from learned policies: a power model, a guided model, or one of the paper's for each order. */
#ifndef RF_LEARNING_SAMPLE_SAMPLER_H
#define RF_LEARNING_SAMPLE_SAMPLER_H

#include "learning/sample/guided/explorer.h"

#define RF_DEFAULT_SAMPLES 10

typedef struct rf_sampler rf_sampler;

/* The models are borrowed. Either one serves every order, or each order above 0 has one of the paper's; a
 * control needs none. The strategy's `model` is ignored. */
rf_sampler *rf_sampler_new(const rf_strategy *strategy, rf_model *const *models, size_t count,
                           const rf_ops *ops, size_t megabytes, rf_error *err);
void rf_sampler_free(rf_sampler *sampler); /* NULL is allowed */
/* Overrides the paper's models' own switches: 0 or 1, or -1 to leave one alone. */
void rf_sampler_set_switches(rf_sampler *sampler, int action_mask, int distance_weight);

/* Turns batches of links into batches of candidates. Any number of threads may call it at once. */
bool rf_sampler_run(rf_sampler *sampler, rf_batch *const *batches, size_t count, rf_error *err);
/* How many links are worth a job. */
size_t rf_sampler_grain(const rf_sampler *sampler, const rf_scene *scene);

#endif
