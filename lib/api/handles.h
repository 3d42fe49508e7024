/* What the opaque types of the C interface hold. */
#ifndef RF_API_HANDLES_H
#define RF_API_HANDLES_H

#include "api/rayflow.h"
#include "options/map.h"
#include "options/radio.h"
#include "options/scene.h"
#include "options/search.h"
#include "output/channel_arrays.h"
#include "place/plan.h"

struct rf_tracer {
    rf_scene *scene;
    rf_tree_cache *tree_cache;
    const char *family; /* "canyon", "city" or "" */
    rf_region region;
};

struct rf_options {
    rf_option *table;
    rf_texts owned;
    rf_watch watch;
    rf_scene_options scene;
    rf_search_options search;
    rf_radio_options radio;
    rf_map_options map;
    rf_sampling sampling;
    bool paired;
};

struct rf_result {
    rf_columns columns;
};

/* It takes over the reference. */
rf_tracer *rf_adopt_scene(rf_scene *scene);

static inline bool rf_check_point(rf_v3 point, rf_error *err) {
    return rf_point_valid(point) ||
           rf_fail(err, "coordinates must be finite and within %g m", RF_MAX_COORDINATE);
}

/* One call of the interface, with stand-ins for whatever its caller left NULL. */
typedef struct {
    rf_options *options, *own;
    rf_error *err, unread;
    rf_watch *outer;
} rf_call;

/* To be ended even on failure. It fails if any option that was given is not for this kind of call. */
typedef enum { RF_CALL_LOAD, RF_CALL_CHANNELS, RF_CALL_MAP } rf_call_kind;
bool rf_call_begin(rf_call *call, rf_call_kind kind, rf_options *options, rf_error *err);
void rf_call_end(rf_call *call);

#endif
