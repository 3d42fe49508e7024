#include "scene/generate/families.h"
#include "scene/geom/fan.h"
#include "tests/unit/unit.h"

#define TOWN_SIDE 600.0
#define LEGS 4000
#define SAME_SLOPE 1e-3
#define SAME_PLACE 0.05 /* metres */

/* The slope from a point to the screen that stands highest in its view. */
static double skyline(const rf_screens *screens, rf_v3 from) {
    double steepest = -1;
    RF_EACH(const rf_screen, screen, *screens) steepest = fmax(steepest, (screen->z - from.z) / screen->run);
    return steepest;
}

static bool holds(const rf_screens *screens, const rf_screen *wanted) {
    RF_EACH(const rf_screen, screen, *screens)
        if (fabs(screen->run - wanted->run) < SAME_PLACE && screen->z > wanted->z - SAME_PLACE) return true;
    return false;
}

/* A fan makes up no screen, and keeps the one that shades a leg most. */
void fans_keep_the_skyline(char **arguments) {
    size_t legs = 0, lost = 0;
    for (uint64_t seed = 0; seed < unit_number(arguments[0], 4); seed++) {
        rf_rng rng = rf_rng_for(seed, RF_RNG_SCENE, 9);
        rf_scene *scene = rf_city(RF_LAYOUT_IRREGULAR, TOWN_SIDE, &rng, &(rf_region){0});
        const rf_roof_grid *roofs = rf_scene_roof_grid(scene);
        const rf_v3 mast = {3, 7, 25};
        rf_fan *fan = rf_fan_new(rf_scene_facets(scene), roofs, mast, (rf_fan_ground){0});
        rf_screens exact = {0}, quick = {0};
        for (int leg = 0; leg < LEGS; leg++, legs++) {
            const double x = rf_uniform(&rng, -TOWN_SIDE / 2, TOWN_SIDE / 2);
            const rf_v3 end = {x, rf_uniform(&rng, -TOWN_SIDE / 2, TOWN_SIDE / 2), 1.5};
            rf_profile_between(roofs, mast, end, &exact);
            rf_fan_profile(fan, end, &quick);
            RF_EACH(const rf_screen, screen, quick)
                CHECK(holds(&exact, screen), "seed %llu: nothing stands %.1f m along leg %d",
                      (unsigned long long)seed, screen->run, leg);
            lost += skyline(&quick, mast) < skyline(&exact, mast) - SAME_SLOPE;
        }
        free(exact.at);
        free(quick.at);
        rf_fan_free(fan);
        rf_scene_release(scene);
    }
    CHECK(lost * 1000 <= legs, "%zu of %zu legs lack their highest screen", lost, legs);
}
