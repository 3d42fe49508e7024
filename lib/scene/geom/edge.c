#include "scene/geom/edge.h"

#include "core/pool.h"

#define THIN_BLOCK 128 /* planes that are tested at once, in vector code */
#define SIDES_A_TASK 4096

/* A surface that an edge bounds. */
typedef struct {
    uint32_t surface, edge;
} border;

/* Where a facet lies along a side. */
typedef struct {
    uint32_t facet;
    double low, high;
} contact;

typedef struct {
    RF_VEC(rf_edge) edge;
    RF_VEC(border) border; /* edges count within the task */
    RF_VEC(contact) contact;
    RF_VEC(double) cut;
} task;

typedef struct {
    const rf_mesh *mesh;
    const rf_topology *topology;
    const rf_surfaces *surfaces;
    task *task;
} builder;

/* Other facets only narrow the sector that those on the edge itself leave. */
static bool may_be_wedge(const builder *b, uint32_t side, rf_v3 along) {
    rf_wedge wedge = {along, .facet = {RF_ABSENT, RF_ABSENT}};
    uint32_t twin = side;
    for (int n = 0; n < RF_MOST_NEIGHBOURS && (!n || twin != side); n++, twin = b->topology->ring[twin])
        if (!rf_wedge_add_face(&wedge, b->mesh->facet[twin / 3].edge[twin % 3].normal, twin / 3))
            return false;
    return true;
}

static bool find_contact(const rf_facet *facet, const rf_segment *line, double touch, contact *c) {
    double height = rf_height(&facet->plane, line->start), rate = rf_dot(facet->plane.normal, line->along);
    bool touches = fabs(rate) <= RF_PARALLEL && rf_clip_range(touch + height, rate, &c->low, &c->high) &&
                   rf_clip_range(touch - height, -rate, &c->low, &c->high);
    for (const rf_plane *edge = facet->edge; touches && edge < facet->edge + 3; edge++)
        touches = rf_clip_range(rf_height(edge, line->start) + touch, rf_dot(edge->normal, line->along),
                                &c->low, &c->high);
    return touches;
}

static int ascending(const void *a, const void *b) {
    return RF_COMPARE(*(const double *)a, *(const double *)b);
}

/* Lists the facets that lie along a side, and the places where one of them starts or ends. */
static void examine_edge(const builder *b, const rf_segment *line, task *t) {
    const rf_mesh *mesh = b->mesh;
    double touch = RF_TOUCH * mesh->metre;
    rf_walk walk;
    t->contact.n = t->cut.n = 0;
    rf_walk_near(&walk, &mesh->bvh, line->start, rf_segment_at(line, line->length), touch);
    for (uint32_t facet; (facet = rf_walk_item(&walk, &mesh->bvh)) != RF_ABSENT;) {
        contact c = {facet, 0, line->length};
        if (!find_contact(&mesh->facet[facet], line, touch, &c)) continue;
        RF_PUSH(t->contact, c);
        if (c.low > 0) RF_PUSH(t->cut, c.low);
        if (c.high < line->length) RF_PUSH(t->cut, c.high);
    }
    RF_PUSH(t->cut, line->length);
    rf_sort(t->cut.at, t->cut.n, sizeof(double), ascending);
}

static void add_borders(const builder *b, task *t, double middle) {
    uint32_t edge = (uint32_t)t->edge.n - 1;
    RF_EACH(const contact, c, t->contact) {
        if (c->low > middle || c->high < middle) continue;
        uint32_t surface = b->surfaces->surface_of[c->facet];
        bool known = false;
        for (size_t i = t->border.n; i-- && t->border.at[i].edge == edge;)
            known |= t->border.at[i].surface == surface;
        if (!known) RF_PUSH(t->border, (border){surface, edge});
    }
}

/* The wedge that the listed facets leave at a place. */
static bool wedge_among(const builder *b, const task *t, const rf_segment *line, double place,
                        rf_wedge *wedge) {
    rf_v3 point = rf_segment_at(line, place);
    *wedge = (rf_wedge){line->along, .facet = {RF_ABSENT, RF_ABSENT}};
    RF_EACH(const contact, c, t->contact)
        if (c->low <= place && place <= c->high && !rf_wedge_add_facet(wedge, b->mesh, c->facet, point))
            return false;
    return wedge->facet[0] != RF_ABSENT && !rf_wedge_ends_model(wedge, b->mesh, point);
}

static bool same_sector(const rf_wedge *a, const rf_wedge *b) {
    return rf_norm1(rf_sub(a->face[0], b->face[0])) + rf_norm1(rf_sub(a->face[1], b->face[1])) <=
           RF_SAME_DIRECTION;
}

