/* The guided and the power network, forward and backward: one small MLP over states. */
#ifndef RF_LEARNING_NN_GUIDED_H
#define RF_LEARNING_NN_GUIDED_H

#include "learning/nn/network.h"

/* Set pass.network, and pass.gradient to train, and zero the rest. */
typedef struct {
    rf_pass pass;
    rf_floats input;    /* a row a state */
    rf_floats log_flow; /* likewise */
    rf_buffer buffer[4];
} rf_guided_pass;

void rf_guided_flows(rf_guided_pass *p);
/* Takes the loss's derivative by each log flow back through the latest forward pass. */
void rf_guided_backward(rf_guided_pass *p, const float *derivative);
void rf_guided_pass_free(rf_guided_pass *p);

#endif
