/* A transmitter's tree is walked once for all its receivers. Then each link in turn gets the rest of its
 * paths. */
#include "exact/exact.h"

#include "exact/direct.h"
#include "wedge/far_wedges.h"
#include "search/groups.h"
#include "exact/specular.h"
#include "modelled/surroundings.h"
#include "wedge/wedge_pairs.h"

/* Measured in cities: a mast's tree costs as much as those of this many receivers in the street. */
#define STREET_TREES 8
/* From this many reflections on, a mast's view costs less than the last level of a receiver's tree. */
#define DEEP 4
#define WELL_BELOW 5.0 /* metres */
#define LIGHT_LINKS_A_TASK 2048
#define LINKS_A_TASK 32

typedef struct {
    const rf_space *space;
    const rf_link_span *links;
    rf_exact_options options;
    rf_sink sink;
    rf_groups groups;
    rf_store *from_receivers; /* the specular paths of all links, if the receivers' trees gave them */
} job;

/* One transmitter's share of it. */
typedef struct {
    const job *job;
    const uint32_t *link;
    size_t count, task_size;
    rf_tree *tree;
    size_t meeting; /* all its receivers, if they are few and its tree meets theirs at one wedge; or else 0 */
    rf_tree *their_tree[STREET_TREES];
    rf_lit_wedges their_wedges[STREET_TREES];
    double *floor; /* of each link, from its straight way alone; NULL unless trees are pruned by it */
    bool direct;   /* whether its links are searched without beams */
    bool by_sight; /* whether its receivers find their wedges by looking around */
    rf_store specular;
    rf_lit_wedges wedges;
    rf_far_wedges in_view; /* of those, what its receivers aim at */
    rf_stretch_index stretches;
    rf_surroundings around; /* as each task starts */
} group;

/* One task's scratch space. */
typedef struct {
    rf_finder finder;
    rf_surroundings around;
    uint32_t occluder;
} worker;

static void start_link(const group *g, worker *w, size_t member) {
    const rf_link_span *links = g->job->links;
    size_t link = g->link[member];
    rf_finder_start(&w->finder, links->number[link], links->tx[link], links->rx[link]);
    rf_look_ahead(&w->around, &w->finder, rf_finder_try_straight(&w->finder, &w->occluder));
}

static void add_stored(rf_finder *f, const rf_store *store, size_t link) {
    for (size_t i = 0; store->first && i < rf_store_count(store, link); i++)
        rf_finder_keep(f, rf_store_path(store, link, i), NULL);
}

static void add_directly(rf_finder *f) {
    const rf_space *space = f->space;
    rf_path_list found = {0};
    RF_ISA_PICK(rf_direct)->search(
        &(rf_direct_link){space->surfaces, space->mesh, f->paths.tx, f->paths.rx,
                          RF_MAX(space->rules->min_order, 1),
                          RF_MIN(space->rules->max_order, space->rules->reflections)},
        &found);
    for (size_t i = 0; i < found.entry.n; i++) rf_finder_keep(f, rf_list_path(&found, i), NULL);
    rf_list_free(&found);
}

/* Whether some paths meet walls on their way to or from a wedge, and none has two wedges. */
static bool aims_at_wedges(const rf_rules *rules) {
    return (rf_rules_allow(rules, 1, 1, 0) || rf_rules_allow(rules, 0, 1, 1)) &&
           !rf_rules_allow(rules, 0, 2, 0);
}

static void light_from_receiver(const group *g, size_t member, rf_tree *tree, double floor,
                                rf_lit_wedges *out) {
    const rf_space *space = g->job->space;
    rf_goal goal = rf_no_goal();
    rf_goal_add(&goal, space, tree->root.image, g->job->links->tx[g->link[member]], floor);
    rf_light_all_wedges(space, tree, goal, aims_at_wedges(space->rules) ? &g->in_view : NULL, out);
}

static void add_diffracted(const group *g, rf_finder *f, size_t member) {
    const rf_space *space = f->space;
    if (g->meeting) {
        rf_find_single(f, &g->wedges, &g->their_wedges[member]);
        return;
    }
    rf_tree tree = rf_passing_tree(space->forest, space->scene, f->paths.rx);
    rf_lit_wedges seen = {0};
    light_from_receiver(g, member, &tree, f->floor, &seen);
    rf_find_single(f, &g->wedges, &seen);
    if (g->stretches.wedges) {
        rf_lit_wedges_sort(&seen, rf_scene_edges(space->scene)->edge.n);
        rf_find_double(f, &g->stretches, &seen);
    }
    rf_lit_wedges_free(&seen);
}

static void finish_link(const group *g, worker *w, size_t member) {
    const job *j = g->job;
    rf_finder *f = &w->finder;
    if (g->direct) add_directly(f);
    else if (j->from_receivers) add_stored(f, j->from_receivers, g->link[member]);
    else add_stored(f, &g->specular, member);
    rf_look_around(&w->around, f);
    if (g->wedges.lit.n && !g->by_sight) add_diffracted(g, f, member);
    if (w->around.lighting) rf_gather_draw(&w->around.gather, f);
    if (!f->paths.entry.n) return;
    rf_found found = rf_finder_finish(f, g->link[member], j->options.repeats);
    j->sink.take(j->sink.context, &found);
}

