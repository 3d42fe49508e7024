#include "scene/geom/profile.h"

#include "scene/geom/edge.h"

#define EDGES_A_CELL 2.0
#define MOST_CELLS_A_SIDE 4096
#define STRADDLERS 256   /* edges that are collected before their crossings are worked out */
#define ODD_MARGIN 0.371 /* cells around the scene, so that round coordinates miss the grid's lines */

/* The cells under a segment in turn, each with its range of t from 0 to 1. */
typedef struct {
    int64_t cell[2], way[2];
    double next[2], stride[2], enter, leave, end;
} crossing;

static bool start_crossing(const rf_roof_grid *g, rf_v3 from, rf_v3 span, crossing *c) {
    const double at[2] = {(from.x - g->low.x) / g->step, (from.y - g->low.y) / g->step},
                 rate[2] = {span.x / g->step, span.y / g->step}, size[2] = {g->nx, g->ny};
    *c = (crossing){.end = 1};
    for (int k = 0; k < 2; k++)
        if (!rf_clip_range(at[k], rate[k], &c->leave, &c->end) ||
            !rf_clip_range(size[k] - at[k], -rate[k], &c->leave, &c->end))
            return false;
    for (int k = 0; k < 2; k++) {
        c->cell[k] = (int64_t)rf_clamp(at[k] + c->leave * rate[k], 0, size[k] - 1);
        c->way[k] = rate[k] > 0 ? 1 : -1;
        c->stride[k] = 1 / fabs(rate[k]);
        c->next[k] = rate[k] == 0 ? INFINITY : ((double)(c->cell[k] + (rate[k] > 0)) - at[k]) / rate[k];
    }
    return true;
}

static inline bool next_cell(const rf_roof_grid *g, crossing *c, size_t *cell) {
    if (c->leave > c->end || c->cell[0] < 0 || c->cell[1] < 0 || c->cell[0] >= g->nx || c->cell[1] >= g->ny)
        return false;
    *cell = (size_t)(c->cell[1] * g->nx + c->cell[0]);
    int axis = c->next[1] < c->next[0];
    c->enter = c->leave;
    c->leave = c->next[axis];
    c->next[axis] += c->stride[axis];
    c->cell[axis] += c->way[axis];
    return true;
}

/* Not the seams of a flat surface, upright edges, or what lies on the scene's floor. */
static bool can_screen(const rf_mesh *mesh, const rf_topology *topology, const rf_roof_edge *edge,
                       double floor) {
    uint32_t side = edge->side, twin = topology->ring[side];
    bool seam =
        twin != side && topology->ring[twin] == side &&
        rf_dot(mesh->facet[side / 3].edge[side % 3].normal, mesh->facet[twin / 3].edge[twin % 3].normal) <
            RF_SAME_DIRECTION * RF_SAME_DIRECTION - 1;
    return !seam && fabs(edge->span.x) + fabs(edge->span.y) > RF_SAME_WALL &&
           edge->start.z + RF_MAX(edge->span.z, 0) > floor + RF_SAME_WALL;
}

void rf_roof_grid_build(rf_roof_grid *g, const rf_mesh *mesh, const rf_topology *topology,
                        const uint8_t *flags, uint8_t wanted) {
    rf_box all = rf_mesh_bounds(mesh);
    RF_VEC(rf_roof_edge) edges = {0};
    for (uint32_t side = 0; side < 3 * mesh->facets; side++) {
        rf_v3 start = rf_corner(mesh, side / 3, (int)(side % 3));
        rf_roof_edge edge = {start, rf_sub(rf_corner(mesh, side / 3, (int)((side + 1) % 3)), start), side};
        if ((!flags || (flags[side / 3] & wanted)) && rf_side_leads(topology, side) &&
            can_screen(mesh, topology, &edge, all.low.z))
            RF_PUSH(edges, edge);
    }
    rf_v3 size = rf_sub(all.high, all.low);
    double step = fmax(sqrt(EDGES_A_CELL * size.x * size.y / (double)(edges.n + 1)),
                       fmax(fmax(size.x, size.y) / MOST_CELLS_A_SIDE, 1));
    *g = (rf_roof_grid){{all.low.x - ODD_MARGIN * step, all.low.y - ODD_MARGIN * step},
                        step,
                        .nx = (uint32_t)(size.x / step) + 2,
                        .ny = (uint32_t)(size.y / step) + 2};
    size_t cells = (size_t)g->nx * g->ny, cell;
    g->first = rf_zalloc(cells + 2, sizeof *g->first);
    crossing c;
    for (size_t i = 0; i < edges.n; i++)
        for (bool inside = start_crossing(g, edges.at[i].start, edges.at[i].span, &c);
             inside && next_cell(g, &c, &cell);)
            g->first[cell + 2]++;
    for (cell = 2; cell < cells + 2; cell++) g->first[cell] += g->first[cell - 1];
    g->edge = rf_alloc(g->first[cells + 1], sizeof *g->edge);
    for (size_t i = 0; i < edges.n; i++)
        for (bool inside = start_crossing(g, edges.at[i].start, edges.at[i].span, &c);
             inside && next_cell(g, &c, &cell);)
            g->edge[g->first[cell + 1]++] = edges.at[i];
    free(edges.at);
}

