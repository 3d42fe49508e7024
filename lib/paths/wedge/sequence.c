#include "paths/wedge/sequence.h"

#include "physics/path/check.h"

bool rf_sequence_of(const rf_space *space, const rf_path *path, rf_interaction_sequence *sequence) {
    const int wedges = rf_path_count(path, RF_DIFFRACTION);
    if (!wedges || wedges + rf_path_count(path, RF_REFLECTION) < path->order) return false;
    memset(sequence, 0, sizeof *sequence);
    sequence->order = (uint32_t)path->order;
    for (int k = 0; k < path->order; k++) {
        const bool is_wedge = path->kind[k] == RF_DIFFRACTION;
        sequence->kind[k] = path->kind[k];
        sequence->side[k] = is_wedge ? path->side[k] : 0;
        sequence->facet[k] =
            is_wedge ? path->facet[k] : rf_first_facet(space, space->surfaces->surface_of[path->facet[k]]);
    }
    return true;
}

static int first_wedge(const rf_interaction_sequence *sequence) {
    int k = 0;
    while (sequence->kind[k] != RF_DIFFRACTION) k++;
    return k;
}

static int last_wedge(const rf_interaction_sequence *sequence) {
    int k = (int)sequence->order - 1;
    while (sequence->kind[k] != RF_DIFFRACTION) k--;
    return k;
}

/* Most sequences that fail do so on this leg, since it is the receiver that has moved. */
static bool ends_hidden(const rf_finder *f, const rf_route *route) {
    const rf_path path = rf_path_of(route, f->paths.tx, f->paths.rx);
    const rf_leg leg = {.start = rf_end_at(f->space->mesh, &path, path.order - 1)};
    return rf_rays()->blocker(f->space->mesh, route->point[path.order - 1], path.rx, &leg) != RF_ABSENT;
}

void rf_follow_sequence(rf_finder *f, const rf_interaction_sequence *sequence) {
    const rf_space *space = f->space;
    const rf_path unsolved = {f->paths.tx,     f->paths.rx,    (int)sequence->order,
                              sequence->facet, sequence->kind, .side = sequence->side};
    const int first = first_wedge(sequence), last = last_wedge(sequence);
    rf_v3 point[RF_MAX_ORDER], from = unsolved.tx;
    if (!rf_path_diffract(space->mesh, &unsolved, first, last, point)) return;

    rf_route route;
    route.order = 0;
    rf_mirrors mirrors = {0};
    for (int k = 0; k < unsolved.order; k++) {
        if (unsolved.kind[k] == RF_REFLECTION) {
            mirrors.surface[mirrors.count++] = space->surfaces->surface_of[unsolved.facet[k]];
            continue;
        }
        if (!rf_route_reflect(&route, space->surfaces, space->mesh, &mirrors, from, point[k], false)) return;
        rf_route_add(&route, RF_DIFFRACTION, unsolved.facet[k], unsolved.side[k], point[k]);
        from = point[k];
        mirrors.count = 0;
    }
    if (rf_route_reflect(&route, space->surfaces, space->mesh, &mirrors, from, unsolved.rx, false) &&
        !ends_hidden(f, &route))
        rf_finder_try(f, &route);
}

static void append(rf_interaction_sequence *to, const rf_interaction_sequence *from, int first, int end) {
    for (int k = first; k < end; k++, to->order++) {
        to->facet[to->order] = from->facet[k];
        to->kind[to->order] = from->kind[k];
        to->side[to->order] = from->side[k];
    }
}

/* What comes before a wedge or after it. Either part includes the wedge. */
typedef struct {
    uint64_t wedge;
    rf_interaction_sequence part;
} piece;

typedef RF_VEC(piece) pieces;

static void add_piece(pieces *list, const rf_interaction_sequence *sequence, int wedge, int first, int end) {
    piece next;
    memset(&next, 0, sizeof next);
    next.wedge = 3 * (uint64_t)sequence->facet[wedge] + sequence->side[wedge];
    append(&next.part, sequence, first, end);
    RF_PUSH(*list, next);
}

static int by_wedge(const void *left, const void *right) {
    const piece *a = left, *b = right;
    return a->wedge != b->wedge ? RF_COMPARE(a->wedge, b->wedge) : memcmp(&a->part, &b->part, sizeof a->part);
}

static void sort_distinct(pieces *list) {
    rf_sort(list->at, list->n, sizeof *list->at, by_wedge);
    size_t kept = 0;
    for (size_t i = 0; i < list->n; i++)
        if (!kept || by_wedge(&list->at[kept - 1], &list->at[i])) list->at[kept++] = list->at[i];
    list->n = kept;
}

static int wedges_of(const rf_interaction_sequence *sequence) {
    return 1 + (first_wedge(sequence) != last_wedge(sequence));
}

static void add_joined(rf_sequences *out, const piece *head, const piece *tail, const rf_rules *rules) {
    const int wedges = wedges_of(&head->part) + wedges_of(&tail->part) - 1;
    const int order = (int)(head->part.order + tail->part.order) - 1;
    if (order < RF_MAX(2, rules->min_order) || !rf_rules_allow(rules, order - wedges, wedges, 0)) return;
    rf_interaction_sequence joined = head->part;
    append(&joined, &tail->part, 1, (int)tail->part.order);
    RF_PUSH(*out, joined);
}

typedef enum { AT_FIRST_WEDGE, AT_LAST_WEDGE } crossing;

static void cross(rf_sequences *sequences, const rf_rules *rules, crossing where) {
    pieces heads = {0}, tails = {0};
    RF_EACH(const rf_interaction_sequence, sequence, *sequences) {
        const int wedge = where == AT_FIRST_WEDGE ? first_wedge(sequence) : last_wedge(sequence);
        add_piece(&heads, sequence, wedge, 0, wedge + 1);
        add_piece(&tails, sequence, wedge, wedge, (int)sequence->order);
        /* The receiver may also see that wedge itself. */
        if (where == AT_LAST_WEDGE) add_piece(&tails, sequence, wedge, wedge, wedge + 1);
    }
    sort_distinct(&heads);
    sort_distinct(&tails);
    sequences->n = 0;
    size_t first = 0;
    RF_EACH(const piece, head, heads) {
        while (tails.at[first].wedge != head->wedge) first++;
        for (size_t i = first; i < tails.n && tails.at[i].wedge == head->wedge; i++)
            add_joined(sequences, head, &tails.at[i], rules);
    }
    free(heads.at);
    free(tails.at);
}

void rf_cross_sequences(rf_sequences *sequences, const rf_rules *rules) {
    cross(sequences, rules, AT_FIRST_WEDGE);
    cross(sequences, rules, AT_LAST_WEDGE);
}

void rf_follow_with_mirrors(rf_finder *f, const rf_interaction_sequence *sequence, const uint32_t mirror[2],
                            const rf_rules *rules) {
    const int order = (int)sequence->order, wedges = wedges_of(sequence);
    if (!rf_rules_allow(rules, order + 1 - wedges, wedges, 0)) return;
    for (int end = 0; end < 2; end++) {
        if (mirror[end] == RF_ABSENT) continue;
        const rf_interaction_sequence bounce = {1, {mirror[end]}, .kind = {RF_REFLECTION}};
        rf_interaction_sequence longer = end ? *sequence : bounce;
        append(&longer, end ? &bounce : sequence, 0, end ? 1 : order);
        rf_follow_sequence(f, &longer);
    }
}