static void note_floor(const group *g, worker *w, size_t member) {
    g->floor[member] = w->finder.floor;
}

typedef struct {
    const group *group;
    void (*finish)(const group *g, worker *w, size_t member);
} pass;

static void run_task(void *context, size_t task) {
    const pass *p = context;
    const group *g = p->group;
    if (rf_is_cancelled()) return;
    worker w = {{g->job->space, .settled = SIZE_MAX}, g->around, RF_ABSENT};
    for (size_t member = task * g->task_size; member < RF_MIN(g->count, (task + 1) * g->task_size);
         member++) {
        start_link(g, &w, member);
        p->finish(g, &w, member);
    }
    rf_finder_free(&w.finder);
    rf_surroundings_free(&w.around);
}

static void each_link(const group *g, void (*finish)(const group *, worker *, size_t)) {
    rf_parallel((g->count + g->task_size - 1) / g->task_size, run_task, &(pass){g, finish});
}

static bool prefers_receivers(const group *g) {
    const rf_space *space = g->job->space;
    int most = RF_MIN(space->rules->max_order, space->rules->reflections);
    bool grown_anyway = g->meeting && rf_rules_allow(space->rules, most - 1, 1, 0);
    if (grown_anyway && !space->rules->transmissions) return true;
    bool low = g->count <= STREET_TREES && space->surfaces->polygon.n > RF_LARGE_SCENE &&
               !space->rules->diffractions && g->tree->depth < space->rules->max_order;
    for (size_t i = 0; low && i < g->count; i++)
        low = g->job->links->rx[g->link[i]].z < g->tree->root.image.z - WELL_BELOW;
    /* A mast that keeps coming back earns its tree. */
    return low && ++g->tree->passed_over * g->count <= STREET_TREES;
}

static void walk_from_receiver(void *context, size_t member) {
    group *g = context;
    const rf_space *space = g->job->space;
    rf_tree passing = rf_passing_tree(space->forest, space->scene, g->job->links->rx[g->link[member]]);
    bool view_pays = g->meeting || rf_rules_allow(space->rules, DEEP, 0, 0);
    const rf_children *view =
        view_pays && !space->rules->transmissions ? rf_tree_children(g->tree, &g->tree->root) : NULL;
    rf_find_specular(space, g->meeting ? g->their_tree[member] : &passing,
                     &(rf_targets){1, &g->tree->root.image, &(uint32_t){(uint32_t)member},
                                   g->floor ? g->floor + member : NULL, view, true},
                     &g->specular);
}

static void walk_from_transmitter(group *g) {
    rf_v3 *points = rf_alloc(g->count, sizeof *points);
    for (size_t i = 0; i < g->count; i++) points[i] = g->job->links->rx[g->link[i]];
    rf_find_specular(g->job->space, g->tree, &(rf_targets){g->count, points, NULL, g->floor, NULL, false},
                     &g->specular);
    free(points);
}

/* Each of a meeting's receivers, and after them the transmitter. A view keeps few threads busy by itself. */
static void open_view(void *context, size_t antenna) {
    group *g = context;
    const rf_space *space = g->job->space;
    rf_tree *tree = antenna < g->meeting ? g->their_tree[antenna] : g->tree;
    const rf_children *view = rf_tree_children(tree, &tree->root);
    if (antenna < g->meeting) return;
    rf_state root = rf_root_state(tree);
    rf_lit_wedges direct = {0};
    rf_light_wedges(space, &root, view, &direct);
    g->in_view = rf_far_wedges_of(space, &direct, 1, false);
    rf_lit_wedges_free(&direct);
}

static void meet_receiver(void *context, size_t member) {
    group *g = context;
    light_from_receiver(g, member, g->their_tree[member], g->floor ? g->floor[member] : 0,
                        &g->their_wedges[member]);
}

/* A few receivers light so few wedges that they go first, and the transmitter looks only for those. */
static void light_for_few(group *g, rf_goal goal) {
    const rf_space *space = g->job->space;
    rf_parallel(g->count, meet_receiver, g);
    rf_far_wedges theirs = rf_far_wedges_of(space, g->their_wedges, g->count, true);
    rf_light_all_wedges(space, g->tree, goal, &theirs, &g->wedges);
    rf_far_wedges_free(&theirs);
}

