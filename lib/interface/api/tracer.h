/* What a tracer of the C interface holds. */
#ifndef RF_INTERFACE_API_TRACER_H
#define RF_INTERFACE_API_TRACER_H

#include "files/request/request.h"
#include "interface/api/rayflow.h"
#include "paths/beam/tree.h"

typedef enum { RF_FROM_FILES, RF_FROM_CANYON, RF_FROM_CITY, RF_FAMILIES } rf_scene_family;

struct rf_tracer {
    rf_scene *scene;
    rf_tree_cache *tree_cache;
    rf_scene_family family;
    rf_region region;
    rf_sources *sources;              /* NULL unless the scene is just as its files give it */
    _Atomic(rf_scene *) with_objects; /* NULL until something asks */
};

/* It takes over the reference. `like` gives the family and the region, and may be NULL. */
rf_tracer *rf_adopt_scene(rf_scene *scene, const rf_tracer *like);

/* The tracer's scene with its objects settled. It is borrowed. */
rf_scene *rf_scene_of_objects(rf_tracer *tracer);

static inline bool rf_check_point(rf_v3 point, rf_error *err) {
    return rf_point_valid(point) ||
           rf_fail(err, "coordinates must be finite and within %g m", RF_MAX_COORDINATE);
}

#endif
