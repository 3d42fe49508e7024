/* A right-triangulated irregular network: each triangle that errs is halved across its hypotenuse, and so is
 * the neighbour that shares that, which leaves no cracks. */
#include "scene/model/terrain.h"

#define ERROR_DOUBLES_AT 1000.0 /* metres from the inner ground */
#define MOST_ERROR_GROWTH 5.0

typedef struct {
    int x, y;
} node;

/* The right angle is at `apex`. */
typedef struct {
    node a, b, apex;
} right_triangle;

typedef struct {
    rf_scene *scene;
    const rf_height_lattice *lattice;
    double error, shore_cells;
    bool *splits;     /* for each node: whether the hypotenuse through it is halved */
    uint32_t *vertex; /* for each node, plus one */
    uint32_t material[2];
    node hole[2]; /* the low and the high corner of what is left out; equal if nothing is */
    double cell;  /* metres */
} mesher;

static size_t index_of(const mesher *m, node n) {
    return (size_t)n.y * m->lattice->side + (size_t)n.x;
}

static node middle_of(node a, node b) {
    return (node){(a.x + b.x) / 2, (a.y + b.y) / 2};
}

static bool is_smallest(right_triangle t) {
    return abs(t.a.x - t.apex.x) + abs(t.a.y - t.apex.y) == 1;
}

static right_triangle half_of(right_triangle t, int which) {
    node middle = middle_of(t.a, t.b);
    return which ? (right_triangle){t.b, t.apex, middle} : (right_triangle){t.apex, t.a, middle};
}

