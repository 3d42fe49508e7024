#include "learning/sample/power/meeting.h"

#include "learning/sample/power/ancestry.h"
#include "paths/wedge/mirror_pairs.h"

/* Each search for mirrors takes the earlier mirror searches along again. So the next waits until they have
 * grown by this factor. */
#define MIRROR_SEARCH_GROWTH 16
#define LEAST_MIRROR_SEARCHES 48

static void raise_faint(rf_meeting *m) {
    const rf_finder *f = m->finder;
    if (m->faint_share > 0) m->faint = fmax(fmax(m->faint, f->floor), m->faint_share * m->found.strongest[0]);
}

/* Deals with the path, if there is one, that two states have added after the first `known`. */
static void account(rf_meeting *m, size_t known, uint32_t one, uint32_t other) {
    rf_finder *f = m->finder;
    if (f->paths.entry.n == known) return;
    rf_path path = rf_list_path(&f->paths, known);
    const bool is_known =
        path.order <= m->known_reflections && rf_path_count(&path, RF_REFLECTION) == path.order;
    if (!is_known && rf_path_ends_at(m->tree, &path, one) && rf_path_ends_at(m->tree, &path, other)) {
        rf_power_tally_add(&m->found, rf_heard_reward(m->hearing, &f->transfer.at[known]));
        raise_faint(m);
        f->paths.entry.at[known].weight =
            1 / (m->tree->state.at[one].chance * m->tree->state.at[other].chance);
    } else if (is_known || m->weighted) rf_finder_undo(f);
}

static void reach_antenna(rf_meeting *m, uint32_t number, const rf_children *children) {
    const rf_link_tree *t = m->tree;
    const rf_space *space = t->space;
    const rf_state *state = &t->state.at[number].lighting;
    if (!rf_rules_allow(space->rules, state->reflections + 1, 0, state->transmissions)) return;
    rf_v3 own = rf_link_antenna(t, t->near), target = rf_link_antenna(t, !t->near);
    for (const rf_beam *child = children->child; child < children->child + children->count; child++) {
        if (!rf_beam_covers(space->surfaces, child, target)) continue;
        rf_mirrors mirrors = rf_beam_mirrors(child);
        size_t known = m->finder->paths.entry.n;
        rf_route route;
        route.order = 0;
        if (rf_route_reflect(&route, space->surfaces, space->mesh, &mirrors, own, target, t->near == RF_RX))
            rf_finder_try(m->finder, &route);
        account(m, known, number, !t->near);
    }
}

static void meet_on_wedge(rf_meeting *m, uint32_t number, size_t index) {
    const rf_link_tree *t = m->tree;
    int end = t->state.at[number].end;
    const rf_link_end *other = &t->end[!end];
    rf_wedge_ends ends;
    ends.lit[end] = &t->end[end].wedges.lit.at[index];
    const rf_image_source *own = ends.source[end] = &t->end[end].wedges.source.at[ends.lit[end]->source];
    const rf_edge *edge = &rf_scene_edges(t->space->scene)->edge.at[ends.lit[end]->edge];
    for (uint32_t next = other->latest[ends.lit[end]->edge]; next; next = other->earlier.at[next - 1]) {
        const rf_lit_wedge *lit = ends.lit[!end] = &other->wedges.lit.at[next - 1];
        const rf_image_source *source = ends.source[!end] = &other->wedges.source.at[lit->source];
        if (!rf_rules_allow(t->space->rules, own->mirrors.count + source->mirrors.count, 1,
                            own->transmissions + source->transmissions))
            continue;
        size_t known = m->finder->paths.entry.n;
        rf_join_once(m->finder, edge, &ends);
        account(m, known, number, other->state_of.at[lit->source]);
    }
}

static void join(void *meeting, size_t task, const rf_mirror_pair *pair) {
    rf_meeting *m = meeting;
    const rf_link_end *end = m->tree->end;
    (void)task;
    size_t known = m->finder->paths.entry.n;
    rf_join_twice(m->finder, (const rf_lit_wedges *const[]){&end[RF_TX].wedges, &end[RF_RX].wedges},
                  pair->segment, pair->mirror);
    account(m, known, pair->candidate[RF_TX]->state, pair->candidate[RF_RX]->state);
}

static bool is_faint(const rf_meeting *m, size_t near, size_t far) {
    const rf_link_tree *t = m->tree;
    if (!(m->faint > 0)) return false;
    const rf_lobes *const lobes[] = {&m->lobes[t->near].at[near], &m->lobes[!t->near].at[far]};
    const rf_lit_segment *const segment[] = {&t->end[t->near].candidates.at[near].segment,
                                             &t->end[!t->near].candidates.at[far].segment};
    return !rf_lobes_may_bring(lobes, segment, NULL, m->faint);
}

static void pair_with_far(rf_meeting *m, size_t place, bool is_new) {
    const rf_link_tree *t = m->tree;
    const rf_candidate_wedge *near = &t->end[t->near].candidates.at[place];
    m->passed.n = 0;
    for (int depth = 0; depth + near->depth <= rf_deepest_pair(t->space->rules); depth++) {
        const rf_pair_filter *filter = &m->far_wedges[depth];
        RF_ISA_PICK(rf_pair_filter_code)
            ->pass(filter, is_new ? 0 : filter->paired, t->space, near, &m->passed);
    }
    RF_EACH(const uint32_t, passed, m->passed) {
        if (is_faint(m, place, *passed)) continue;
        const rf_candidate_wedge *far = &t->end[!t->near].candidates.at[*passed];
        const rf_candidate_wedge *from = t->near == RF_TX ? near : far, *to = t->near == RF_TX ? far : near;
        join(m, 0, &(rf_mirror_pair){{from, to}, {&from->segment, &to->segment}, RF_ABSENT});
    }
}

