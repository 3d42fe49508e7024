/* The paper's training step. Part 0 draws new trajectories in one scene, and the others share the replay. */
#include "learning/train/matching.h"
#include "learning/train/method.h"
#include "physics/path/kernels.h"
#include "scene/geom/query.h"

typedef struct {
    rf_paper_policy policy;
    RF_VEC(rf_trajectory) trajectory;
} worker;

static void *open_workers(const rf_lesson *lesson, rf_error *err) {
    (void)err;
    worker *workers = rf_zalloc(RF_MAX_PARTS, sizeof *workers);
    for (worker *w = workers; w < workers + RF_MAX_PARTS; w++) {
        w->policy.net.pass.network = lesson->network;
        w->policy.action_mask = lesson->settings->action_mask;
        w->policy.distance_weight = lesson->settings->distance_weight;
    }
    return workers;
}

static void close_workers(void *state) {
    worker *workers = state;
    for (worker *w = workers; w < workers + RF_MAX_PARTS; w++) {
        rf_paper_policy_free(&w->policy);
        free(w->trajectory.at);
    }
    free(workers);
}

static uint32_t add_link(worker *w, const rf_link_set *links, size_t index, bool swapped) {
    const rf_example_link *link = &links->link.at[index];
    rf_paper_policy_add_link(&w->policy,
                             (rf_paper_link){links->scene.at[link->scene].scene,
                                             swapped ? link->rx : link->tx, swapped ? link->tx : link->rx});
    return (uint32_t)w->policy.link.n - 1;
}

static void add_trajectory(worker *w, rf_trajectory t, const rf_candidate *c, bool reversed) {
    for (uint32_t k = 0; k < c->order; k++) t.object[k] = c->facet[reversed ? c->order - 1 - k : k];
    RF_PUSH(w->trajectory, t);
}

static void draw_new(worker *w, const rf_lesson *lesson, rf_candidates *valid) {
    const rf_settings *s = lesson->settings;
    rf_rng rng = rf_lesson_rng(lesson, 0);
    size_t index = rf_below(&rng, lesson->links->link.n);
    const rf_example_link *link = &lesson->links->link.at[index];
    rf_candidates drawn = {0};
    add_link(w, lesson->links, index, false);
    rf_paper_policy_draw(&w->policy, &rng, s->batch, s->epsilon, &drawn);
    rf_scene *scene = rf_link_set_scene(lesson->links, index);
    const rf_mesh *mesh = rf_scene_mesh(scene);
    double weight = (rf_lesson_replays(lesson) ? 1 - s->alpha : 1) / (double)s->batch;
    RF_EACH(rf_candidate, c, drawn) {
        rf_route route = {.order = (int)c->order};
        rf_wedge none[RF_MAX_DIFFRACTIONS];
        memcpy(route.facet, c->facet, sizeof c->facet);
        bool reward = rf_route_trace(mesh, &route, link->tx, link->rx, none);
        add_trajectory(w, (rf_trajectory){.reward = reward, .weight = weight}, c, false);
        c->link = (uint32_t)index;
        if (reward) RF_PUSH(*valid, *c);
    }
    rf_scene_release(scene);
    free(drawn.at);
}

/* Every part makes the same choice of distinct entries, and takes its own share of it. */
static void replay_share(worker *w, const rf_lesson *lesson, size_t share, size_t shares) {
    const rf_settings *s = lesson->settings;
    size_t copies = s->symmetric ? 2 : 1, entries = RF_MAX(s->batch / copies, 1);
    rf_rng rng = rf_lesson_rng(lesson, 1);
    rf_table chosen = {.key_size = sizeof(size_t)};
    while (chosen.count < entries * (share + 1) / shares) {
        size_t entry = rf_below(&rng, lesson->replay->n), before = chosen.count;
        if (rf_table_add(&chosen, &entry) != before || before < entries * share / shares) continue;
        const rf_candidate *c = &lesson->replay->at[entry];
        for (size_t swapped = 0; swapped < copies; swapped++)
            add_trajectory(w,
                           (rf_trajectory){add_link(w, lesson->links, c->link, swapped), .reward = 1,
                                           .weight = s->alpha / (double)(entries * copies)},
                           c, swapped);
    }
    rf_table_free(&chosen);
}

static double teach(void *state, const rf_lesson *lesson, size_t part, float *gradient,
                    rf_candidates *valid) {
    worker *w = (worker *)state + part;
    rf_paper_policy_reset(&w->policy);
    w->trajectory.n = 0;
    w->policy.net.pass.gradient = NULL;
    if (!part) draw_new(w, lesson, valid);
    if (rf_lesson_replays(lesson) && (part || lesson->parts == 1))
        replay_share(w, lesson, part ? part - 1 : 0, RF_MAX(lesson->parts - 1, 1));
    w->policy.net.pass.gradient = gradient;
    return w->trajectory.n ? rf_match_flows(&w->policy, w->trajectory.at, w->trajectory.n) : 0;
}

const rf_method rf_paper_matching = {open_workers, teach, close_workers};
