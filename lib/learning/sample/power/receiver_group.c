#include "learning/sample/power/receiver_group.h"

#include "scene/geom/query.h"

#define WIDEST 32 /* metres; each next size is half the last */
#define NARROWEST 4
#define LEAST_GROUPS_AWAY 6 /* from the transmitter */
#define HEIGHT_STEP 1.0     /* metres */
#define MOST_STATES 65536   /* that a group keeps */

static double middle_of_step(double value, double step) {
    return (floor(value / step) + 0.5) * step;
}

rf_v3 rf_receiver_group_middle(const rf_space *space, rf_v3 tx, rf_v3 rx) {
    const double distance = rf_distance(tx, rx);
    if (distance < LEAST_GROUPS_AWAY * NARROWEST) return rx;
    const double height = rx.z - rf_scene_datum(space->scene, rx.x, rx.y);
    for (int side = WIDEST; side >= NARROWEST; side /= 2) {
        rf_v3 middle = {middle_of_step(rx.x, side), middle_of_step(rx.y, side), 0};
        middle.z = rf_scene_datum(space->scene, middle.x, middle.y) +
                   middle_of_step(height + RF_SAME_POINT, HEIGHT_STEP);
        if (distance >= LEAST_GROUPS_AWAY * side && !rf_is_hidden(space->mesh, rx, middle)) return middle;
    }
    return rx;
}

/* Equal states have equal bytes. */
typedef struct {
    uint64_t beam;
    uint32_t action, edge;
    float low, high;
} state_name;

static state_name name_of(const rf_link_tree *tree, const rf_link_state *state) {
    state_name name = {(uintptr_t)state->lighting.beam, .action = state->action};
    if (state->action < RF_DIFFRACT) return name;
    const rf_lit_wedge *lit = rf_link_lit(tree, state);
    return (state_name){name.beam, name.action, lit->edge, lit->low, lit->high};
}

rf_receiver_group rf_receiver_group_open(void) {
    return (rf_receiver_group){.state.key_size = sizeof(state_name)};
}

void rf_receiver_group_close(rf_receiver_group *receiver_group) {
    rf_table_free(&receiver_group->state);
    free(receiver_group->input.at);
    free(receiver_group->estimate.at);
}

/* Only a beam that the tree keeps has the same address for the next receiver. */
void rf_receiver_group_describe(rf_receiver_group *receiver_group, rf_input_builder *d, uint32_t number,
                                float *input) {
    const rf_link_state *state = &d->tree->state.at[number];
    const state_name name = name_of(d->tree, state);
    const uint32_t row =
        state->lighting.beam->kept ? rf_table_find(&receiver_group->state, &name) : RF_ABSENT;
    if (row != RF_ABSENT) {
        memcpy(input, receiver_group->input.at + row * d->inputs, d->inputs * sizeof *input);
        rf_describe_again(d, number, receiver_group->estimate.at[row], input);
        return;
    }
    rf_describe_state(d, number, input);
    if (!state->lighting.beam->kept || receiver_group->state.count >= MOST_STATES) return;
    rf_table_add(&receiver_group->state, &name);
    RF_APPEND(receiver_group->input, input, d->inputs);
    RF_PUSH(receiver_group->estimate, d->prospect.at[number]);
}