void rf_meeting_count_found(rf_meeting *m) {
    const rf_found found = rf_finder_finish(m->finder, 0, false);
    m->found = (rf_power_tally){0};
    for (size_t i = 0; i < found.count; i++)
        rf_power_tally_add(&m->found, rf_heard_reward(m->hearing, &found.transfer[i]));
}

static size_t mirror_searches_of(const rf_link_tree *t) {
    return t->end[RF_TX].seeking_mirrors.n + t->end[RF_RX].seeking_mirrors.n;
}

void rf_meeting_finish(rf_meeting *m) {
    rf_link_tree *t = m->tree;
    if (mirror_searches_of(t) == m->mirror_searches_paired) return;
    const rf_mirror_pruning pruning = {
        {&t->end[RF_TX].wedges, &t->end[RF_RX].wedges}, {m->reach[RF_TX].at, m->reach[RF_RX].at}, &m->faint};
    RF_ISA_PICK(rf_mirror_code)
        ->pair(&(rf_mirror_search){t->space,
                                   {&t->end[RF_TX].seeking_mirrors, &t->end[RF_RX].seeking_mirrors},
                                   join,
                                   m,
                                   .pruning = m->faint > 0 ? &pruning : NULL});
    for (int end = RF_TX; end <= RF_RX; end++)
        RF_EACH(rf_candidate_wedge, candidate, t->end[end].seeking_mirrors) candidate->is_old = true;
    m->mirror_searches_paired = mirror_searches_of(t);
}

static void add_lobes(const rf_space *space, const rf_link_end *end, rf_lobes_list *lobes) {
    for (size_t i = lobes->n; i < end->candidates.n; i++)
        RF_PUSH(*lobes, rf_lobes_of(space, &end->wedges, &end->candidates.at[i].segment));
}

void rf_meeting_pair(rf_meeting *m) {
    const rf_link_tree *t = m->tree;
    const rf_link_end *near = &t->end[t->near], *far = &t->end[!t->near];
    raise_faint(m);
    for (int end = RF_TX; m->faint_share > 0 && end <= RF_RX; end++)
        add_lobes(t->space, &t->end[end], &m->lobes[end]);
    const bool has_new_far = far->candidates.n > m->far_paired;
    for (; m->far_paired < far->candidates.n; m->far_paired++)
        RF_ISA_PICK(rf_pair_filter_code)
            ->add(&m->far_wedges[far->candidates.at[m->far_paired].depth], t->space, &far->candidates,
                  (uint32_t)m->far_paired);
    for (size_t i = has_new_far ? 0 : m->near_paired; i < near->candidates.n; i++)
        pair_with_far(m, i, i >= m->near_paired);
    for (int depth = 0; depth < RF_MAX_ORDER; depth++)
        m->far_wedges[depth].paired = m->far_wedges[depth].candidate.n;
    m->near_paired = near->candidates.n;
    if (mirror_searches_of(t) >=
        RF_MAX(LEAST_MIRROR_SEARCHES, MIRROR_SEARCH_GROWTH * m->mirror_searches_paired))
        rf_meeting_finish(m);
}

static void hear_wedge(rf_meeting *m, uint32_t number) {
    const rf_link_state *state = &m->tree->state.at[number];
    if (state->action >= RF_DIFFRACT)
        m->tree->end[state->end].wedges.lit.at[state->lit].unheard =
            1 - rf_state_gain(m->hearing, m->tree, state);
}

void rf_meeting_hear_anew(rf_meeting *m) {
    rf_meeting_count_found(m);
    for (int end = RF_TX; end <= RF_RX; end++) {
        RF_EACH(const rf_candidate_wedge, candidate, m->tree->end[end].candidates)
            hear_wedge(m, candidate->state);
        m->lobes[end].n = 0;
    }
}

const rf_children *rf_meeting_expand(rf_meeting *m, uint32_t number) {
    rf_link_tree *t = m->tree;
    int end = t->state.at[number].end;
    size_t lit = t->end[end].wedges.lit.n;
    hear_wedge(m, number);
    const rf_children *children = rf_link_expand(t, number, m->finder->floor);
    if (children && end == t->near) reach_antenna(m, number, children);
    for (; lit < t->end[end].wedges.lit.n; lit++) meet_on_wedge(m, number, lit);
    return children;
}

void rf_meeting_mirror_search(rf_meeting *m, uint32_t state, float reach) {
    hear_wedge(m, state);
    rf_link_expand(m->tree, state, m->finder->floor);
    RF_PUSH(m->reach[m->tree->state.at[state].end], reach);
}

void rf_meeting_free(rf_meeting *m) {
    for (int depth = 0; depth < RF_MAX_ORDER; depth++) {
        free(m->far_wedges[depth].candidate.at);
        free(m->far_wedges[depth].block.at);
    }
    for (int end = RF_TX; end <= RF_RX; end++) {
        free(m->lobes[end].at);
        free(m->reach[end].at);
    }
    free(m->passed.at);
}
