#include "scene/geom/fan.h"

#include <stdatomic.h>

#include "scene/geom/bearing.h"

/* Radials come in sets, each twice as long as the one before, so that a near point walks a short one. */
#define SHORTEST 125.0 /* metres */
#define SETS 22        /* which reach past RF_MAX_COORDINATE */
#define SPACING 1.0    /* metres between the far ends of radials */
#define MOST_RADIALS 4096
#define SHORT_OF_WALL 0.02 /* metres, by which a radial stops before a wall's own top */
#define NONE (-1)
#define LONGEST_WALK 256

typedef struct {
    float run, z; /* z is over the centre's */
    uint32_t side;
    int32_t before; /* on the upper hull of its own class, which is ground or not */
    int32_t under;  /* the screen that comes nearest to that span from below */
    int32_t other;  /* the latest one of the other class */
} screen;

typedef struct {
    rf_v2 way;
    int32_t count;
    screen screen[];
} radial;

typedef radial *_Atomic radial_slot;

struct rf_fan {
    const rf_roof_grid *grid;
    rf_v3 centre;
    rf_fan_ground ground;
    size_t radials[SETS];
    radial_slot *_Atomic set[SETS];
};

rf_fan *rf_fan_new(const rf_roof_grid *grid, rf_v3 centre, rf_fan_ground ground) {
    rf_fan *fan = rf_zalloc(1, sizeof *fan);
    fan->grid = grid;
    fan->centre = centre;
    fan->ground = ground;
    for (int set = 0; set < SETS; set++)
        fan->radials[set] = (size_t)fmin(2 * RF_PI * ldexp(SHORTEST, set) / SPACING, MOST_RADIALS);
    return fan;
}

void rf_fan_free(rf_fan *fan) {
    for (int set = 0; fan && set < SETS; set++) {
        for (size_t i = 0; fan->set[set] && i < fan->radials[set]; i++) free(fan->set[set][i]);
        free((void *)fan->set[set]);
    }
    free(fan);
}

/* As the centre sees it on the curved Earth. */
static rf_v2 place_of(const rf_fan *fan, const radial *r, int32_t index) {
    if (index == NONE) return (rf_v2){0, 0};
    const double run = r->screen[index].run;
    return (rf_v2){run, r->screen[index].z - fan->ground.curvature * run * run / 2};
}

/* Joins a screen to the hull that ends with `top`, by Andrew's monotone chain. */
static void join_hull(const rf_fan *fan, radial *r, int32_t index, int32_t top) {
    const rf_v2 end = place_of(fan, r, index);
    int32_t before = top;
    while (before != NONE &&
           rf_turn(place_of(fan, r, r->screen[before].before), place_of(fan, r, before), end) >= 0)
        before = r->screen[before].before;
    r->screen[index].before = before;
    r->screen[index].under = NONE;
    const rf_v2 start = place_of(fan, r, before);
    double least = INFINITY; /* grows with the square of Fresnel's parameter */
    for (int32_t dropped = top; dropped != before; dropped = r->screen[dropped].before) {
        const rf_v2 at = place_of(fan, r, dropped);
        const double area = rf_turn(start, at, end),
                     depth = area * area / ((at.x - start.x) * (end.x - at.x));
        if (!(depth < least)) continue;
        least = depth;
        r->screen[index].under = dropped;
    }
}

static radial *new_radial(const rf_fan *fan, int set, size_t number, rf_screens *screens) {
    const double angle = 2 * RF_PI * ((double)number + 0.5) / (double)fan->radials[set];
    const rf_v3 way = {cos(angle), sin(angle), 0};
    rf_profile_between(fan->grid, fan->centre, rf_step(fan->centre, ldexp(SHORTEST, set), way), screens);
    radial *r = rf_alloc(1, sizeof *r + screens->n * sizeof *r->screen);
    *r = (radial){{way.x, way.y}, (int32_t)screens->n};
    int32_t latest[2] = {NONE, NONE}; /* of each class */
    for (int32_t i = 0; i < r->count; i++) {
        const rf_screen *from = &screens->at[i];
        const bool is_ground = fan->ground.flags && (fan->ground.flags[from->side / 3] & fan->ground.ground);
        r->screen[i] = (screen){(float)from->run, (float)(from->z - fan->centre.z), from->side,
                                .other = latest[!is_ground]};
        join_hull(fan, r, i, latest[is_ground]);
        latest[is_ground] = i;
    }
    return r;
}