static void light_wedges(group *g) {
    const rf_space *space = g->job->space;
    rf_goal goal = rf_no_goal();
    for (size_t i = 0; i < g->count; i++)
        rf_goal_add(&goal, space, g->tree->root.image, g->job->links->rx[g->link[i]],
                    g->floor ? g->floor[i] : 0);
    if (g->meeting) light_for_few(g, goal);
    else rf_light_all_wedges(space, g->tree, goal, NULL, &g->wedges);
    if (!g->meeting && aims_at_wedges(space->rules))
        g->in_view = rf_far_wedges_of(space, &g->wedges, 1, true);
    rf_lit_wedges_sort(&g->wedges, rf_scene_edges(space->scene)->edge.n);
    bool pairs = rf_rules_allow(space->rules, 0, 2, 0);
    g->by_sight = !pairs && !space->rules->extras && (g->around.over_roofs || g->around.lighting);
    if (pairs || g->by_sight) rf_stretch_index_build(&g->stretches, space, &g->wedges);
    if (g->by_sight && space->rules->min_order <= 1) g->around.wedges = &g->stretches;
}

static void search_transmitter(void *context, size_t number) {
    const job *j = context;
    const rf_space *space = j->space;
    const rf_rules *rules = space->rules;
    if (rf_is_cancelled()) return;
    size_t first = rf_group_first(&j->groups, number);
    group g = {j, j->groups.link + first, j->groups.end[number] - first,
               rf_rules_have_kinds(rules) ? LINKS_A_TASK : LIGHT_LINKS_A_TASK, .specular = RF_EMPTY_STORE};
    rf_v3 tx = j->links->tx[g.link[0]];
    bool walls_in_tree = rf_rules_allow(rules, 1, 0, 1), diffracts = rf_rules_allow(rules, 0, 1, 0);
    g.direct = !walls_in_tree && rf_direct_is_cheaper(space->surfaces->surface.n, g.count,
                                                      RF_MIN(rules->max_order, rules->reflections));
    if (!g.direct || rf_rules_have_kinds(rules)) g.tree = rf_tree_acquire(space->forest, space->scene, tx);
    if (aims_at_wedges(rules) && g.count <= STREET_TREES) g.meeting = g.count;
    for (size_t i = 0; i < g.meeting; i++)
        g.their_tree[i] = rf_tree_acquire(space->forest, space->scene, j->links->rx[g.link[i]]);
    if (g.meeting) rf_parallel(g.meeting + 1, open_view, &g);
    g.around = rf_surroundings_of(space, g.tree, tx);
    if (space->margin > 0 && (walls_in_tree || (diffracts && rules->extras))) {
        g.floor = rf_alloc(g.count, sizeof *g.floor);
        each_link(&g, note_floor);
    }
    if (!g.direct && !j->from_receivers) {
        if (prefers_receivers(&g)) rf_parallel(g.count, walk_from_receiver, &g);
        else walk_from_transmitter(&g);
        rf_store_index(&g.specular, g.count);
    }
    if (diffracts) light_wedges(&g);
    if (diffracts && !g.by_sight) g.task_size = 1;
    each_link(&g, finish_link);

    if (g.tree) rf_tree_release(g.tree);
    for (size_t i = 0; i < g.meeting; i++) {
        rf_tree_release(g.their_tree[i]);
        rf_lit_wedges_free(&g.their_wedges[i]);
    }
    rf_stretch_index_free(&g.stretches);
    rf_lit_wedges_free(&g.wedges);
    rf_far_wedges_free(&g.in_view);
    rf_store_free(&g.specular);
    free(g.floor);
}

typedef struct {
    const job *job;
    rf_groups groups;
} reversal;

static void search_receiver(void *context, size_t number) {
    const reversal *r = context;
    const rf_space *space = r->job->space;
    size_t first = rf_group_first(&r->groups, number), count = r->groups.end[number] - first;
    const uint32_t *link = r->groups.link + first;
    rf_v3 *points = rf_alloc(count, sizeof *points);
    for (size_t i = 0; i < count; i++) points[i] = r->job->links->tx[link[i]];
    rf_tree *tree = rf_tree_acquire(space->forest, space->scene, r->job->links->rx[link[0]]);
    rf_find_specular(space, tree, &(rf_targets){count, points, link, NULL, NULL, true},
                     r->job->from_receivers);
    rf_tree_release(tree);
    free(points);
}

void rf_exact_search(const rf_space *space, const rf_link_span *links, rf_exact_options options,
                     rf_sink sink) {
    job j = {space, links, options, sink, rf_group_by_antenna(links->tx, links->count), NULL};
    rf_store store = RF_EMPTY_STORE;
    reversal r = {&j, {0}};
    /* Trees that walls multiply are worth pruning, which only a transmitter's are. */
    bool may_turn = j.groups.count > 1 && j.groups.count * j.groups.count > links->count &&
                    !(space->margin > 0) &&
                    !rf_direct_is_cheaper(space->surfaces->surface.n, 1, space->rules->max_order);
    if (options.reverse || may_turn) r.groups = rf_group_by_antenna(links->rx, links->count);
    if (options.reverse || (may_turn && 2 * r.groups.count <= j.groups.count)) {
        j.from_receivers = &store;
        rf_parallel(r.groups.count, search_receiver, &r);
        rf_store_index(&store, links->count);
    }
    rf_parallel(j.groups.count, search_transmitter, &j);
    rf_store_free(&store);
    free(r.groups.link);
    free(j.groups.link);
}
