#include "paths/exact/transmitter.h"

#include "paths/exact/direct.h"
#include "paths/exact/specular.h"

/* From this many reflections on, a mast's view costs less than the last level of a receiver's tree. */
#define DEEP 4

static rf_v3 transmitter_of(const rf_transmitter_search *s) {
    return s->links->tx[s->links->one_transmitter ? 0 : s->link[0]];
}

static rf_v3 receiver_of(const rf_transmitter_search *s, size_t member) {
    return s->links->rx[s->link[member]];
}

static double floor_of(const rf_transmitter_search *s, size_t member) {
    return s->floor ? s->floor[member] : 0;
}

static size_t receiver_trees(const rf_transmitter_search *s) {
    return s->scheme.wedges == RF_WEDGES_FOR_FEW ? s->count : 0;
}

rf_link_worker rf_link_worker_for(const rf_transmitter_search *s) {
    return (rf_link_worker){s, {s->space, .settled = SIZE_MAX}, s->around, RF_ABSENT};
}

void rf_link_worker_free(rf_link_worker *w) {
    rf_finder_free(&w->finder);
    rf_surroundings_free(&w->around);
}

static void find_straight(rf_link_worker *w, size_t member) {
    rf_finder_start_link(&w->finder, w->search->links, w->search->link[member]);
    rf_look_ahead(&w->around, &w->finder, rf_finder_try_straight(&w->finder, &w->occluder));
}

void rf_keep_stored(rf_finder *f, const rf_store *store, size_t link) {
    for (size_t i = 0; i < rf_store_count(store, link); i++)
        rf_finder_keep(f, rf_store_path(store, link, i), NULL);
}

static void add_by_trial(rf_finder *f) {
    const rf_space *space = f->space;
    const rf_direct_link link = {space->surfaces,
                                 space->mesh,
                                 f->paths.tx,
                                 f->paths.rx,
                                 RF_MAX(space->rules->min_order, 1),
                                 RF_MIN(space->rules->max_order, space->rules->reflections)};
    rf_path_list found = {0};
    RF_ISA_PICK(rf_direct)->search(&link, &found);
    for (size_t i = 0; i < found.entry.n; i++) rf_finder_keep(f, rf_list_path(&found, i), NULL);
    rf_list_free(&found);
}

void rf_find_main_paths(rf_link_worker *w, size_t member) {
    const rf_transmitter_search *s = w->search;
    find_straight(w, member);
    if (s->scheme.mirrors == RF_MIRRORS_BY_TRIAL) add_by_trial(&w->finder);
    else if (s->scheme.mirrors == RF_MIRRORS_ALREADY_FOUND)
        rf_keep_stored(&w->finder, s->found_mirrors, s->link[member]);
    else rf_keep_stored(&w->finder, &s->mirrors, member);
    rf_look_down(&w->around, &w->finder);
}

static void light_from_receiver(const rf_transmitter_search *s, rf_tree *tree, double floor,
                                rf_lit_wedges *out) {
    rf_goal goal = rf_no_goal();
    rf_goal_add(&goal, s->space, tree->root.image, transmitter_of(s), floor);
    rf_light_all_wedges(s->space, tree, goal, rf_aims_at_wedges(s->space->rules) ? &s->in_view : NULL, out);
}

static void add_from_receivers_tree(const rf_transmitter_search *s, rf_finder *f) {
    const rf_space *space = s->space;
    rf_tree tree = rf_passing_tree(space->tree_cache, space->scene, f->paths.rx);
    rf_lit_wedges seen = {0};
    light_from_receiver(s, &tree, f->floor, &seen);
    rf_find_single(f, &s->wedges, &seen);
    if (rf_rules_allow(space->rules, 0, 2, 0)) {
        rf_lit_wedges_sort(&seen, rf_scene_edges(space->scene)->edge.n);
        rf_find_double(f, &s->segments, &seen);
    }
    rf_lit_wedges_free(&seen);
}

void rf_look_to_the_sides(rf_link_worker *w, size_t member) {
    const rf_transmitter_search *s = w->search;
    rf_finder *f = &w->finder;
    rf_look_around(&w->around, f);
    if (s->wedges.lit.n && s->scheme.wedges == RF_WEDGES_FOR_FEW)
        rf_find_single(f, &s->wedges, &s->their_wedges[member]);
    if (s->wedges.lit.n && s->scheme.wedges == RF_WEDGES_FROM_EACH_RECEIVER) add_from_receivers_tree(s, f);
    rf_find_grazing_pairs(f);
}

void rf_draw_scattered_paths(rf_link_worker *w) {
    if (w->around.lighting) rf_gather_draw(&w->around.gather, &w->finder);
}

void rf_find_side_paths(rf_link_worker *w, size_t member) {
    rf_look_to_the_sides(w, member);
    rf_draw_scattered_paths(w);
}

static void note_floors(void *context, size_t task) {
    const rf_transmitter_search *s = context;
    rf_link_worker w = rf_link_worker_for(s);
    for (size_t i = task * s->scheme.links_a_task; i < RF_MIN(s->count, (task + 1) * s->scheme.links_a_task);
         i++) {
        find_straight(&w, i);
        s->floor[i] = w.finder.floor;
    }
    rf_link_worker_free(&w);
}

