/* Every sequence of every kind, with no beams and no list of wedges: the check on the exact search. */
#include "core/pool.h"
#include "paths/trace/brute.h"
#include "physics/path/kernels.h"
#include "physics/path/list.h"

#define PRIMITIVES 5 /* of a facet: a reflection, three sides, and a transmission */

typedef struct {
    rf_path_list found;
    uint64_t tried;
} share;

typedef struct {
    const rf_brute *brute;
    const rf_mesh *mesh;
    rf_v3 tx, rx;
    int order;
    share *share; /* for each first interaction */
} enumeration;

static void try_route(const enumeration *e, rf_route *route, share *out) {
    rf_path path = rf_path_of(route, e->tx, e->rx);
    out->tried++;
    if (e->brute->keep || RF_ISA_PICK(rf_path_code)->solve(e->mesh, &path, route->point) == RF_PATH_OK)
        rf_list_add(&out->found, &path);
}

static void extend(const enumeration *e, rf_route *route, int k, size_t choice, share *out) {
    int primitive = (int)(choice % PRIMITIVES);
    rf_kind kind = !primitive ? RF_REFLECTION : primitive < PRIMITIVES - 1 ? RF_DIFFRACTION : RF_TRANSMISSION;
    rf_route_set(route, k, kind, (uint32_t)(choice / PRIMITIVES), kind == RF_DIFFRACTION ? primitive - 1 : 0);
    route->order = k + 1;
    rf_path path = rf_path_of(route, e->tx, e->rx);
    if (!rf_rules_allow(&e->brute->rules, rf_path_count(&path, RF_REFLECTION),
                        rf_path_count(&path, RF_DIFFRACTION), rf_path_count(&path, RF_TRANSMISSION)) ||
        !rf_path_wedges_are_close(&path))
        return;
    if (route->order == e->order) try_route(e, route, out);
    for (size_t next = 0; k + 1 < e->order && next < (size_t)PRIMITIVES * e->mesh->facets; next++)
        extend(e, route, k + 1, next, out);
}

static void from_first(void *context, size_t first) {
    const enumeration *e = context;
    rf_route route = {0};
    if (e->order) extend(e, &route, 0, first, &e->share[first]);
    else try_route(e, &route, &e->share[first]);
}

void rf_brute_kinds(const rf_brute *brute, rf_batch *b) {
    const rf_mesh *mesh = rf_scene_facets(b->scene);
    rf_batch_begin(b, &brute->rules, RF_CANDIDATES);
    for (size_t link = 0; link < b->link.n; link++)
        for (int order = brute->rules.min_order; order <= brute->rules.max_order; order++) {
            size_t firsts = order ? (size_t)PRIMITIVES * mesh->facets : 1;
            enumeration e = {brute,          mesh,  b->tx.at[link],
                             b->rx.at[link], order, rf_zalloc(firsts, sizeof(share))};
            rf_parallel(firsts, from_first, &e);
            for (share *s = e.share; s < e.share + firsts; s++) {
                for (size_t i = 0; i < s->found.entry.n; i++)
                    rf_batch_add_path(b, link, (rf_path[]){rf_list_path(&s->found, i)}, 1);
                *rf_tried(b, link, order) += s->tried;
                rf_list_free(&s->found);
            }
            free(e.share);
        }
}
