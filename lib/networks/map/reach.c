#include "networks/map/reach.h"

#include "networks/map/tile.h"
#include "scene/geom/query.h"
#include "scene/geom/spread.h"

#define FEW_MASTS 6   /* are all searched */
#define PART_SIDE 11  /* cells */
#define CELL_STRIDE 3 /* between those of a part that are points */
#define WALL_POINTS 32
#define WALL_MARGIN 20.0 /* metres round a part, within which walls count */
#define OFF_WALL 0.01    /* metres */

/* Fitted to maps of networks against their own links; pipelines/README.md has the errors that result. */
#define NEGLIGIBLE_SHARE 0.2 /* of the interferers' light */
#define UNSEEN_POINTS 0.25   /* that every mast is credited with, for what bends or falls between points */
#define STRAY_GAIN 0.01      /* of an antenna's peak, for what it sends by way of other directions */

typedef struct {
    rf_v3 at, normal; /* the normal is zero at a cell */
} point;

typedef struct {
    const rf_band *band;
    rf_box box;    /* of its cells */
    size_t middle; /* cell */
    RF_VEC(point) point;
    rf_indices walls;
} part;

typedef struct {
    double light;
    uint32_t mast;
} lamp;

static void add_cells(part *p, size_t column, size_t row) {
    const rf_grid *grid = &p->band->map->grid;
    const size_t columns = RF_MIN(grid->nx - column, (size_t)PART_SIDE),
                 rows = RF_MIN(grid->ny - row, (size_t)PART_SIDE);
    p->middle = (row + rows / 2) * grid->nx + column + columns / 2;
    p->box = rf_box_empty();
    for (size_t y = 0; y < rows; y++)
        for (size_t x = 0; x < columns; x++) {
            const rf_v3 at = p->band->receiver[(row + y) * grid->nx + column + x];
            rf_box_grow(&p->box, at);
            if (x % CELL_STRIDE == 0 && y % CELL_STRIDE == 0) RF_PUSH(p->point, (point){.at = at});
        }
}

static double gap_in_plan(rf_box box, rf_v3 at) {
    return rf_plan_distance(at, rf_lower(rf_upper(at, box.low), box.high));
}

static void list_walls(part *p, const rf_bvh *bvh, int32_t number) {
    const rf_node *node = &bvh->node[number];
    for (int lane = 0; lane < RF_LANES; lane++) {
        rf_v3 centre, half;
        rf_child_box(bvh, node, lane, &centre, &half);
        if (!(half.x >= 0) ||
            gap_in_plan((rf_box){rf_sub(p->box.low, half), rf_add(p->box.high, half)}, centre) > WALL_MARGIN)
            continue;
        if (node->child[lane] >= 0) list_walls(p, bvh, node->child[lane]);
        else if (rf_leaf_count(node->child[lane])) RF_PUSH(p->walls, rf_leaf_first(node->child[lane]));
    }
}

static double area_of(const rf_panel *panel) {
    return (panel->high.x - panel->low.x) * (panel->high.y - panel->low.y);
}

/* Each point stands for an equal share of the walls' area. */
static void add_walls(part *p) {
    const rf_space *space = p->band->space;
    const rf_panels *panels = rf_scene_panels(space->scene);
    if (panels->walls) list_walls(p, &panels->bvh, 0);
    double total = 0, passed = 0;
    RF_EACH(const uint32_t, wall, p->walls) total += area_of(&panels->panel.at[*wall]);
    double drawn = 0.5;
    RF_EACH(const uint32_t, wall, p->walls) {
        const rf_panel *panel = &panels->panel.at[*wall];
        const rf_surface *surface = &space->surfaces->surface.at[panel->surface];
        for (passed += area_of(panel); drawn * total < passed * WALL_POINTS; drawn++) {
            const rf_v2 share = rf_spread_point(drawn);
            const rf_v2 flat = {panel->low.x + share.x * (panel->high.x - panel->low.x),
                                panel->low.y + share.y * (panel->high.y - panel->low.y)};
            RF_PUSH(p->point,
                    (point){rf_add(surface->origin, rf_surface_lift(surface, flat)), surface->normal});
        }
    }
}

