#include "paths/wedge/far_wedges.h"

typedef struct {
    const rf_edge *edge;
    const rf_lit_wedge *lit;
} segments;

static rf_box box_of(const void *items, uint32_t index) {
    const segments *all = items;
    const rf_lit_wedge *lit = &all->lit[index];
    const rf_segment *line = &all->edge[lit->edge].line;
    rf_v3 low = rf_segment_at(line, lit->low), high = rf_segment_at(line, lit->high);
    return (rf_box){rf_lower(low, high), rf_upper(low, high)};
}

rf_far_wedges rf_far_wedges_of(const rf_space *space, const rf_lit_wedges *each, size_t count,
                               bool complete) {
    const rf_edges *edges = rf_scene_edges(space->scene);
    rf_far_wedges far = {.lights = complete ? rf_zalloc(edges->edge.n, sizeof(bool)) : NULL};
    for (const rf_lit_wedges *wedges = each; wedges < each + count; wedges++)
        RF_EACH(const rf_lit_wedge, lit, wedges->lit) {
            if (complete) far.lights[lit->edge] = true;
            if (!rf_image_depth(&wedges->source.at[lit->source])) RF_PUSH(far.direct, *lit);
        }
    if (far.direct.n)
        rf_bvh_build_quickly(&far.bvh, box_of, &(segments){edges->edge.at, far.direct.at},
                             (uint32_t)far.direct.n);
    return far;
}

void rf_far_wedges_free(rf_far_wedges *far) {
    free(far->direct.at);
    rf_bvh_free(&far->bvh);
    free(far->lights);
}