static int turn(node a, node b, node c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

static bool has_hole(const mesher *m) {
    return m->hole[1].x > m->hole[0].x;
}

static node lowest_of(right_triangle t) {
    return (node){RF_MIN(t.apex.x, RF_MIN(t.a.x, t.b.x)), RF_MIN(t.apex.y, RF_MIN(t.a.y, t.b.y))};
}

static node highest_of(right_triangle t) {
    return (node){RF_MAX(t.apex.x, RF_MAX(t.a.x, t.b.x)), RF_MAX(t.apex.y, RF_MAX(t.a.y, t.b.y))};
}

/* Negative if their boxes overlap. */
static int cells_from_hole(const mesher *m, right_triangle t) {
    const node low = lowest_of(t), high = highest_of(t);
    return RF_MAX(RF_MAX(m->hole[0].x - high.x, low.x - m->hole[1].x),
                  RF_MAX(m->hole[0].y - high.y, low.y - m->hole[1].y));
}

static bool is_in_hole(const mesher *m, right_triangle t) {
    const node low = lowest_of(t), high = highest_of(t);
    return low.x >= m->hole[0].x && low.y >= m->hole[0].y && high.x <= m->hole[1].x && high.y <= m->hole[1].y;
}

static bool errs(const mesher *m, right_triangle t) {
    const int away = has_hole(m) ? cells_from_hole(m, t) : 0;
    if (away < 0) return !is_in_hole(m, t);
    const double error = m->error * fmin(MOST_ERROR_GROWTH, 1 + away * m->cell / ERROR_DOUBLES_AT);
    const node low = lowest_of(t), high = highest_of(t);
    const float *height = m->lattice->height;
    const bool *water = m->lattice->water;
    bool minds_shore = hypot(t.a.x - t.b.x, t.a.y - t.b.y) > m->shore_cells;
    double area = turn(t.a, t.b, t.apex);
    node p;
    for (p.y = low.y; p.y <= high.y; p.y++)
        for (p.x = low.x; p.x <= high.x; p.x++) {
            int of_a = turn(t.b, t.apex, p), of_b = turn(t.apex, t.a, p), of_apex = turn(t.a, t.b, p);
            if (of_a < 0 || of_b < 0 || of_apex < 0) continue;
            double meshed =
                (of_a * (double)height[index_of(m, t.a)] + of_b * (double)height[index_of(m, t.b)] +
                 of_apex * (double)height[index_of(m, t.apex)]) /
                area;
            if (fabs(meshed - height[index_of(m, p)]) > error) return true;
            if (minds_shore && water[index_of(m, p)] != water[index_of(m, t.apex)]) return true;
        }
    return false;
}

/* Judges the triangles that lie `depth` halvings under this one. The finer ones have been judged. */
static void judge(const mesher *m, right_triangle t, int depth) {
    if (is_smallest(t)) return;
    for (int which = 0; depth && which < 2; which++) judge(m, half_of(t, which), depth - 1);
    bool *splits = &m->splits[index_of(m, middle_of(t.a, t.b))];
    if (depth || *splits) return;
    for (int which = 0; which < 2; which++) {
        right_triangle half = half_of(t, which);
        *splits |= !is_smallest(half) && m->splits[index_of(m, middle_of(half.a, half.b))];
    }
    *splits = *splits || errs(m, t);
}

static uint32_t vertex_at(const mesher *m, node n) {
    const rf_height_lattice *l = m->lattice;
    uint32_t *vertex = &m->vertex[index_of(m, n)];
    double cells = (double)(l->side - 1);
    if (*vertex) return *vertex - 1;
    RF_PUSH(m->scene->vertex, rf_vec(l->area.low.x + (l->area.high.x - l->area.low.x) * n.x / cells,
                                     l->area.low.y + (l->area.high.y - l->area.low.y) * n.y / cells,
                                     l->height[index_of(m, n)]));
    return (*vertex = (uint32_t)m->scene->vertex.n) - 1;
}

static void emit(const mesher *m, right_triangle t) {
    if (!is_smallest(t) && m->splits[index_of(m, middle_of(t.a, t.b))]) {
        emit(m, half_of(t, 0));
        emit(m, half_of(t, 1));
        return;
    }
    if (is_in_hole(m, t)) return;
    const bool *water = m->lattice->water, *sea = m->lattice->sea;
    const bool wet = water[index_of(m, t.a)] + water[index_of(m, t.b)] + water[index_of(m, t.apex)] >= 2 ||
                     (sea && sea[index_of(m, t.a)] && sea[index_of(m, t.b)] && sea[index_of(m, t.apex)]);
    uint32_t a = vertex_at(m, t.a), b = vertex_at(m, t.b), apex = vertex_at(m, t.apex);
    rf_scene_add_triangle(m->scene, a, b, apex, m->material[wet]);
}

static mesher mesher_of(rf_scene *scene, const rf_height_lattice *l, const rf_terrain_style *style) {
    const double cell =
        fmax(l->area.high.x - l->area.low.x, l->area.high.y - l->area.low.y) / (double)(l->side - 1);
    return (mesher){
        scene,       l, style->error, style->shore_error / cell, .material = {style->land, style->water},
        .cell = cell};
}

static void mesh(mesher m) {
    const size_t side = m.lattice->side;
    const int last = (int)side - 1;
    m.splits = rf_zalloc(side * side, sizeof *m.splits);
    m.vertex = rf_zalloc(side * side, sizeof *m.vertex);
    const right_triangle halves[2] = {{{0, 0}, {last, last}, {0, last}}, {{last, last}, {0, 0}, {last, 0}}};
    for (int depth = 2 * __builtin_ctz((unsigned)last); depth >= 0; depth--)
        for (int k = 0; k < 2; k++) judge(&m, halves[k], depth);
    for (int k = 0; k < 2; k++) emit(&m, halves[k]);
    free(m.splits);
    free(m.vertex);
}

void rf_scene_add_terrain(rf_scene *scene, const rf_height_lattice *lattice, const rf_terrain_style *style) {
    mesh(mesher_of(scene, lattice, style));
}

/* A vertex on a rectangle's edge. `round` runs anticlockwise from 0 to 4, by one for each side. */
typedef struct {
    double round;
    uint32_t vertex;
} rim_point;

typedef RF_VEC(rim_point) rim;

static int by_round(const void *a, const void *b) {
    return RF_COMPARE(((const rim_point *)a)->round, ((const rim_point *)b)->round);
}

/* NaN for a point off the edge. */
static double way_round(rf_rectangle r, rf_v3 p) {
    const double near = 1e-9;
    const double east = (p.x - r.low.x) / (r.high.x - r.low.x),
                 north = (p.y - r.low.y) / (r.high.y - r.low.y);
    if (fmin(east, north) < -near || fmax(east, north) > 1 + near) return NAN;
    if (north < near) return east;
    if (east > 1 - near) return 1 + north;
    if (north > 1 - near) return 3 - east;
    return east < near ? 4 - north : NAN;
}

/* Of the ground's triangles from `first` on. Its first point comes again at its end. */
static rim rim_of(const rf_scene *scene, size_t first, rf_rectangle r) {
    rim found = {0};
    bool *seen = rf_zalloc(scene->vertex.n, sizeof *seen);
    for (size_t i = first; i < scene->triangle.n; i++)
        for (int k = 0; k < 3 && scene->object.at[scene->object_of.at[i]].role == RF_ROLE_GROUND; k++) {
            const uint32_t vertex = scene->triangle.at[i].corner[k];
            const double round = way_round(r, scene->vertex.at[vertex]);
            if (!seen[vertex] && !isnan(round)) RF_PUSH(found, (rim_point){round, vertex});
            seen[vertex] = true;
        }
    free(seen);
    rf_sort(found.at, found.n, sizeof *found.at, by_round);
    if (found.n) RF_PUSH(found, (rim_point){4, found.at->vertex});
    return found;
}

static void join_rims(const mesher *m, const rim *inner, const rim *outer) {
    const rf_height_lattice *l = m->lattice;
    for (size_t i = 0, o = 0; inner->n && outer->n && (i + 1 < inner->n || o + 1 < outer->n);) {
        const uint32_t from = inner->at[i].vertex, to = outer->at[o].vertex;
        const bool goes_outside =
            i + 1 == inner->n || (o + 1 < outer->n && outer->at[o + 1].round <= inner->at[i + 1].round);
        const uint32_t next = goes_outside ? outer->at[++o].vertex : inner->at[++i].vertex;
        const size_t at = rf_lattice_node(l, (rf_v2){m->scene->vertex.at[to].x, m->scene->vertex.at[to].y});
        rf_scene_add_triangle(m->scene, from, to, next, m->material[l->water[at] || (l->sea && l->sea[at])]);
    }
}

void rf_scene_surround_terrain(rf_scene *scene, rf_rectangle inner, const rf_height_lattice *l,
                               const rf_terrain_style *style) {
    mesher m = mesher_of(scene, l, style);
    const size_t low = rf_lattice_node(l, inner.low) - l->side - 1,
                 high = rf_lattice_node(l, inner.high) + l->side + 1;
    m.hole[0] = (node){(int)(low % l->side), (int)(low / l->side)};
    m.hole[1] = (node){(int)(high % l->side), (int)(high / l->side)};
    const rim inside = rim_of(scene, 0, inner);
    const size_t first = scene->triangle.n;
    mesh(m);
    const rim outside =
        rim_of(scene, first, (rf_rectangle){rf_lattice_point(l, low), rf_lattice_point(l, high)});
    join_rims(&m, &inside, &outside);
    free(inside.at);
    free(outside.at);
}