void rf_roof_grid_free(rf_roof_grid *grid) {
    free(grid->first);
    free(grid->edge);
    *grid = (rf_roof_grid){0};
}

void rf_screens_insert(rf_screens *out, rf_screen screen) {
    size_t at = out->n;
    while (at && out->at[at - 1].run > screen.run + RF_TOUCH) at--;
    if (at && out->at[at - 1].run >= screen.run - RF_TOUCH) {
        if (screen.z > out->at[at - 1].z) out->at[at - 1] = screen;
        return;
    }
    RF_RESIZE(*out, out->n + 1);
    for (size_t k = out->n - 1; k > at; k--) out->at[k] = out->at[k - 1];
    out->at[at] = screen;
}

/* An edge whose ends are on both sides of a line, and the line's range of t in the edge's cell. */
typedef struct {
    const rf_roof_edge *edge;
    double enter, leave;
} straddler;

static void insert_crossings(const straddler *found, size_t count, rf_v3 a, rf_v3 span, double length,
                             double run, rf_screens *out) {
    double slack = RF_EPSILON / length;
    for (const straddler *s = found; s < found + count; s++) {
        const rf_roof_edge *e = s->edge;
        double x = e->start.x - a.x, y = e->start.y - a.y;
        double from = span.x * y - span.y * x, rate = span.x * e->span.y - span.y * e->span.x;
        if (rate == 0) continue;
        double inverse = 1 / rate, t = (x * e->span.y - y * e->span.x) * inverse;
        bool in_cell = t >= s->enter - slack && t <= s->leave + slack;
        if (in_cell && t * length >= RF_SAME_WALL && (1 - t) * length >= RF_SAME_WALL)
            rf_screens_insert(
                out, (rf_screen){run + t * length, e->start.z - from * inverse * e->span.z, e->side});
    }
}

void rf_profile_extend(const rf_roof_grid *g, rf_v3 a, rf_v3 b, double run, rf_screens *out) {
    rf_v3 span = rf_sub(b, a);
    double length = rf_plan_distance(a, b);
    straddler found[STRADDLERS];
    size_t count = 0, cell;
    crossing c;
    for (bool inside = length > RF_SAME_WALL && start_crossing(g, a, span, &c);
         inside && next_cell(g, &c, &cell);)
        for (const rf_roof_edge *e = g->edge + g->first[cell], *end = g->edge + g->first[cell + 1]; e < end;
             e++) {
            double from = span.x * (e->start.y - a.y) - span.y * (e->start.x - a.x);
            double rate = span.x * e->span.y - span.y * e->span.x;
            /* No branch: the processor could not predict it. */
            found[count] = (straddler){e, c.enter, c.leave};
            count += from * (from + rate) <= 0;
            if (count < STRADDLERS) continue;
            insert_crossings(found, count, a, span, length, run, out);
            count = 0;
        }
    insert_crossings(found, count, a, span, length, run, out);
}

void rf_profile_between(const rf_roof_grid *g, rf_v3 a, rf_v3 b, rf_screens *out) {
    out->n = 0;
    rf_profile_extend(g, a, b, 0, out);
}