static void walk_from_receiver(void *context, size_t member) {
    rf_transmitter_search *s = context;
    const rf_space *space = s->space;
    rf_tree passing = rf_passing_tree(space->tree_cache, space->scene, receiver_of(s, member));
    bool view_pays =
        !space->rules->transmissions && (receiver_trees(s) || rf_rules_allow(space->rules, DEEP, 0, 0));
    const rf_targets transmitter = {.count = 1,
                                    .point = &s->tree->root.image,
                                    .link = &(uint32_t){(uint32_t)member},
                                    .floor = s->floor ? s->floor + member : NULL,
                                    .view = view_pays ? rf_tree_children(s->tree, &s->tree->root) : NULL,
                                    .transmit = true};
    rf_find_specular(space, receiver_trees(s) ? s->their_tree[member] : &passing, &transmitter, &s->mirrors);
}

static void walk_from_transmitter(rf_transmitter_search *s) {
    rf_v3 *points = rf_alloc(s->count, sizeof *points);
    for (size_t i = 0; i < s->count; i++) points[i] = receiver_of(s, i);
    rf_find_specular(s->space, s->tree, &(rf_targets){.count = s->count, .point = points, .floor = s->floor},
                     &s->mirrors);
    free(points);
}

/* Each of a few receivers, and after them the transmitter. A view keeps few threads busy by itself. */
static void open_view(void *context, size_t antenna) {
    rf_transmitter_search *s = context;
    rf_tree *tree = antenna < s->count ? s->their_tree[antenna] : s->tree;
    const rf_children *view = rf_tree_children(tree, &tree->root);
    if (antenna < s->count) return;
    rf_state root = rf_root_state(tree);
    rf_lit_wedges direct = {0};
    rf_light_wedges(s->space, &root, view, &direct);
    s->in_view = rf_far_wedges_of(s->space, &direct, 1, false);
    rf_lit_wedges_free(&direct);
}

static void light_from_few(void *context, size_t member) {
    rf_transmitter_search *s = context;
    light_from_receiver(s, s->their_tree[member], floor_of(s, member), &s->their_wedges[member]);
}

static void light_wedges(rf_transmitter_search *s) {
    const rf_space *space = s->space;
    rf_goal goal = rf_no_goal();
    for (size_t i = 0; i < s->count; i++)
        rf_goal_add(&goal, space, transmitter_of(s), receiver_of(s, i), floor_of(s, i));
    if (s->scheme.wedges == RF_WEDGES_FOR_FEW) {
        rf_parallel(s->count, light_from_few, s);
        rf_far_wedges theirs = rf_far_wedges_of(space, s->their_wedges, s->count, true);
        rf_light_all_wedges(space, s->tree, goal, &theirs, &s->wedges);
        rf_far_wedges_free(&theirs);
    } else {
        rf_light_all_wedges(space, s->tree, goal, NULL, &s->wedges);
        if (rf_aims_at_wedges(space->rules)) s->in_view = rf_far_wedges_of(space, &s->wedges, 1, true);
    }
    rf_lit_wedges_sort(&s->wedges, rf_scene_edges(space->scene)->edge.n);
    bool in_sight = s->scheme.wedges == RF_WEDGES_IN_SIGHT;
    if (in_sight || rf_rules_allow(space->rules, 0, 2, 0))
        rf_segment_index_build(&s->segments, space, &s->wedges);
    if (in_sight && space->rules->min_order <= 1) s->around.wedges = &s->segments;
}

void rf_transmitter_open(rf_transmitter_search *s) {
    const rf_space *space = s->space;
    double highest = -INFINITY;
    for (size_t i = 0; i < s->count; i++) highest = RF_MAX(highest, receiver_of(s, i).z);
    if (rf_scheme_needs_tree(space, s->count))
        s->tree = rf_tree_acquire(space->tree_cache, space->scene, transmitter_of(s));
    s->mirrors = RF_EMPTY_STORE;
    s->around = rf_surroundings_of(space, s->tree, transmitter_of(s));
    s->scheme = rf_choose_scheme(space, s->tree, s->count, highest,
                                 s->around.over_roofs || s->around.lighting, s->found_mirrors);

    if (s->stores_mirrors && s->tree) s->scheme.mirrors = RF_MIRRORS_FROM_TRANSMITTER;
    for (size_t i = 0; i < receiver_trees(s); i++)
        s->their_tree[i] = rf_tree_acquire(space->tree_cache, space->scene, receiver_of(s, i));
    if (receiver_trees(s)) rf_parallel(s->count + 1, open_view, s);
    if (s->scheme.prunes_trees) {
        s->floor = rf_alloc(s->count, sizeof *s->floor);
        rf_parallel((s->count + s->scheme.links_a_task - 1) / s->scheme.links_a_task, note_floors, s);
    }
    if (s->scheme.mirrors == RF_MIRRORS_FROM_EACH_RECEIVER) rf_parallel(s->count, walk_from_receiver, s);
    if (s->scheme.mirrors == RF_MIRRORS_FROM_TRANSMITTER) walk_from_transmitter(s);
    if (s->scheme.mirrors >= RF_MIRRORS_FROM_TRANSMITTER) rf_store_index(&s->mirrors, s->count);
    if (s->scheme.wedges != RF_NO_WEDGES) light_wedges(s);
}

void rf_transmitter_close(rf_transmitter_search *s) {
    if (s->tree) rf_tree_release(s->tree);
    for (size_t i = 0; i < receiver_trees(s); i++) {
        rf_tree_release(s->their_tree[i]);
        rf_lit_wedges_free(&s->their_wedges[i]);
    }
    rf_segment_index_free(&s->segments);
    rf_lit_wedges_free(&s->wedges);
    rf_far_wedges_free(&s->in_view);
    rf_store_free(&s->mirrors);
    free(s->floor);
}
