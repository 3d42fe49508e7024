#include "scene/model/lattice.h"

size_t rf_lattice_node(const rf_height_lattice *l, rf_v2 point) {
    const double last = (double)(l->side - 1);
    const double column = last * (point.x - l->area.low.x) / (l->area.high.x - l->area.low.x);
    const double row = last * (point.y - l->area.low.y) / (l->area.high.y - l->area.low.y);
    return (size_t)rf_clamp(round(row), 0, last) * l->side + (size_t)rf_clamp(round(column), 0, last);
}

/* Gives each void on a row or a column the last height before it. */
static void sweep_line(const rf_height_lattice *l, size_t line, bool by_row, bool backwards, double *sum,
                       double *weight) {
    float latest = NAN;
    for (size_t step = 0, since = 0; step < l->side; step++) {
        size_t along = backwards ? l->side - 1 - step : step;
        size_t i = by_row ? line * l->side + along : along * l->side + line;
        since = isnan(l->height[i]) ? since + 1 : 0;
        if (!since) latest = l->height[i];
        if (!since || isnan(latest)) continue;
        sum[i] += latest / (double)since;
        weight[i] += 1 / (double)since;
    }
}

/* Each void takes the nearest heights in four directions, weighed by one over their distances. That meets a
 * plane exactly. A corner that sees none is reached by a second round. */
void rf_lattice_fill_voids(rf_height_lattice *l) {
    size_t side = l->side, nodes = side * side;
    double *sum = rf_alloc(2 * nodes, sizeof *sum), *weight = sum + nodes;
    for (int round = 0; round < 2; round++) {
        memset(sum, 0, 2 * nodes * sizeof *sum);
        for (unsigned way = 0; way < 4; way++)
            for (size_t line = 0; line < side; line++) sweep_line(l, line, way % 2, way / 2, sum, weight);
        for (size_t i = 0; i < nodes; i++)
            if (weight[i] > 0) l->height[i] = (float)(sum[i] / weight[i]);
    }
    free(sum);
}

/* The least of `sign` times the values within a reach, along one line, by a queue of those that could yet be
 * it. */
static void slide(float *line, size_t count, size_t stride, size_t reach, float sign) {
    float *value = rf_alloc(count, sizeof *value);
    size_t *queue = rf_alloc(count, sizeof *queue), head = 0, tail = 0;
    for (size_t i = 0; i < count; i++) value[i] = sign * line[i * stride];
    for (size_t i = 0; i < count + reach; i++) {
        while (i < count && tail > head && value[queue[tail - 1]] >= value[i]) tail--;
        if (i < count) queue[tail++] = i;
        if (i < reach) continue;
        while (head + 1 < tail && queue[head] + 2 * reach < i) head++;
        line[(i - reach) * stride] = sign * value[queue[head]];
    }
    free(value);
    free(queue);
}

void rf_lattice_open(rf_height_lattice *l, double width) {
    const double extent[2] = {l->area.high.x - l->area.low.x, l->area.high.y - l->area.low.y};
    for (int pass = 0; pass < 4; pass++) {
        const bool by_column = pass % 2, is_erosion = pass < 2;
        const size_t reach = (size_t)(width / 2 * (double)(l->side - 1) / extent[by_column]);
        for (size_t line = 0; line < l->side; line++)
            slide(l->height + (by_column ? line : line * l->side), l->side, by_column ? l->side : 1, reach,
                  is_erosion ? 1 : -1);
    }
}

bool *rf_lattice_flood(const rf_height_lattice *l, float level) {
    const uint32_t side = (uint32_t)l->side, last = side - 1;
    bool *flooded = rf_zalloc(l->side * l->side, sizeof *flooded);
    rf_indices next = {0};
    for (uint32_t k = 0; k < side; k++)
        RF_APPEND(next, ((const uint32_t[]){k, last * side + k, k * side, k * side + last}), 4);
    while (next.n) {
        const uint32_t node = next.at[--next.n];
        if (flooded[node] || !(l->height[node] <= level)) continue;
        flooded[node] = true;
        if (node % side) RF_PUSH(next, node - 1);
        if (node % side < last) RF_PUSH(next, node + 1);
        if (node / side) RF_PUSH(next, node - side);
        if (node / side < last) RF_PUSH(next, node + side);
    }
    free(next.at);
    return flooded;
}

void rf_lattice_free(rf_height_lattice *l) {
    free(l->height);
    free(l->water);
    free(l->sea);
}
