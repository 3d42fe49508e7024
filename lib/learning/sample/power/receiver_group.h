/* Receivers that are near each other share what is worked out about their transmitter's states. Those states
 * are aimed at the middle of the receiver's group, and not at the receiver itself. The groups are squares of
 * a fixed lattice, so a link's paths do not depend on which others are searched with it. */
#ifndef RF_LEARNING_SAMPLE_POWER_RECEIVER_GROUP_H
#define RF_LEARNING_SAMPLE_POWER_RECEIVER_GROUP_H

#include "learning/sample/power/inputs.h"

/* The middle of the widest group about a receiver that is small beside the link, and whose middle the
 * receiver sees. If there is none, the receiver. */
rf_v3 rf_receiver_group_middle(const rf_space *space, rf_v3 tx, rf_v3 rx);

/* The descriptions of one transmitter's states for one group. It is of use only while that transmitter's tree
 * is held, and to one thread. */
typedef struct {
    rf_table state;
    rf_floats input;
    RF_VEC(rf_state_estimate) estimate;
} rf_receiver_group;

rf_receiver_group rf_receiver_group_open(void);
void rf_receiver_group_close(rf_receiver_group *receiver_group);

/* As rf_describe_state, for a state of the transmitter's. */
void rf_receiver_group_describe(rf_receiver_group *receiver_group, rf_input_builder *describer,
                                uint32_t state, float *input);

#endif
