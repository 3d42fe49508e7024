#include "physics/environment/foliage.h"

#include "physics/environment/rooftop.h"
#include "scene/geom/ray.h"

/* Above this the usual constants overshoot what has been measured. So the limit stays, and the rate grows
 * only as in Weissberger's model. */
#define HIGHEST_GHZ 6.0
#define WEISSBERGER_EXPONENT 0.284
#define MOST_STRETCHES 64
#define FELT_ZONE                                                                                            \
    0.55 /* of the first Fresnel zone: a knife edge that is farther under the ray takes nothing */
#define NEAREST_EDGE 1.0 /* metres from an antenna that stands among the trees */

rf_foliage_law rf_foliage_law_at(const rf_physics *physics, double frequency) {
    double ghz = fmin(frequency / 1e9, HIGHEST_GHZ);
    double rate = 0.2 * ghz * pow(frequency / 1e9 / ghz, WEISSBERGER_EXPONENT),
           limit = 1.37 * pow(1000 * ghz, 0.42);
    return (rf_foliage_law){physics->foliage_rate > 0 ? physics->foliage_rate : rate,
                            physics->foliage_limit > 0 ? physics->foliage_limit : limit};
}

/* A part of a leg, in shares of its length. */
typedef struct {
    double low, high;
} segment;

/* What foliage does to one leg. */
typedef struct {
    rf_v3 from, way;
    double length, wavelength;
    double v; /* Fresnel's parameter of the treetop that reaches highest into it */
} crossing;

static double fresnel_radius(const crossing *c, double share) {
    const double before = fmax(share * c->length, NEAREST_EDGE),
                 after = fmax((1 - share) * c->length, NEAREST_EDGE);
    return sqrt(c->wavelength * before * after / (before + after));
}

/* The part of the leg whose Fresnel zone dips into the prism. */
static bool clip_to_prism(const rf_foliage_prism *prism, crossing *c, segment *part) {
    const rf_v3 from = c->from, way = c->way;
    const rf_v3 *top = prism->top;
    rf_v3 normal = rf_cross(rf_sub(top[1], top[0]), rf_sub(top[2], top[0]));
    double winding = copysign(1, normal.z);
    if (normal.z == 0) return false;
    for (int k = 0; k < 3; k++) {
        rf_v3 side = rf_sub(top[(k + 1) % 3], top[k]), inward = {-winding * side.y, winding * side.x, 0};
        if (!rf_clip_range(rf_dot(inward, rf_sub(from, top[k])), rf_dot(inward, way), &part->low,
                           &part->high))
            return false;
    }
    if (!rf_clip_range(from.z - prism->bottom, way.z, &part->low, &part->high)) return false;
    const rf_v3 down = rf_scale(normal, -1 / normal.z);
    const double under_top = rf_dot(down, rf_sub(from, top[0])), sinking = rf_dot(down, way);
    const segment over = *part;
    const double zone = FELT_ZONE * fresnel_radius(c, rf_clamp(0.5, over.low, over.high));
    if (!rf_clip_range(under_top + zone, sinking, &part->low, &part->high)) return false;
    for (int end = 0; end < 2; end++) {
        const double share = end ? over.high : over.low;
        c->v = fmax(c->v, M_SQRT2 * (under_top + share * sinking) / fresnel_radius(c, share));
    }
    return true;
}

/* The share of a leg that lies in foliage. Stretches are merged as they come; those past the most that are
 * kept apart count as they are. */
static double share_in_foliage(const rf_scene *scene, const rf_bvh *bvh, crossing *c) {
    segment apart[MOST_STRETCHES];
    size_t count = 0;
    double share = 0;
    rf_walk walk;
    const rf_v3 lowered = rf_sub(c->from, rf_vec(0, 0, FELT_ZONE * fresnel_radius(c, 0.5) / 2));
    rf_walk_near(&walk, bvh, lowered, rf_add(lowered, c->way), c->from.z - lowered.z);
    for (uint32_t item; (item = rf_walk_item(&walk, bvh)) != RF_ABSENT;) {
        segment part = {0, 1};
        if (!clip_to_prism(&scene->foliage.at[item], c, &part)) continue;
        for (size_t i = count; i--;) {
            if (apart[i].low > part.high || apart[i].high < part.low) continue;
            part = (segment){fmin(part.low, apart[i].low), fmax(part.high, apart[i].high)};
            apart[i] = apart[--count];
        }
        if (count < MOST_STRETCHES) apart[count++] = part;
        else share += part.high - part.low;
    }
    for (size_t i = 0; i < count; i++) share += apart[i].high - apart[i].low;
    return fmin(share, 1);
}

/* What passes over the treetops comes whole, and the rest goes through. */
static double depth_of_leg(rf_scene *scene, rf_foliage_law law, crossing *c) {
    const double depth = share_in_foliage(scene, rf_scene_foliage_bvh(scene), c) * c->length;
    if (!(depth > 0)) return 0;
    const double over = 1 / rf_knife_edge(c->v), through = rf_from_decibels(-rf_foliage_loss(law, depth));
    const double loss = -rf_decibels(over + (1 - over) * through);
    return fmin(depth, -law.limit / law.rate * log1p(-fmin(loss / law.limit, 1)));
}

double rf_foliage_depth(rf_scene *scene, rf_foliage_law law, double wavelength, const rf_path *path) {
    double depth = 0;
    for (int k = 0; k <= path->order; k++) {
        const rf_v3 from = rf_path_point(path, k - 1), to = rf_path_point(path, k);
        depth += depth_of_leg(
            scene, law, &(crossing){from, rf_sub(to, from), rf_distance(from, to), wavelength, -INFINITY});
    }
    return depth;
}

void rf_foliage_span(rf_scene *scene, rf_v2 at, double span[2]) {
    const rf_bvh *bvh = rf_scene_foliage_bvh(scene);
    crossing up = {{at.x, at.y, bvh->origin.z - 2 * bvh->reach},
                   {0, 0, 4 * bvh->reach},
                   4 * bvh->reach,
                   .wavelength = 0};
    span[0] = span[1] = NAN;
    rf_walk walk;
    rf_walk_start(&walk, bvh, up.from, rf_add(up.from, up.way));
    for (uint32_t item; (item = rf_walk_item(&walk, bvh)) != RF_ABSENT;) {
        segment part = {0, 1};
        if (!clip_to_prism(&scene->foliage.at[item], &up, &part)) continue;
        span[0] = fmin(span[0], up.from.z + part.low * up.length);
        span[1] = fmax(span[1], up.from.z + part.high * up.length);
    }
}
