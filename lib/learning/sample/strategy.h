/* How a sampler chooses the states to expand. */
#ifndef RF_LEARNING_SAMPLE_STRATEGY_H
#define RF_LEARNING_SAMPLE_STRATEGY_H

#include "learning/nn/model.h"
#include "physics/path/rules.h"

#define RF_BUDGET_ALL SIZE_MAX
#define RF_BUDGET_AUTO 0 /* until little power is left; or with reflections alone, RF_DEFAULT_BUDGET */
#define RF_DEFAULT_BUDGET 1500

/* The network, or one of the controls. Only RF_POLICY_BOUND knows of power. */
typedef enum { RF_POLICY_LEARNED, RF_POLICY_WIDEST, RF_POLICY_UNIFORM, RF_POLICY_BOUND } rf_policy;

typedef struct {
    rf_policy policy;
    const rf_model *model; /* for RF_POLICY_LEARNED */
    rf_rules rules;
    size_t budget;  /* expansions, best first */
    size_t samples; /* or, unless this is 0, draws in proportion to flow */
    uint64_t seed;
} rf_strategy;

#endif
