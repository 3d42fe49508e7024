#include "learning/sample/paper/policy.h"

void rf_paper_policy_reset(rf_paper_policy *p) {
    p->link.n = p->net.coordinates.n = p->net.link_end.n = 0;
    rf_paper_policy_clear_states(p);
}

void rf_paper_policy_clear_states(rf_paper_policy *p) {
    p->net.state.n = p->net.row_state.n = p->net.row_object.n = p->state_end.n = p->weight.n = 0;
}

void rf_paper_policy_free(rf_paper_policy *p) {
    rf_paper_pass_free(&p->net);
    free(p->link.at);
    free(p->state_end.at);
    free(p->weight.at);
    free(p->flow.at);
}

static rf_v3 corner_of(const rf_scene *scene, size_t facet, int k) {
    return scene->vertex.at[scene->triangle.at[facet].corner[k]];
}

void rf_paper_policy_add_link(rf_paper_policy *p, rf_paper_link link) {
    rf_frame frame = rf_frame_of(link.tx, link.rx);
    size_t first = p->net.coordinates.n;
    float *out = RF_RESIZE(p->net.coordinates, first + 9 * link.scene->triangle.n) + first;
    for (size_t facet = 0; facet < link.scene->triangle.n; facet++)
        for (int k = 0; k < 3; k++) {
            rf_v3 canonical = rf_frame_apply(&frame, link.tx, corner_of(link.scene, facet, k));
            *out++ = (float)canonical.x;
            *out++ = (float)canonical.y;
            *out++ = (float)canonical.z;
        }
    RF_PUSH(p->link, link);
    RF_PUSH(p->net.link_end, (uint32_t)(p->net.coordinates.n / 9));
}

static rf_v3 centroid(const rf_scene *scene, size_t facet) {
    return rf_scale(
        rf_add(rf_add(corner_of(scene, facet, 0), corner_of(scene, facet, 1)), corner_of(scene, facet, 2)),
        1.0 / 3);
}

/* The plane of a facet, facing the transmitter. */
static rf_plane lit_side(const rf_paper_link *link, size_t facet) {
    rf_v3 a = corner_of(link->scene, facet, 0);
    rf_v3 normal = rf_unit(
        rf_cross(rf_sub(corner_of(link->scene, facet, 1), a), rf_sub(corner_of(link->scene, facet, 2), a)));
    if (rf_dot(normal, rf_sub(link->tx, a)) < 0) normal = rf_scale(normal, -1);
    return (rf_plane){normal, rf_dot(normal, a)};
}

static bool reaches_over(const rf_scene *scene, size_t facet, const rf_plane *plane) {
    for (int k = 0; k < 3; k++)
        if (rf_height(plane, corner_of(scene, facet, k)) > RF_EPSILON * scene->metre) return true;
    return false;
}

static double nearness(const rf_paper_link *link, const rf_paper_state *state, size_t facet, bool last) {
    rf_v3 from = state->depth ? centroid(link->scene, state->object[state->depth - 1]) : link->tx,
          to = centroid(link->scene, facet);
    double distance = rf_distance(from, to) + (last ? rf_distance(to, link->rx) : 0);
    return 1 / (distance * distance + 1e-12);
}

uint32_t rf_paper_policy_add_state(rf_paper_policy *p, const rf_paper_state *state, uint32_t only) {
    const rf_paper_link *link = &p->link.at[state->link];
    uint32_t number = (uint32_t)p->net.state.n,
             first_object = (uint32_t)rf_paper_first_object(&p->net, state->link);
    bool masked = p->action_mask && state->depth == 1,
         last = (int)state->depth + 1 == p->net.pass.network->model->order;
    rf_plane plane = masked ? lit_side(link, state->object[0]) : (rf_plane){{0, 0, 0}, 0};
    size_t first_row = p->weight.n;
    double total = 0;
    for (uint32_t facet = 0; facet < link->scene->triangle.n; facet++) {
        if ((state->depth && facet == state->object[state->depth - 1]) ||
            (masked && !reaches_over(link->scene, facet, &plane)))
            continue;
        double weight = p->distance_weight ? nearness(link, state, facet, last) : 1;
        total += weight;
        if (only != RF_ABSENT && facet != only) continue;
        RF_PUSH(p->weight, weight);
        RF_PUSH(p->net.row_state, number);
        RF_PUSH(p->net.row_object, first_object + facet);
    }
    for (size_t row = first_row; p->distance_weight && row < p->weight.n; row++) p->weight.at[row] /= total;
    RF_PUSH(p->net.state, *state);
    RF_PUSH(p->state_end, (uint32_t)p->weight.n);
    return number;
}

void rf_paper_policy_evaluate(rf_paper_policy *p) {
    rf_paper_flows(&p->net);
    RF_RESIZE(p->flow, p->weight.n);
    /* The cap keeps a network that is far from what it learned finite; a NaN takes the floor. */
    for (size_t row = 0; row < p->weight.n; row++) {
        float log_flow = p->net.log_flow.at[row];
        double flow = log_flow > 80 ? exp(80) : (double)expf(log_flow);
        p->flow.at[row] = p->weight.at[row] * (flow > RF_FLOW_FLOOR ? flow : RF_FLOW_FLOOR);
    }
}

/* The trajectories drawn so far; those with one prefix share a state. */
typedef struct {
    rf_paper_state prefix;
    uint32_t state;
} trajectory;

void rf_paper_policy_draw(rf_paper_policy *p, rf_rng *rng, size_t samples, double epsilon,
                          rf_candidates *out) {
    size_t alive = p->link.n * samples;
    trajectory *all = rf_zalloc(alive, sizeof *all);
    for (size_t i = 0; i < alive; i++) all[i].state = all[i].prefix.link = (uint32_t)(i / samples);
    rf_paper_encode(&p->net);
    for (uint32_t depth = 0; depth < (uint32_t)p->net.pass.network->model->order; depth++) {
        rf_table prefixes = {.key_size = 2 * sizeof(uint32_t)};
        rf_paper_policy_clear_states(p);
        for (trajectory *t = all; t < all + alive; t++) {
            t->state =
                rf_table_add(&prefixes, (uint32_t[]){t->state, depth ? t->prefix.object[depth - 1] : 0});
            if (t->state == p->net.state.n) rf_paper_policy_add_state(p, &t->prefix, RF_ABSENT);
        }
        rf_table_free(&prefixes);
        rf_paper_policy_evaluate(p);
        size_t kept = 0;
        for (trajectory *t = all; t < all + alive; t++) {
            size_t first = rf_paper_first_row(p, t->state), rows = p->state_end.at[t->state] - first;
            if (!rows) continue;
            rf_rng *own = &rng[t->prefix.link];
            size_t row = epsilon > 0 && rf_chance(own, epsilon) ? rf_below(own, rows)
                                                                : rf_draw(own, p->flow.at + first, rows);
            t->prefix.object[t->prefix.depth++] = p->net.row_object.at[first + RF_MIN(row, rows - 1)] -
                                                  (uint32_t)rf_paper_first_object(&p->net, t->prefix.link);
            all[kept++] = *t;
        }
        alive = kept;
    }
    for (const trajectory *t = all; t < all + alive; t++) {
        RF_PUSH(*out, (rf_candidate){.link = t->prefix.link, .order = t->prefix.depth, .draws = 1});
        memcpy(out->at[out->n - 1].facet, t->prefix.object, sizeof t->prefix.object);
    }
    free(all);
}
