/* A path's last two bounces are tested first. The way from the transmitter's image to the receiver's image
 * in the last surface must cross the surface before it, and that is tested for all last surfaces at once. */
#include "paths/exact/direct.h"

#include "paths/beam/corner_rays.h"
#include "scene/geom/solid.h"

/* Eight images of the receiver, in the coordinates of one surface. */
typedef struct {
    rf_double8 u, v, height;
} images;

/* The bounding rectangles of eight surfaces: their centres, and half of each side. */
typedef struct {
    rf_vec8 centre, half[2];
} rectangles;

typedef struct {
    const rf_direct_link *link;
    const rf_surface *surface;
    uint32_t count, blocks;
    images *table; /* surface by surface */
    rectangles *bounds;
    double *side; /* see rf_open_sides */
    double margin;
    rf_path_list *out;
} search;

static inline rf_v3 local(const rf_surface *surface, rf_v3 point) {
    rf_v3 offset = rf_sub(point, surface->origin);
    return rf_vec(rf_dot(surface->u, offset), rf_dot(surface->v, offset), rf_dot(surface->normal, offset));
}

/* Positive only if the segment between two local points crosses the surface within its bounds. */
static inline double crossing(const rf_surface *surface, rf_v3 from, rf_v3 to, double margin) {
    double a = fabs(to.z), b = fabs(from.z), sum = a + b, u = a * from.x + b * to.x,
           v = a * from.y + b * to.y;
    double inside_u = RF_MIN(u - sum * (surface->low.x - margin), sum * (surface->high.x + margin) - u);
    double inside_v = RF_MIN(v - sum * (surface->low.y - margin), sum * (surface->high.y + margin) - v);
    double inside = RF_MIN(inside_u, inside_v), opposed = -from.z * to.z;
    return RF_MIN(inside, opposed);
}

static void try_path(const search *s, const rf_beam *beam, uint32_t last) {
    const rf_direct_link *link = s->link;
    if (last != RF_ABSENT) {
        rf_v3 from = local(&s->surface[last], beam->image);
        if (last == beam->surface || !(crossing(&s->surface[last], rf_vec(from.x, from.y, -from.z),
                                                local(&s->surface[last], link->rx), s->margin) > 0))
            return;
    }
    rf_route route;
    if (!rf_beam_path(link->surfaces, link->mesh, beam, last, link->rx, &route)) return;
    rf_path path = rf_path_of(&route, link->tx, link->rx);
    rf_list_add(s->out, &path);
}

static inline void try_last_bounces(const search *s, const rf_beam *beam) {
    const rf_surface surface = s->surface[beam->surface];
    rf_v3 from = local(&surface, beam->image);
    for (uint32_t block = 0; block < s->blocks; block++) {
        const images *to = &s->table[(size_t)beam->surface * s->blocks + block];
        rf_double8 value;
        RF_EACH_LANE(i)
            value.at[i] =
                crossing(&surface, from, rf_vec(to->u.at[i], to->v.at[i], to->height.at[i]), s->margin);
        for (unsigned mask = rf_double8_above(&value, 0); mask; mask &= mask - 1)
            try_path(s, beam, block * RF_LANES + rf_first_lane(mask));
    }
}

/* A bit for each of eight surfaces that may reach into the beam through the whole of its own surface. */
static inline unsigned within_reach(const search *s, const rf_beam *beam, uint32_t block) {
    const rf_surface surface = s->surface[beam->surface];
    const rectangles *r = &s->bounds[block];
    rf_v3 from = local(&surface, beam->image), onward = rf_scale(surface.normal, from.z > 0 ? -1 : 1);
    rf_double8 least;
    RF_EACH_LANE(i) least.at[i] = INFINITY;
    for (int side = 0; side < 5; side++) { /* four through the bounds, and the surface itself */
        double sign = side % 2 ? -1 : 1, start = side < 2 ? from.x : from.y;
        double bound =
            (const double[]){surface.low.x, surface.high.x, surface.low.y, surface.high.y, 0}[side] -
            sign * s->margin;
        rf_v3 along = side < 2 ? surface.u : surface.v,
              through = rf_step(surface.origin, side < 4 ? bound : 0, along);
        rf_v3 normal =
            side < 4 ? rf_scale(rf_step(rf_scale(along, fabs(from.z)), start - bound, onward), sign) : onward;
        rf_double8 centre = rf_vec8_dot(&r->centre, normal), u = rf_vec8_dot(&r->half[0], normal),
                   v = rf_vec8_dot(&r->half[1], normal);
        double offset = rf_dot(normal, rf_sub(through, s->link->rx));
        RF_EACH_LANE(i) {
            double reach = centre.at[i] - offset + fabs(u.at[i]) + fabs(v.at[i]);
            least.at[i] = RF_MIN(reach, least.at[i]);
        }
    }
    return rf_double8_above(&least, 0);
}

