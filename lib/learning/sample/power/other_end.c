#include "learning/sample/power/other_end.h"

#include "core/random.h"
#include "learning/nn/model.h"
#include "paths/wedge/lit_wedges.h"

#define LEAST_SOLID_ANGLE 1e-6
/* The room of an antenna whose view is not known is taken as a street's, or in a small scene as this share of
 * its size. */
#define STREET_WIDTH 16.0
#define ROOM_SHARE 0.25

static void see_surfaces(rf_other_end *end, const rf_surfaces *surfaces, const rf_children *view) {
    end->surface = rf_zalloc(surfaces->surface.n, sizeof *end->surface);
    double weight = LEAST_SOLID_ANGLE, sum = 0;
    for (const rf_beam *child = view->child; child < view->child + view->count; child++) {
        rf_outline shape = rf_beam_shape(surfaces, child);
        end->surface[child->surface] = shape.solid_angle;
        double counts = shape.solid_angle * (1 - fabs(surfaces->surface.at[child->surface].normal.z));
        weight += counts;
        sum += counts * log(rf_distance(child->image, shape.centre) + RF_EPSILON);
    }
    end->room = exp(sum / weight);
}

static void see_edges(rf_other_end *end, const rf_space *space, rf_tree *tree, const rf_children *view) {
    const rf_state root = rf_root_state(tree);
    rf_lit_wedges wedges = {0};
    rf_light_wedges(space, &root, view, &wedges);
    end->edge = rf_zalloc(rf_scene_edges(space->scene)->edge.n, sizeof *end->edge);
    RF_EACH(const rf_lit_wedge, lit, wedges.lit) end->edge[lit->edge] = true;
    rf_lit_wedges_free(&wedges);
}

static bool pairs_wedges(const rf_space *space) {
    return space->rules->diffractions > 1;
}

/* A sketch's rays cross no walls. Where paths do, it saves less time than it takes, unless wedges are paired.
 */
static bool is_sketched(const rf_space *space, size_t inputs) {
    return inputs > RF_UNSKETCHED_INPUTS && (pairs_wedges(space) || !rf_rules_allow(space->rules, 0, 0, 1));
}

rf_other_end rf_other_end_of(const rf_space *space, rf_tree *tree, const rf_children *view, size_t inputs) {
    rf_other_end end = {tree->root.image, .room = 1};
    if (view) see_surfaces(&end, space->surfaces, view);
    if (view && pairs_wedges(space)) see_edges(&end, space, tree, view);
    const double room = view ? end.room : fmin(STREET_WIDTH, ROOM_SHARE * space->surfaces->bvh.reach);
    if (is_sketched(space, inputs)) end.sketch = rf_sketch_of(space, end.at, room);
    return end;
}

void rf_other_end_free(rf_other_end *end) {
    free(end->surface);
    free(end->edge);
    rf_sketch_free(end->sketch);
}

typedef struct {
    rf_attachment attachment;
    rf_gate gate;
    _Atomic bool is_made;
    rf_other_end end;
} kept_other_end;

static void release(rf_attachment *attachment) {
    kept_other_end *kept = (kept_other_end *)attachment;
    rf_other_end_free(&kept->end);
    free(kept);
}

static rf_attachment *make(void *context) {
    (void)context;
    kept_other_end *kept = rf_zalloc(1, sizeof *kept);
    kept->attachment.release = release;
    return &kept->attachment;
}

static size_t bytes_of(const rf_space *space, const rf_other_end *end) {
    return (end->surface ? space->surfaces->surface.n * sizeof *end->surface : 0) +
           (end->edge ? rf_scene_edges(space->scene)->edge.n * sizeof *end->edge : 0) +
           (end->sketch ? rf_sketch_bytes() : 0);
}

const rf_other_end *rf_kept_other_end(const rf_space *space, rf_tree *tree, const rf_children *view,
                                      size_t inputs) {
    const rf_rules *rules = space->rules;
    const rf_environment *e = space->environment;
    const double key[] = {view != NULL,
                          is_sketched(space, inputs),
                          pairs_wedges(space),
                          rf_sketch_bounces(rules),
                          rules->scattering,
                          e->frequency,
                          e->facade,
                          e->body != NULL,
                          e->hilly};
    kept_other_end *kept =
        (kept_other_end *)rf_tree_attach(tree, rf_hash(sizeof key, key, sizeof key), make, NULL);
    if (kept->is_made) return &kept->end;
    rf_gate_enter(&kept->gate);
    if (!kept->is_made) {
        kept->end = rf_other_end_of(space, tree, view, inputs);
        rf_tree_charge(tree, bytes_of(space, &kept->end));
    }
    kept->is_made = true;
    rf_gate_leave(&kept->gate);
    return &kept->end;
}