static void add_side(const builder *b, uint32_t side, task *t) {
    rf_edge edge = {rf_side_of(b->mesh, side / 3, (int)(side % 3)), .facet = side / 3,
                    .side = (uint8_t)(side % 3)};
    if (!may_be_wedge(b, side, edge.line.along)) return;
    examine_edge(b, &edge.line, t);
    /* A facet that only meets the side's end touches a few RF_TOUCH of it, which go with the next segment. */
    double shortest = RF_FILTER_SLACK * RF_TOUCH * b->mesh->metre, low = 0;
    bool open = false;
    for (const double *cut = t->cut.at; cut != RF_END(t->cut); low = *cut++) {
        if (*cut - low < RF_MIN(shortest, edge.line.length / 2)) continue;
        /* A sliver is a face only where it is wider than RF_TOUCH, which may be at one end alone. */
        const double tried[] = {(low + *cut) / 2, low + shortest / 2, *cut - shortest / 2,
                                (3 * low + *cut) / 4, (low + 3 * *cut) / 4};
        const double *place = tried;
        while (place < tried + RF_COUNT(tried) &&
               !(*place > low && *place < *cut && wedge_among(b, t, &edge.line, *place, &edge.wedge)))
            place++;
        bool was_open = open;
        if (!(open = place < tried + RF_COUNT(tried))) continue;
        edge.low = RF_MAX(low - 2 * shortest, 0);
        if (!was_open || !same_sector(&t->edge.at[t->edge.n - 1].wedge, &edge.wedge)) RF_PUSH(t->edge, edge);
        t->edge.at[t->edge.n - 1].high = RF_MIN(*cut + 2 * shortest, edge.line.length);
        add_borders(b, t, *place);
    }
}

static void add_sides(void *context, size_t number) {
    const builder *b = context;
    task *t = &b->task[number];
    size_t end = RF_MIN((number + 1) * SIDES_A_TASK, 3 * (size_t)b->mesh->facets);
    for (uint32_t side = (uint32_t)(number * SIDES_A_TASK); side < end; side++)
        if (rf_side_leads(b->topology, side)) add_side(b, side, t);
    free(t->contact.at);
    free(t->cut.at);
}

static void list_thin(rf_edges *edges, const rf_mesh *mesh) {
    for (uint32_t i = 0; i < edges->edge.n; i++)
        if (rf_wedge_is_thin(&edges->edge.at[i].wedge)) RF_PUSH(edges->thin, i);
    for (int k = 0; k < 4; k++) edges->thin_plane[k] = rf_alloc(edges->thin.n, sizeof(float));
    for (size_t i = 0; i < edges->thin.n; i++) {
        const rf_plane *plane = &mesh->facet[edges->edge.at[edges->thin.at[i]].wedge.facet[0]].plane;
        const double terms[4] = {plane->normal.x, plane->normal.y, plane->normal.z,
                                 -rf_height(plane, mesh->bvh.origin)};
        for (int k = 0; k < 4; k++) edges->thin_plane[k][i] = (float)terms[k];
    }
}

void rf_edges_build(rf_edges *out, const rf_mesh *mesh, const rf_topology *topology,
                    const rf_surfaces *surfaces) {
    size_t tasks = (3 * (size_t)mesh->facets + SIDES_A_TASK - 1) / SIDES_A_TASK, count = surfaces->surface.n;
    builder b = {mesh, topology, surfaces, rf_zalloc(tasks, sizeof(task))};
    rf_parallel(tasks, add_sides, &b);
    *out = (rf_edges){.first = rf_zalloc(count + 2, sizeof(uint32_t))};
    for (const task *t = b.task; t < b.task + tasks; t++)
        for (size_t i = 0; i < t->border.n; i++) out->first[t->border.at[i].surface + 2]++;
    for (size_t s = 2; s < count + 2; s++) out->first[s] += out->first[s - 1];
    out->bounding = rf_alloc(out->first[count + 1], sizeof(uint32_t));
    for (const task *t = b.task; t < b.task + tasks; t++) {
        for (size_t i = 0; i < t->border.n; i++)
            out->bounding[out->first[t->border.at[i].surface + 1]++] =
                (uint32_t)out->edge.n + t->border.at[i].edge;
        RF_APPEND(out->edge, t->edge.at, t->edge.n);
        free(t->edge.at);
        free(t->border.at);
    }
    for (size_t i = 0; i < out->edge.n; i++)
        out->edge.at[i].opening = rf_wedge_opening(&out->edge.at[i].wedge);
    list_thin(out, mesh);
    free(b.task);
}

void rf_edges_free(rf_edges *edges) {
    free(edges->edge.at);
    free(edges->first);
    free(edges->bounding);
    free(edges->thin.at);
    for (int k = 0; k < 4; k++) free(edges->thin_plane[k]);
    *edges = (rf_edges){0};
}

size_t rf_next_thin_plane(const rf_edges *edges, const rf_mesh *mesh, rf_v3 point, size_t first) {
    rf_v3 local = rf_sub(point, mesh->bvh.origin);
    const float x = (float)local.x, y = (float)local.y, z = (float)local.z;
    const float reach = (float)(RF_RIM * mesh->metre + 2 * rf_bvh_slack(&mesh->bvh, point));
    float *const *plane = edges->thin_plane;
    for (; first < edges->thin.n; first += THIN_BLOCK) {
        const size_t count = RF_MIN(edges->thin.n - first, (size_t)THIN_BLOCK);
        int is_near[THIN_BLOCK], any = 0;
        for (size_t k = 0, i = first; k < count; k++, i++) {
            is_near[k] = fabsf(plane[0][i] * x + plane[1][i] * y + plane[2][i] * z - plane[3][i]) <= reach;
            any |= is_near[k];
        }
        for (size_t k = 0; any && k < count; k++)
            if (is_near[k]) return first + k;
    }
    return edges->thin.n;
}
