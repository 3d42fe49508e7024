#include "learning/sample/power/sketch.h"

#include "paths/beam/sight.h"
#include "scene/geom/query.h"

#define RAYS 2048
#define MOST_BOUNCES 4
#define GOLDEN_ANGLE 2.399963229728653 /* radians, between the bearings of successive rays */
/* Half of the rays are launched at less than this slope, since those go farthest along a street. */
#define USUAL_SLOPE 0.1
#define UPWARD_SHARE 0.65 /* of the rays */
#define CLEARANCE 0.01    /* metres */

#define BITS_AN_OCTAVE 0x1p23f /* by which a float, read as an integer, grows as it doubles */

#define RINGS 64          /* of distance: eight to an octave, from half the antenna's room outward */
#define RING_SHIFT 21     /* from the bits of a squared distance, as a float, to its ring */
#define STEP 0.09         /* along a ray, as a share of its distance: about a ring */
#define BEARINGS 64       /* about the antenna */
#define LAYERS 16         /* of the directions in plan, or of the slopes from the antenna */
#define WIDE 4            /* cells to the side of a wider one, which also takes two layers */
#define SLOPE_LAYERS 3.0f /* to an octave */
#define LEVEL_LAYER 4     /* the layers before it lie under the antenna */
#define LEVEL_SLOPE 0.03f /* under which slopes are told apart no further */

enum { BY_HEIGHT, BY_DIRECTION, VIEWS };

typedef struct {
    float power[RINGS][BEARINGS][LAYERS];
    float wide[RINGS / WIDE][BEARINGS / WIDE][LAYERS / 2];
    uint8_t bounces_spared[RINGS][BEARINGS][LAYERS]; /* of RF_MAX_ORDER */
} cells;

struct rf_sketch {
    rf_v3 antenna;
    float inner; /* the square of the first ring's distance */
    cells view[VIEWS];
};

typedef struct {
    int ring, bearing;
    float distance; /* in plan, and no less than the first ring's */
} place;