static void extend(const search *s, const rf_beam *beam) {
    for (uint32_t block = 0; block < s->blocks; block++)
        for (unsigned mask = beam->parent ? within_reach(s, beam, block) : 0xff; mask; mask &= mask - 1) {
            uint32_t next = block * RF_LANES + rf_first_lane(mask);
            if (next == beam->surface || next >= s->count ||
                s->side[next] * rf_surface_height(&s->surface[next], beam->image) < 0)
                continue;
            rf_beam child = {.image = rf_surface_mirror(&s->surface[next], beam->image),
                             .parent = beam,
                             .surface = next,
                             .order = (uint8_t)(beam->order + 1)};
            if (child.order + 1 >= s->link->min_order) try_last_bounces(s, &child);
            if (child.order + 1 < s->link->max_order) extend(s, &child);
        }
}

static void set_lane(rf_vec8 *lanes, uint32_t lane, rf_v3 value) {
    lanes->x.at[lane] = value.x;
    lanes->y.at[lane] = value.y;
    lanes->z.at[lane] = value.z;
}

/* Centres are taken from the receiver, so that map coordinates cost no precision. */
static void add_rectangle(const search *s, uint32_t number) {
    const rf_surface *surface = &s->surface[number];
    rectangles *r = &s->bounds[number / RF_LANES];
    rf_v2 middle = {(surface->low.x + surface->high.x) / 2, (surface->low.y + surface->high.y) / 2};
    set_lane(&r->centre, number % RF_LANES,
             rf_add(rf_sub(surface->origin, s->link->rx), rf_surface_lift(surface, middle)));
    set_lane(&r->half[0], number % RF_LANES, rf_scale(surface->u, surface->high.x - middle.x + s->margin));
    set_lane(&r->half[1], number % RF_LANES, rf_scale(surface->v, surface->high.y - middle.y + s->margin));
}

static void search_link(const rf_direct_link *link, rf_path_list *out) {
    uint32_t count = (uint32_t)link->surfaces->surface.n;
    search s = {link,  link->surfaces->surface.at,
                count, (count + RF_LANES - 1) / RF_LANES,
                NULL,  NULL,
                NULL,  RF_FILTER_SLACK * link->surfaces->epsilon,
                out};
    rf_beam root = rf_beam_root(link->tx);
    if (!link->min_order) try_path(&s, &root, RF_ABSENT);
    for (uint32_t last = 0; link->min_order <= 1 && link->max_order >= 1 && last < count; last++)
        try_path(&s, &root, last);
    if (link->max_order < 2) return;
    s.table = rf_zalloc((size_t)count * s.blocks, sizeof *s.table); /* a height of zero crosses nothing */
    s.side = rf_alloc(count, sizeof *s.side);
    rf_open_sides(link->surfaces, link->tx, s.side);
    s.bounds = rf_zalloc(s.blocks, sizeof *s.bounds);
    for (uint32_t last = 0; last < count; last++) {
        add_rectangle(&s, last);
        if (s.side[last] * rf_surface_height(&s.surface[last], link->rx) < 0) continue;
        rf_v3 image = rf_surface_mirror(&s.surface[last], link->rx);
        for (size_t before = 0; before < count; before++) {
            images *entry = &s.table[before * s.blocks + last / RF_LANES];
            rf_v3 seen = local(&s.surface[before], image);
            entry->u.at[last % RF_LANES] = seen.x;
            entry->v.at[last % RF_LANES] = seen.y;
            entry->height.at[last % RF_LANES] = seen.z;
        }
    }
    extend(&s, &root);
    free(s.table);
    free(s.bounds);
    free(s.side);
}

const rf_direct_kernel RF_ISA_NAME(rf_direct) = {search_link};
