/* A right-triangulated irregular network: each triangle that errs is halved across its hypotenuse, and so is
 * the neighbour that shares that, which leaves no cracks. */
#include "scene/model/terrain.h"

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

static bool errs(const mesher *m, right_triangle t) {
    const float *height = m->lattice->height;
    const bool *water = m->lattice->water;
    bool minds_shore = hypot(t.a.x - t.b.x, t.a.y - t.b.y) > m->shore_cells;
    double area = turn(t.a, t.b, t.apex);
    node p;
    for (p.y = RF_MIN(t.apex.y, RF_MIN(t.a.y, t.b.y)); p.y <= RF_MAX(t.apex.y, RF_MAX(t.a.y, t.b.y)); p.y++)
        for (p.x = RF_MIN(t.apex.x, RF_MIN(t.a.x, t.b.x)); p.x <= RF_MAX(t.apex.x, RF_MAX(t.a.x, t.b.x));
             p.x++) {
            int of_a = turn(t.b, t.apex, p), of_b = turn(t.apex, t.a, p), of_apex = turn(t.a, t.b, p);
            if (of_a < 0 || of_b < 0 || of_apex < 0) continue;
            double meshed =
                (of_a * (double)height[index_of(m, t.a)] + of_b * (double)height[index_of(m, t.b)] +
                 of_apex * (double)height[index_of(m, t.apex)]) /
                area;
            if (fabs(meshed - height[index_of(m, p)]) > m->error) return true;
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
    const bool *water = m->lattice->water;
    bool wet = water[index_of(m, t.a)] + water[index_of(m, t.b)] + water[index_of(m, t.apex)] >= 2;
    uint32_t a = vertex_at(m, t.a), b = vertex_at(m, t.b), apex = vertex_at(m, t.apex);
    rf_scene_add_triangle(m->scene, a, b, apex, m->material[wet]);
}

void rf_scene_add_terrain(rf_scene *scene, const rf_height_lattice *l, double error, double shore_error,
                          uint32_t land, uint32_t water) {
    int last = (int)l->side - 1;
    double cell = fmax(l->area.high.x - l->area.low.x, l->area.high.y - l->area.low.y) / last;
    mesher m = {scene,
                l,
                error,
                shore_error / cell,
                rf_zalloc(l->side * l->side, sizeof(bool)),
                rf_zalloc(l->side * l->side, sizeof(uint32_t)),
                {land, water}};
    const right_triangle halves[2] = {{{0, 0}, {last, last}, {0, last}}, {{last, last}, {0, 0}, {last, 0}}};
    for (int depth = 2 * __builtin_ctz((unsigned)last); depth >= 0; depth--)
        for (int k = 0; k < 2; k++) judge(&m, halves[k], depth);
    for (int k = 0; k < 2; k++) emit(&m, halves[k]);
    free(m.splits);
    free(m.vertex);
}
