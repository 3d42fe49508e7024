/* The paper's network, forward and backward, over several links at once.
 *
 * The flow MLP's first layer is split: its object and scene terms are computed once a link, and its
 * state term once a state. Each output row then costs one addition and the last two layers. */
#ifndef RF_LEARNING_NN_PAPER_H
#define RF_LEARNING_NN_PAPER_H

#include "core/limits.h"
#include "learning/nn/network.h"

typedef struct {
    uint32_t link, depth;
    uint32_t object[RF_MAX_ORDER]; /* those chosen so far, counted within the link */
} rf_paper_state;

/* Set pass.network, and pass.gradient to train, and zero the rest. */
typedef struct {
    rf_pass pass;
    /* For rf_paper_encode: nine canonical coordinates an object, and where each link's objects end. */
    rf_floats coordinates;
    rf_indices link_end;
    /* For rf_paper_flows: states, and the rows to evaluate. Objects count across the links. */
    RF_VEC(rf_paper_state) state;
    rf_indices row_state, row_object;
    rf_floats log_flow; /* its result, one a row */

    size_t deep_states;
    rf_buffer buffer[24];
    rf_sparse sparse[5];
} rf_paper_pass;

static inline size_t rf_paper_first_object(const rf_paper_pass *p, size_t link) {
    return link ? p->link_end.at[link - 1] : 0;
}

void rf_paper_encode(rf_paper_pass *p);
/* May be called again with other states of the same links. */
void rf_paper_flows(rf_paper_pass *p);
/* Takes the loss's derivative by each row's log flow back through the latest forward pass. */
void rf_paper_backward(rf_paper_pass *p, const float *derivative);
void rf_paper_pass_free(rf_paper_pass *p);

#endif
