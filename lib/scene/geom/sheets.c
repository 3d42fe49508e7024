#include "scene/geom/sheets.h"

#include "core/pool.h"
#include "scene/geom/wedge.h"

#define EAVES 1.5         /* metres that a roof may overhang its wall */
#define OFF_RIM 0.5       /* and how far under or over a rim its wall is looked for */
#define WIDEST_ROOF 250.0 /* a sheet that is wider, and spans most of the scene, is terrain with a skirt */
#define MOST_OF_SCENE 0.8
#define WIDEST_WALL_TOP 0.6
#define SHEETS_A_TASK 128

static bool is_upright(const rf_mesh *mesh, uint32_t facet) {
    return fabs(mesh->facet[facet].plane.normal.z) < RF_PARALLEL;
}

static bool has_wall_at(const rf_mesh *mesh, const rf_segment *rim, double rise) {
    rf_v3 beside = rf_step(rf_segment_at(rim, rim->length / 2), rise, rf_vec(0, 0, 1));
    rf_v3 across = rf_scale(rf_unit(rf_vec(-rim->along.y, rim->along.x, 0)), EAVES);
    rf_v3 a = rf_add(beside, across), b = rf_sub(beside, across);
    rf_walk walk;
    rf_walk_start(&walk, &mesh->bvh, a, b);
    for (uint32_t index; (index = rf_walk_item(&walk, &mesh->bvh)) != RF_ABSENT;)
        if (is_upright(mesh, index) && rf_facet_blocks(mesh, index, a, b, NULL)) return true;
    return false;
}

typedef struct {
    const rf_mesh *mesh;
    const rf_topology *topology;
    rf_sheets sheets;
    rf_v3 scene_size;
} builder;

/* Calls for the sides that other facets share with one. */
#define EACH_TWIN(twin, topology, side)                                                                      \
    for (uint32_t twin = (topology)->ring[side], n_ = 0; twin != (side) && n_ < RF_MOST_NEIGHBOURS;          \
         twin = (topology)->ring[twin], n_++)

static void gather(builder *b, uint32_t seed) {
    rf_sheets *s = &b->sheets;
    uint32_t first = (uint32_t)s->facet.n, number = (uint32_t)s->sheet.n;
    s->sheet_of[seed] = number;
    RF_PUSH(s->facet, seed);
    for (size_t at = first; at < s->facet.n; at++)
        for (uint32_t side = 3 * s->facet.at[at], end = side + 3; side < end; side++)
            EACH_TWIN(twin, b->topology, side) {
                if (s->sheet_of[twin / 3] != RF_ABSENT || is_upright(b->mesh, twin / 3)) continue;
                s->sheet_of[twin / 3] = number;
                RF_PUSH(s->facet, twin / 3);
            }
    RF_PUSH(s->sheet, (rf_sheet_of_facets){first, .count = (uint32_t)s->facet.n - first});
}

static void describe(const builder *b, rf_sheet_of_facets *sheet) {
    double rim_length = 0, walled_under = 0, walled_over = 0;
    rf_box box = rf_box_empty();
    for (uint32_t i = sheet->first; i < sheet->first + sheet->count; i++) {
        uint32_t facet = b->sheets.facet.at[i];
        sheet->area += rf_facet_area(b->mesh, facet);
        for (uint32_t side = 3 * facet; side < 3 * facet + 3; side++) {
            bool is_rim = true;
            EACH_TWIN(twin, b->topology, side) is_rim &= is_upright(b->mesh, twin / 3);
            rf_box_grow(&box, rf_corner(b->mesh, facet, (int)(side % 3)));
            if (!is_rim) continue;
            rf_segment rim = rf_side_of(b->mesh, facet, (int)(side % 3));
            rim_length += rim.length;
            if (has_wall_at(b->mesh, &rim, -OFF_RIM)) walled_under += rim.length;
            if (has_wall_at(b->mesh, &rim, OFF_RIM)) walled_over += rim.length;
        }
    }
    rf_v3 size = rf_sub(box.high, box.low);
    sheet->spans_scene = size.x * size.y > MOST_OF_SCENE * b->scene_size.x * b->scene_size.y;
    sheet->is_roof =
        2 * walled_under > rim_length && !(sheet->spans_scene && fmin(size.x, size.y) > WIDEST_ROOF);
    sheet->is_walled_in = 2 * walled_over > rim_length;
    sheet->is_narrow = 2 * sheet->area < WIDEST_WALL_TOP * rim_length;
}

static void describe_some(void *context, size_t task) {
    const builder *b = context;
    for (size_t i = task * SHEETS_A_TASK; i < RF_MIN(b->sheets.sheet.n, (task + 1) * SHEETS_A_TASK); i++)
        describe(b, &b->sheets.sheet.at[i]);
}

rf_sheets rf_sheets_of(const rf_mesh *mesh, const rf_topology *topology) {
    rf_box all = rf_mesh_bounds(mesh);
    builder b = {
        mesh, topology, {.sheet_of = rf_alloc(mesh->facets, sizeof(uint32_t))}, rf_sub(all.high, all.low)};
    for (uint32_t f = 0; f < mesh->facets; f++) b.sheets.sheet_of[f] = RF_ABSENT;
    for (uint32_t f = 0; f < mesh->facets; f++)
        if (b.sheets.sheet_of[f] == RF_ABSENT && !is_upright(mesh, f)) gather(&b, f);
    rf_parallel((b.sheets.sheet.n + SHEETS_A_TASK - 1) / SHEETS_A_TASK, describe_some, &b);
    return b.sheets;
}

void rf_sheets_free(rf_sheets *sheets) {
    free(sheets->sheet.at);
    free(sheets->facet.at);
    free(sheets->sheet_of);
}
