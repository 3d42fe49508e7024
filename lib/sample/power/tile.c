#include "sample/power/tile.h"

#include "geom/query.h"

#define WIDEST 32 /* metres; each next size is half the last */
#define NARROWEST 4
#define LEAST_TILES_AWAY 6 /* from the transmitter */
#define HEIGHT_STEP 1.0    /* metres */
#define MOST_STATES 65536  /* that a tile keeps */

static double middle_of_step(double value, double step) {
    return (floor(value / step) + 0.5) * step;
}

rf_v3 rf_tile_middle(const rf_space *space, rf_v3 tx, rf_v3 rx) {
    const double distance = rf_distance(tx, rx);
    if (distance < LEAST_TILES_AWAY * NARROWEST) return rx;
    const double height = rx.z - rf_scene_datum(space->scene, rx.x, rx.y);
    for (int side = WIDEST; side >= NARROWEST; side /= 2) {
        rf_v3 middle = {middle_of_step(rx.x, side), middle_of_step(rx.y, side), 0};
        middle.z = rf_scene_datum(space->scene, middle.x, middle.y) +
                   middle_of_step(height + RF_SAME_POINT, HEIGHT_STEP);
        if (distance >= LEAST_TILES_AWAY * side && !rf_is_hidden(space->mesh, rx, middle)) return middle;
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

rf_tile rf_tile_open(void) {
    return (rf_tile){.state.key_size = sizeof(state_name)};
}

void rf_tile_close(rf_tile *tile) {
    rf_table_free(&tile->state);
    free(tile->input.at);
    free(tile->estimate.at);
}

/* Only a beam that the tree keeps has the same address for the next receiver. */
void rf_tile_describe(rf_tile *tile, rf_input_builder *d, uint32_t number, float *input) {
    const rf_link_state *state = &d->tree->state.at[number];
    const state_name name = name_of(d->tree, state);
    const uint32_t row = state->lighting.beam->kept ? rf_table_find(&tile->state, &name) : RF_ABSENT;
    if (row != RF_ABSENT) {
        memcpy(input, tile->input.at + row * d->inputs, d->inputs * sizeof *input);
        rf_describe_again(d, number, tile->estimate.at[row], input);
        return;
    }
    rf_describe_state(d, number, input);
    if (!state->lighting.beam->kept || tile->state.count >= MOST_STATES) return;
    rf_table_add(&tile->state, &name);
    RF_APPEND(tile->input, input, d->inputs);
    RF_PUSH(tile->estimate, d->prospect.at[number]);
}