static int32_t bits_of(float value) {
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static int bearing_of(double x, double y, int bearings) {
    return (int)(rf_bearing((float)x, (float)y) * ((float)bearings / RF_BEARINGS)) & (bearings - 1);
}

/* A float's bits grow with its logarithm. */
static place place_of(const rf_sketch *sketch, rf_v3 offset) {
    const float squared = (float)(offset.x * offset.x + offset.y * offset.y) + sketch->inner;
    return (place){(bits_of(squared) - bits_of(sketch->inner)) >> RING_SHIFT,
                   bearing_of(offset.x, offset.y, BEARINGS), sqrtf(squared)};
}

static int layer_of_height(place at, double rise) {
    const float steepness = 1 + fabsf((float)rise) / (LEVEL_SLOPE * at.distance);
    const float octaves = (float)(bits_of(steepness) - bits_of(1)) / BITS_AN_OCTAVE;
    const int layer = (int)(LEVEL_LAYER + 0.5f + (rise < 0 ? -octaves : SLOPE_LAYERS * octaves));
    return RF_MIN(RF_MAX(layer, 0), LAYERS - 1);
}

static void add_power(cells *view, place at, int layer, float power, int bounces) {
    uint8_t *spared = &view->bounces_spared[at.ring][at.bearing][layer];
    view->power[at.ring][at.bearing][layer] += power;
    view->wide[at.ring / WIDE][at.bearing / WIDE][layer / 2] += power / (WIDE * WIDE);
    *spared = (uint8_t)RF_MAX(*spared, RF_MAX_ORDER - bounces);
}

typedef struct {
    rf_v3 from, direction;
    float power[VIEWS];
    int bounces;
} launched_ray;

/* `length` may be endless. The rings, or the top of the scene, then end the ray. */
static void draw_leg(rf_sketch *sketch, const launched_ray *ray, double length, double top) {
    const int heading = bearing_of(ray->direction.x, ray->direction.y, LAYERS);
    const rf_v3 start = rf_sub(ray->from, sketch->antenna);
    for (double along = 0; along < length;) {
        const rf_v3 offset = rf_step(start, along, ray->direction);
        const place at = place_of(sketch, offset);
        if (at.ring >= RINGS || (fabs(offset.z) > top && offset.z * ray->direction.z > 0)) return;
        add_power(&sketch->view[BY_HEIGHT], at, layer_of_height(at, offset.z), ray->power[BY_HEIGHT],
                  ray->bounces);
        add_power(&sketch->view[BY_DIRECTION], at, heading, ray->power[BY_DIRECTION], ray->bounces);
        along += STEP * (at.distance + fabs(offset.z));
    }
}

/* The slopes follow a Cauchy distribution. A ray's power makes up for that, in the view by height. */
static launched_ray launch(rf_v3 antenna, int number) {
    const double share = (number + 0.5) / RAYS - (1 - UPWARD_SHARE),
                 side = share < 0 ? 1 - UPWARD_SHARE : UPWARD_SHARE;
    const double steepness = tan(RF_PI / 2 * share / side), slope = USUAL_SLOPE * steepness,
                 run = 1 / sqrt(1 + slope * slope), bearing = GOLDEN_ANGLE * number;
    const double power = (double)BEARINGS / RAYS;
    return (launched_ray){antenna,
                          rf_vec(run * cos(bearing), run * sin(bearing), run * slope),
                          {[BY_HEIGHT] = (float)(power * (1 + steepness * steepness) * run * run * run),
                           [BY_DIRECTION] = (float)(power / (1 + steepness * steepness))},
                          .bounces = 0};
}

static void bounce(const rf_space *space, rf_hit hit, launched_ray *ray) {
    const rf_v3 normal = space->surfaces->surface.at[hit.surface].normal;
    const double cosine = rf_dot(normal, ray->direction);
    const float share = (float)rf_wall_bound(&space->bounds, hit.surface, false, fabs(cosine));
    ray->from = rf_step(rf_step(ray->from, hit.along, ray->direction), -copysign(CLEARANCE, cosine), normal);
    ray->direction = rf_reflected(ray->direction, normal);
    for (int view = 0; view < VIEWS; view++) ray->power[view] *= share;
    ray->bounces++;
}

/* How far the scene reaches over or under a height. */
static double height_of_scene(const rf_bvh *bvh, double z) {
    double most = 0;
    for (int lane = 0; bvh->items && lane < RF_LANES; lane++) {
        rf_v3 centre, half;
        rf_child_box(bvh, bvh->node, lane, &centre, &half);
        if (half.z >= 0) most = fmax(most, fabs(centre.z - z) + half.z);
    }
    return most;
}

int rf_sketch_bounces(const rf_rules *rules) {
    return RF_MIN(MOST_BOUNCES, RF_MIN(rules->max_order - 1, rules->reflections));
}

rf_sketch *rf_sketch_of(const rf_space *space, rf_v3 antenna, double room) {
    rf_sketch *sketch = rf_zalloc(1, sizeof *sketch);
    sketch->antenna = antenna;
    sketch->inner = (float)fmax(room * room / 4, 1);
    const double top = height_of_scene(&space->surfaces->bvh, antenna.z);
    const int most = rf_sketch_bounces(space->rules);
    for (int number = 0; number < RAYS; number++)
        for (launched_ray ray = launch(antenna, number); ray.bounces <= most;) {
            const rf_hit hit = rf_rays()->first_hit(space->surfaces, ray.from, ray.direction);
            draw_leg(sketch, &ray, hit.surface == RF_ABSENT ? INFINITY : hit.along, top);
            if (hit.surface == RF_ABSENT) break;
            bounce(space, hit, &ray);
        }
    return sketch;
}

void rf_sketch_free(rf_sketch *sketch) {
    free(sketch);
}

size_t rf_sketch_bytes(void) {
    return sizeof(rf_sketch);
}

static rf_sketched_power power_in(const cells *view, place at, int layer) {
    if (at.ring >= RINGS) return (rf_sketched_power){.bounces = RF_MAX_ORDER};
    return (rf_sketched_power){view->power[at.ring][at.bearing][layer],
                               view->wide[at.ring / WIDE][at.bearing / WIDE][layer / 2],
                               RF_MAX_ORDER - view->bounces_spared[at.ring][at.bearing][layer]};
}

rf_sketched_power rf_sketch_at(const rf_sketch *sketch, rf_v3 point) {
    const rf_v3 offset = rf_sub(point, sketch->antenna);
    const place at = place_of(sketch, offset);
    return power_in(&sketch->view[BY_HEIGHT], at, layer_of_height(at, offset.z));
}

rf_sketched_power rf_sketch_against(const rf_sketch *sketch, rf_v3 point, rf_v3 direction) {
    return power_in(&sketch->view[BY_DIRECTION], place_of(sketch, rf_sub(point, sketch->antenna)),
                    bearing_of(-direction.x, -direction.y, LAYERS));
}