static double points_seen(const part *p, rf_v3 mast) {
    uint32_t occluder = RF_ABSENT;
    double seen = 0;
    RF_EACH(const point, q, p->point) {
        rf_v3 at = rf_step(q->at, copysign(OFF_WALL, rf_dot(q->normal, rf_sub(mast, q->at))), q->normal);
        seen += !rf_is_cut_off(p->band->space->mesh, at, mast, 0, &occluder);
    }
    return seen;
}

/* In mW, for an isotropic antenna. */
static double power_toward(const rf_mast *mast, size_t cell) {
    double power = 0;
    for (size_t sector = 0; sector < mast->sectors; sector++) {
        const rf_ends ends = rf_mast_ends(mast, sector, cell);
        rf_response feed[2];
        rf_feed_responses(&ends.tx, rf_unit(rf_sub(ends.rx_at, ends.tx_at)), feed);
        double gain =
            rf_power_of(feed->part[0]) + rf_power_of(feed->part[1]) + STRAY_GAIN * rf_peak_gain(&ends.tx);
        power += gain * rf_sector_power(mast, sector);
    }
    return power;
}

static int faintest_first(const void *left, const void *right) {
    const lamp *a = left, *b = right;
    return a->light != b->light ? RF_COMPARE(a->light, b->light) : RF_COMPARE(a->mast, b->mast);
}

/* A mast that is nearer than the part is wide lights it unevenly. It is searched, and sets no standard. Of
 * the rest, `share` gets each one's light as a share of the interferers'. */
static void judge_part(const part *p, const rf_mast *masts, size_t count, bool *reaches, double *share) {
    const double width = PART_SIDE * p->band->map->grid.step;
    lamp *lamps = rf_alloc(count, sizeof *lamps);
    size_t far = 0;
    for (uint32_t m = 0; m < count; m++) {
        if (gap_in_plan(p->box, masts[m].at) < width) {
            reaches[m] = true;
            continue;
        }
        double distance = rf_distance(masts[m].at, p->band->receiver[p->middle]);
        double seen = points_seen(p, masts[m].at) + UNSEEN_POINTS;
        lamps[far++] = (lamp){seen * power_toward(&masts[m], p->middle) / (distance * distance), m};
    }
    rf_sort(lamps, far, sizeof *lamps, faintest_first);
    const size_t servers = far == count; /* the brightest, unless one is near */
    double interferers = 0, faint = 0;
    for (size_t i = 0; i + servers < far; i++) interferers += lamps[i].light;
    for (size_t i = 0; i < far; i++) {
        faint += lamps[i].light;
        if (faint < NEGLIGIBLE_SHARE * interferers) share[lamps[i].mast] += lamps[i].light / interferers;
        else reaches[lamps[i].mast] = true;
    }
    free(lamps);
}

double rf_masts_reaching(const rf_mast *masts, size_t count, size_t column, size_t row, bool *reaches) {
    const rf_grid *grid = &masts->band->map->grid;
    memset(reaches, count <= FEW_MASTS, count);
    if (count <= FEW_MASTS) return 0;
    double *share = rf_zalloc(count, sizeof *share), parts = 0, left_out = 0;
    part p = {.band = masts->band};
    for (size_t y = row; y < RF_MIN(row + RF_TILE_SIDE, grid->ny); y += PART_SIDE)
        for (size_t x = column; x < RF_MIN(column + RF_TILE_SIDE, grid->nx); x += PART_SIDE) {
            p.point.n = p.walls.n = 0;
            add_cells(&p, x, y);
            add_walls(&p);
            judge_part(&p, masts, count, reaches, share);
            parts++;
        }
    for (size_t m = 0; m < count; m++) left_out += reaches[m] ? 0 : share[m] / parts;
    free(p.point.at);
    free(p.walls.at);
    free(share);
    return left_out;
}
