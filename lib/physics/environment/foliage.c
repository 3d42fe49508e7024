#include "physics/environment/foliage.h"

#include "scene/geom/ray.h"

/* Above this the usual constants overshoot what has been measured. So the limit stays, and the rate grows
 * only as in Weissberger's model. */
#define HIGHEST_GHZ 6.0
#define WEISSBERGER_EXPONENT 0.284
#define MOST_STRETCHES 64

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

static bool clip_to_prism(const rf_foliage_prism *prism, rf_v3 from, rf_v3 way, segment *part) {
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
    rf_v3 down = rf_scale(normal, -winding);
    return rf_clip_range(from.z - prism->bottom, way.z, &part->low, &part->high) &&
           rf_clip_range(rf_dot(down, rf_sub(from, top[0])), rf_dot(down, way), &part->low, &part->high);
}

/* The share of a leg that lies in foliage. Stretches are merged as they come; those past the most that are
 * kept apart count as they are. */
static double share_in_foliage(const rf_scene *scene, const rf_bvh *bvh, rf_v3 from, rf_v3 to) {
    segment apart[MOST_STRETCHES];
    size_t count = 0;
    double share = 0;
    rf_walk walk;
    rf_walk_start(&walk, bvh, from, to);
    for (uint32_t item; (item = rf_walk_item(&walk, bvh)) != RF_ABSENT;) {
        segment part = {0, 1};
        if (!clip_to_prism(&scene->foliage.at[item], from, rf_sub(to, from), &part)) continue;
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

double rf_foliage_depth(rf_scene *scene, const rf_path *path) {
    const rf_bvh *bvh = rf_scene_foliage_bvh(scene);
    double depth = 0;
    for (int k = 0; k <= path->order; k++) {
        rf_v3 from = rf_path_point(path, k - 1), to = rf_path_point(path, k);
        depth += share_in_foliage(scene, bvh, from, to) * rf_distance(from, to);
    }
    return depth;
}
