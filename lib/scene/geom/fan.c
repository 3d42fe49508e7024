#include "scene/geom/fan.h"

#include <stdatomic.h>

#include "scene/geom/bearing.h"

/* Radials come in sets, each twice as long as the one before, so that a near point walks a short one. */
#define SHORTEST 125.0 /* metres */
#define SETS 22        /* which reach past RF_MAX_COORDINATE */
#define SPACING 1.0    /* metres between the far ends of radials */
#define MOST_RADIALS 4096
#define OWN_STRETCH 4.0 /* metres before the end of a leg, which take no screens from a radial */
#define OVERLAP 1.0     /* metres of both that stretch and the radial, so that no screen falls between them */
#define SAME_EDGE 0.1   /* metres: a screen so near a corner of the hull is not under its span */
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
    int32_t count;
    screen screen[];
} radial;

typedef radial *_Atomic radial_slot;

struct rf_fan {
    const rf_mesh *mesh;
    const rf_roof_grid *grid;
    rf_v3 centre;
    rf_fan_ground ground;
    size_t radials[SETS];
    radial_slot *_Atomic set[SETS];
};

rf_fan *rf_fan_new(const rf_mesh *mesh, const rf_roof_grid *grid, rf_v3 centre, rf_fan_ground ground) {
    rf_fan *fan = rf_zalloc(1, sizeof *fan);
    fan->mesh = mesh;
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
        const int32_t candidate[2] = {dropped, r->screen[dropped].under};
        for (int k = 0; k < 2 && candidate[k] != NONE; k++) {
            const rf_v2 at = place_of(fan, r, candidate[k]);
            const double area = rf_turn(start, at, end),
                         depth = area * area / ((at.x - start.x) * (end.x - at.x));
            if (!(depth < least) || at.x - start.x < SAME_EDGE || end.x - at.x < SAME_EDGE) continue;
            least = depth;
            r->screen[index].under = candidate[k];
        }
    }
}

static radial *new_radial(const rf_fan *fan, int set, size_t number, rf_screens *screens) {
    const double angle = 2 * RF_PI * ((double)number + 0.5) / (double)fan->radials[set];
    const rf_v3 way = {cos(angle), sin(angle), 0};
    rf_profile_between(fan->grid, fan->centre, rf_step(fan->centre, ldexp(SHORTEST, set), way), screens);
    radial *r = rf_alloc(1, sizeof *r + screens->n * sizeof *r->screen);
    *r = (radial){(int32_t)screens->n};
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

/* The nearest radial to an offset, or else the next nearest. */
static const radial *radial_toward(rf_fan *fan, rf_v3 offset, double run, bool next_nearest) {
    int set = 0;
    while (set < SETS - 1 && run > SHORTEST * (double)(1u << set)) set++;
    const size_t radials = fan->radials[set];
    const float place = rf_turns_of((float)offset.x, (float)offset.y) * (float)radials;
    size_t number = RF_MIN((size_t)place, radials - 1);
    if (next_nearest) number = (number + (place - (float)number < 0.5f ? radials - 1 : 1)) % radials;
    radial_slot *slot = &slots_of(fan, set)[number];
    radial *r = atomic_load_explicit(slot, memory_order_acquire), *rival = NULL;
    if (r) return r;
    rf_screens screens = {0};
    r = new_radial(fan, set, number, &screens);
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

/* One leg from the centre. */
typedef struct {
    const rf_fan *fan;
    const radial *radial;
    rf_v2 way;
    double run;
} leg;

/* Adds a radial's screen where its edge crosses the leg. Returns false if that edge ends before it does. */
static bool add_screen(const leg *l, const screen *s, rf_screens *out) {
    RF_EACH(const rf_screen, known, *out)
        if (known->side == s->side) return true;
    const rf_mesh *mesh = l->fan->mesh;
    const rf_v3 corner = rf_corner(mesh, s->side / 3, (int)(s->side % 3)),
                start = rf_sub(corner, l->fan->centre),
                span = rf_sub(rf_corner(mesh, s->side / 3, (int)((s->side + 1) % 3)), corner);
    const double inverse = 1 / (l->way.x * span.y - l->way.y * span.x);
    const double along = (l->way.y * start.x - l->way.x * start.y) * inverse;
    const bool crosses = along >= 0 && along <= 1;
    if (!crosses) return false;
    const rf_screen met = {(start.x * span.y - start.y * span.x) * inverse, corner.z + along * span.z,
                           s->side};
    if (met.run >= RF_SAME_WALL && met.run <= l->run - RF_SAME_WALL) rf_screens_insert(out, met);
    return true;
}

/* Adds the hull that ends with a screen, and those under its spans. Returns whether the leg crosses all of
 * the hull's edges. */
static bool add_hull(const leg *l, int32_t last, rf_screens *out) {
    const screen *screens = l->radial->screen;
    int32_t corner[LONGEST_WALK];
    size_t count = 0;
    for (int32_t i = last; i != NONE; i = screens[i].before) {
        count = RF_MIN(count, LONGEST_WALK - 1); /* a rounded hill loses some of its middle */
        corner[count++] = i;
    }
    while (count--) {
        const screen *s = &screens[corner[count]];
        if (s->under != NONE) add_screen(l, &screens[s->under], out);
        if (!add_screen(l, s, out)) return false;
    }
    return true;
}

static bool follow_radial(rf_fan *fan, rf_v3 end, bool next_nearest, rf_screens *out) {
    const rf_v3 offset = rf_sub(end, fan->centre);
    const double run = rf_plan_distance(fan->centre, end), shared = run - OWN_STRETCH;
    const leg l = {fan, radial_toward(fan, offset, run, next_nearest), {offset.x / run, offset.y / run}, run};
    const int32_t last = last_before(l.radial, (float)(shared + OVERLAP));
    return add_hull(&l, last, out) && (last == NONE || add_hull(&l, l.radial->screen[last].other, out));
}

/* A tower that one radial misses may still shade the leg. So both must fit it, or it is profiled anew. */
void rf_fan_profile(rf_fan *fan, rf_v3 end, rf_screens *out) {
    const double run = rf_plan_distance(fan->centre, end), shared = run - OWN_STRETCH;
    out->n = 0;
    if (shared > 0 && follow_radial(fan, end, false, out) && follow_radial(fan, end, true, out))
        rf_profile_extend(fan->grid, rf_step(fan->centre, shared / run, rf_sub(end, fan->centre)), end,
                          shared, out);
    else rf_profile_between(fan->grid, fan->centre, end, out);
}

bool rf_fan_hides_deeply(rf_fan *fan, rf_v3 end, int most) {
    const rf_v3 offset = rf_sub(end, fan->centre);
    const double run = rf_plan_distance(fan->centre, end);
    const radial *r = radial_toward(fan, offset, run, false);
    const float slope = (float)(offset.z / run);
    for (int32_t i = last_before(r, (float)run); i != NONE && most >= 0; i--)
        most -= r->screen[i].z > slope * r->screen[i].run;
    return most < 0;
}
