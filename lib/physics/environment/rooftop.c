#include "physics/environment/rooftop.h"

#define CLEAR (-0.78) /* ITU-R P.526: under this v, an edge takes nothing */
/* An edge inside the hull with a lower v is part of a rounded top, and no edge of its own. */
#define SLIGHT 0.3
#define LONGEST_HULL 128
#define CLOSE 0.2 /* the gap between the edges of a thin wall, over the spans beside them */

/* Corners of the hull, and where each is among the screens. The ends are the antennas. */
typedef struct {
    int count;
    rf_screen at[LONGEST_HULL];
    ptrdiff_t index[LONGEST_HULL];
} hull;

/* Twice the area under which p bends the way from a to b; positive if p stands above it. */
static inline double bend(rf_screen a, rf_screen p, rf_screen b) {
    return (p.z - a.z) * (b.run - a.run) - (b.z - a.z) * (p.run - a.run);
}

double rf_fresnel_v(rf_screen a, rf_screen p, rf_screen b, double wavelength) {
    return bend(a, p, b) * sqrt(2 / (wavelength * (b.run - a.run) *
                                     fmax((p.run - a.run) * (b.run - p.run), wavelength * wavelength)));
}

double rf_knife_edge(double v) {
    const double at_grazing = 4.898; /* 6.9 dB */
    double root = sqrt((v - 0.1) * (v - 0.1) + 1) + v - 0.1;
    return v > CLEAR ? at_grazing * root * root : 1;
}

static void drop(hull *h, int k) {
    for (h->count--; k < h->count; k++) {
        h->at[k] = h->at[k + 1];
        h->index[k] = h->index[k + 1];
    }
}

static double v_at(const hull *h, int k, double wavelength) {
    return rf_fresnel_v(h->at[k - 1], h->at[k], h->at[k + 1], wavelength);
}

/* Drops the slightest corner, other than the first and last edges, if it is under the bound. */
static bool drop_slightest(hull *h, double bound, double wavelength) {
    int slightest = 0;
    for (int k = 2; k + 2 < h->count; k++) {
        double v = v_at(h, k, wavelength);
        if (v >= bound) continue;
        bound = v;
        slightest = k;
    }
    if (slightest) drop(h, slightest);
    return slightest != 0;
}

static void build_hull(hull *h, const rf_screen *screens, size_t count, rf_screen start, rf_screen end,
                       double wavelength) {
    h->count = 1;
    h->at[0] = start;
    h->index[0] = -1;
    for (size_t i = 0; i <= count; i++) {
        rf_screen next = i < count ? screens[i] : end;
        /* A ray that passes within RF_EPSILON of an edge is stopped by it. */
        if (i < count && bend(start, next, end) < -RF_FILTER_SLACK * RF_EPSILON * end.run) continue;
        while (h->count > (i < count ? 1 : 2) && bend(h->at[h->count - 2], h->at[h->count - 1], next) <=
                                                     RF_EPSILON * (next.run - h->at[h->count - 2].run))
            h->count--;
        if (h->count == LONGEST_HULL) drop_slightest(h, INFINITY, wavelength);
        h->at[h->count] = next;
        h->index[h->count++] = (ptrdiff_t)i;
    }
    while (drop_slightest(h, h->count > RF_MAX_ROOFS + 2 ? INFINITY : SLIGHT, wavelength)) {
    }
}

static double loss_under_spans(const hull *h, const rf_screen *screens, double wavelength) {
    double loss = 1;
    for (int k = 0; k + 1 < h->count; k++) {
        rf_screen a = h->at[k], b = h->at[k + 1];
        const rf_screen *nearest = NULL;
        double best = -INFINITY; /* grows with v */
        for (const rf_screen *p = screens + (h->index[k] + 1); p < screens + h->index[k + 1]; p++) {
            double area = bend(a, *p, b), rank = area * fabs(area) / ((p->run - a.run) * (b.run - p->run));
            if (!(rank > best) || p->run - a.run < wavelength || b.run - p->run < wavelength) continue;
            best = rank;
            nearest = p;
        }
        if (nearest) loss *= rf_knife_edge(rf_fresnel_v(a, *nearest, b, wavelength));
    }
    return loss;
}

/* Of the hull's edges, without corner `skipped`. */
static double loss_of_edges(const hull *h, int skipped, double wavelength) {
    double loss = 1;
    for (int k = 1; k + 1 < h->count; k++)
        if (k != skipped)
            loss *= rf_knife_edge(rf_fresnel_v(h->at[k - 1 - (k - 1 == skipped)], h->at[k],
                                               h->at[k + 1 + (k + 1 == skipped)], wavelength));
    return loss;
}

/* At grazing, each of two edges takes half of the field by the rule above. As they come together, both take
 * half between them . This gives what the rule has charged too much for such pairs. */
static double excess_of_thin_walls(const hull *h, int skipped, double thinnest) {
    double excess = 1;
    for (int k = 1; thinnest > 0 && k + 2 < h->count; k++) {
        if (k == skipped || k + 1 == skipped) continue;
        double before = h->at[k].run - h->at[k - 1].run, gap = h->at[k + 1].run - h->at[k].run,
               after = h->at[k + 2].run - h->at[k + 1].run;
        if (gap <= thinnest && gap <= CLOSE * fmin(before, after)) excess *= rf_knife_edge(0);
    }
    return excess;
}

static double greatest_loss(hull *h, double thinnest, double wavelength) {
    double loss = loss_of_edges(h, -1, wavelength) / excess_of_thin_walls(h, -1, thinnest);
    while (h->count > 3) {
        int best = 0;
        for (int k = 1; k + 1 < h->count; k++) {
            double without = loss_of_edges(h, k, wavelength) / excess_of_thin_walls(h, k, thinnest);
            if (without <= loss) continue;
            loss = without;
            best = k;
        }
        if (!best) break;
        drop(h, best);
    }
    return loss;
}

static rf_rooftop leg_of(const hull *h) {
    rf_rooftop leg = {.count = h->count - 2, .shadow = 1};
    for (int k = 0; k < leg.count; k++) leg.edge[k] = h->at[k + 1];
    return leg;
}

rf_rooftop rf_rooftop_edges(const rf_screen *screens, size_t count, double start_z, rf_screen end,
                            double wavelength) {
    hull h;
    build_hull(&h, screens, count, (rf_screen){.z = start_z}, end, wavelength);
    return leg_of(&h);
}

void rf_route_over(rf_route *route, rf_v3 tx, rf_v3 end, const rf_screen *edge, int count) {
    rf_v3 way = rf_scale(rf_sub(end, tx), 1 / rf_plan_distance(tx, end));
    route->order = 0;
    for (int k = 0; k < count; k++)
        rf_route_add(route, RF_ROOFTOP, edge[k].side / 3, (int)(edge[k].side % 3),
                     rf_vec(tx.x + edge[k].run * way.x, tx.y + edge[k].run * way.y, edge[k].z));
}

rf_rooftop rf_rooftop_over(const rf_screen *screens, size_t count, double start_z, rf_screen end,
                           double thinnest, double wavelength) {
    hull h;
    build_hull(&h, screens, count, (rf_screen){.z = start_z}, end, wavelength);
    rf_rooftop leg = leg_of(&h);
    if (!leg.count) return leg;
    double under = loss_under_spans(&h, screens, wavelength);
    leg.shadow = (float)(1 / (under * greatest_loss(&h, thinnest, wavelength)));
    return leg;
}
