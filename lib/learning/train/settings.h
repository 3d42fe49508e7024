/* How to train. Everything here but `steps` is recorded in the model, and must match on resuming. */
#ifndef RF_LEARNING_TRAIN_SETTINGS_H
#define RF_LEARNING_TRAIN_SETTINGS_H

#include "learning/nn/model.h"

typedef enum { RF_LOSS_FLOW, RF_LOSS_REGRESSION } rf_loss;
enum { RF_MUON, RF_ADAM };

/* Name, the option that sets it, and its defaults for the paper's network and for the others. */
#define RF_SETTINGS(X)                                                                                       \
    X(uint64_t, min_order, "order", 3, 0)                                                                    \
    X(uint64_t, max_order, "order", 3, 3)                                                                    \
    X(uint64_t, width, "width", 128, 64)                                                                     \
    X(uint64_t, seed, "seed", 0, 0)                                                                          \
    X(int, loss, "loss", RF_LOSS_FLOW, RF_LOSS_REGRESSION)                                                   \
    X(int, optimiser, "optimiser", RF_MUON, RF_MUON)                                                         \
    X(double, rate, "rate", 1e-4, 4e-3)                                                                      \
    X(uint64_t, decay_steps, "decay-steps", 0, 0)                                                            \
    X(uint64_t, warmup_steps, "warmup-steps", 0, 0)                                                          \
    X(double, momentum, "momentum", 0.95, 0.95)                                                              \
    X(uint64_t, batch, "batch", 64, 4096)                                                                    \
    X(double, epsilon, "epsilon", 0.1, 0.1)                                                                  \
    X(uint64_t, replay, "replay", 10000, 10000)                                                              \
    X(uint64_t, prefill, "prefill", 0, 0)                                                                    \
    X(double, alpha, "alpha", 0.5, 0.5)                                                                      \
    X(int, symmetric, "symmetric", 0, 0)                                                                     \
    X(int, action_mask, "action-mask", 1, 1)                                                                 \
    X(int, distance_weight, "distance-weight", 0, 0)                                                         \
    X(uint64_t, validation_links, "validation-links", 100, 100)                                              \
    X(uint64_t, validate_every, "validate-every", 1000, 1000)

typedef struct {
    rf_arch arch;
    uint64_t steps;
#define RF_SETTING_FIELD(type, name, ...) type name;
    RF_SETTINGS(RF_SETTING_FIELD)
#undef RF_SETTING_FIELD
} rf_settings;

/* Gives each setting its default, unless given(its option) is true. `init` may be NULL; otherwise it
 * sets the network's shape. */
void rf_settings_complete(rf_settings *settings, const rf_model *init, bool (*given)(const char *option));
void rf_settings_pack(const rf_settings *settings, rf_dict *dict);
/* The option of the first setting that differs from those in the map, or NULL. */
const char *rf_settings_differ(const rf_settings *settings, rf_fields *fields);
/* The learning rate of a step, counted from 1. */
double rf_settings_rate(const rf_settings *settings, uint64_t step);

#endif
