/* Muon for the weights and Adam for the biases, both with Nesterov momentum, as optax's `muon` has it. */
#ifndef RF_LEARNING_NN_OPTIMISER_H
#define RF_LEARNING_NN_OPTIMISER_H

#include "learning/nn/network.h"

typedef struct {
    rf_network *network;
    bool muon;      /* false gives Adam for the weights too */
    float momentum; /* Muon's */
    float *moment;  /* on the device: the first moments, then the second, each laid out like the parameters */
    rf_buffer scratch[RF_MAX_LAYERS];
} rf_optimiser;

void rf_optimiser_open(rf_optimiser *optimiser, rf_network *network, bool muon, float momentum);
/* Changes the network's parameters. `step` counts from 1. */
void rf_optimiser_step(rf_optimiser *optimiser, const float *gradient, double rate, uint64_t step);
void rf_optimiser_close(rf_optimiser *optimiser);

#endif