static radial_slot *slots_of(rf_fan *fan, int set) {
    radial_slot *slots = atomic_load_explicit(&fan->set[set], memory_order_acquire), *rival = NULL;
    if (slots) return slots;
    slots = rf_zalloc(fan->radials[set], sizeof *slots);
    if (atomic_compare_exchange_strong(&fan->set[set], &rival, slots)) return slots;
    free((void *)slots);
    return rival;
}

static const radial *radial_toward(rf_fan *fan, rf_v3 offset, double run) {
    int set = 0;
    while (set < SETS - 1 && run > SHORTEST * (double)(1u << set)) set++;
    const size_t radials = fan->radials[set];
    const size_t number = (size_t)(rf_turns_of((float)offset.x, (float)offset.y) * (float)radials);
    radial_slot *slot = &slots_of(fan, set)[RF_MIN(number, radials - 1)];
    radial *r = atomic_load_explicit(slot, memory_order_acquire), *rival = NULL;
    if (r) return r;
    rf_screens screens = {0};
    r = new_radial(fan, set, RF_MIN(number, radials - 1), &screens);
    free(screens.at);
    if (atomic_compare_exchange_strong(slot, &rival, r)) return r;
    free(r);
    return rival;
}

static int32_t last_before(const radial *r, float run) {
    int32_t low = 0;
    for (int32_t count = r->count; count > 0;) {
        const int32_t half = count / 2;
        const bool is_before = r->screen[low + half].run < run;
        low = is_before ? low + half + 1 : low;
        count = is_before ? count - half - 1 : half;
    }
    return low - 1;
}

/* Lists a hull from its far end back, with the screens under its spans. Returns how many there are. */
static size_t walk_hull(const radial *r, int32_t last, int32_t list[LONGEST_WALK]) {
    size_t count = 0;
    for (int32_t i = last; i != NONE; i = r->screen[i].before) {
        count = RF_MIN(count, LONGEST_WALK - 2); /* a rounded hill loses some of its middle */
        list[count++] = i;
        if (r->screen[i].under != NONE) list[count++] = r->screen[i].under;
    }
    return count;
}

void rf_fan_profile(rf_fan *fan, rf_v3 end, const rf_v3 *wall, rf_screens *out) {
    const rf_v3 offset = rf_sub(end, fan->centre);
    double run = rf_plan_distance(fan->centre, end);
    const radial *r = radial_toward(fan, offset, run);
    if (wall) {
        const double to_plane =
            (offset.x * wall->x + offset.y * wall->y) / (r->way.x * wall->x + r->way.y * wall->y);
        run = (to_plane > 0 && to_plane < run ? to_plane : run) - SHORT_OF_WALL;
    }
    const int32_t last = last_before(r, (float)(run - RF_SAME_WALL));
    int32_t list[2][LONGEST_WALK];
    size_t left[2] = {walk_hull(r, last, list[0]),
                      last == NONE ? 0 : walk_hull(r, r->screen[last].other, list[1])};
    RF_RESIZE(*out, left[0] + left[1]);
    for (size_t i = 0; i < out->n; i++) {
        const bool second = !left[0] || (left[1] && list[1][left[1] - 1] < list[0][left[0] - 1]);
        const screen *next = &r->screen[list[second][--left[second]]];
        out->at[i] = (rf_screen){next->run, fan->centre.z + next->z, next->side};
    }
}

bool rf_fan_hides_deeply(rf_fan *fan, rf_v3 end, int most) {
    const rf_v3 offset = rf_sub(end, fan->centre);
    const double run = rf_plan_distance(fan->centre, end);
    const radial *r = radial_toward(fan, offset, run);
    const float slope = (float)(offset.z / run);
    for (int32_t i = last_before(r, (float)run); i != NONE && most >= 0; i--)
        most -= r->screen[i].z > slope * r->screen[i].run;
    return most < 0;
}
