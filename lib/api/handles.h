/* What the opaque types of the C interface hold, and what its files share. */
#ifndef RF_API_HANDLES_H
#define RF_API_HANDLES_H

#include "api/rayflow.h"
#include "options/map.h"
#include "options/radio.h"
#include "options/scene.h"
#include "options/search.h"
#include "output/channel_arrays.h"
#include "stage/generate.h"

typedef enum { RF_FROM_FILES, RF_FROM_CANYON, RF_FROM_CITY, RF_FAMILIES } rf_scene_family;

struct rf_tracer {
    rf_scene *scene;
    rf_tree_cache *tree_cache;
    rf_scene_family family;
    rf_region region;
    _Atomic(rf_scene *) with_objects; /* NULL until something asks */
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
    rf_texts outputs;
    const char *summary, *deepmimo, *measured;
};

struct rf_result {
    rf_columns columns;
    rf_coverage map; /* has no scene unless the result is one */
    rf_gate saving;
    bool knows_indoors; /* of the map's cells */
};

/* It takes over the reference. `like` gives the family and the region, and may be NULL. */
rf_tracer *rf_adopt_scene(rf_scene *scene, const rf_tracer *like);

/* The tracer's scene with its objects settled. It is borrowed. */
rf_scene *rf_scene_of_objects(rf_tracer *tracer);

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

typedef enum {
    RF_CALL_LOAD,
    RF_CALL_CHANNELS,
    RF_CALL_MAP,
    RF_CALL_FIT,
    RF_CALL_SAVE,
    RF_CALL_KINDS
} rf_call_kind;

/* To be ended even on failure. It fails if any option that was given is not for this kind of call. */
bool rf_call_begin(rf_call *call, rf_call_kind kind, rf_options *options, rf_error *err);
void rf_call_end(rf_call *call);

/* A call's links, as the input of one of the tools' stages. Zero it; it must not move. */
typedef struct {
    rf_request request;
    rf_plan plan;
    rf_io io;
} rf_call_links;

/* The antennas that a caller gave, with three numbers each. */
typedef struct {
    const double *tx, *rx;
    size_t transmitters, receivers;
    bool on_grid;
} rf_given_antennas;

/* To be closed even on failure. */
bool rf_call_links_open(rf_call_links *links, const rf_call *call, rf_tracer *tracer,
                        rf_given_antennas given);
void rf_call_links_close(rf_call_links *links);

/* With no input yet. */
rf_io rf_call_io(const rf_call *call);

rf_result *rf_new_result(void);

/* Ends the call, and gives the result or frees it. */
rf_result *rf_call_end_with(rf_call *call, rf_result *result, bool ok);

/* Adds an array of texts in UTF-8. */
void rf_put_texts(rf_result *result, const char *name, const rf_texts *texts);

#endif
