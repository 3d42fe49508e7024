/* The options of the C interface, and the calls that take them. */
#ifndef RF_INTERFACE_API_OPTIONS_H
#define RF_INTERFACE_API_OPTIONS_H

#include "interface/api/results.h"
#include "interface/options/map.h"
#include "interface/options/plan.h"
#include "interface/options/radio.h"
#include "interface/options/scene.h"
#include "interface/options/search.h"

struct rf_options {
    rf_option *table;
    rf_texts owned;
    rf_watch watch;
    rf_scene_options scene;
    rf_search_options search;
    rf_radio_options radio;
    rf_map_options map;
    rf_plan_options plan;
    rf_sampling sampling;
    rf_texts outputs;
    const char *summary, *deepmimo, *measured, *audit, *profile;
    bool audits_widths;
};

typedef enum {
    RF_CALL_LOAD,
    RF_CALL_CHANNELS,
    RF_CALL_MAP,
    RF_CALL_FIT,
    RF_CALL_SAVE,
    RF_CALL_PREDICT,
    RF_CALL_REMAP,
    RF_CALL_PLAN,
    RF_CALL_QUERY,
    RF_CALL_KINDS
} rf_call_kind;

/* One call of the interface, with stand-ins for whatever its caller left NULL. */
typedef struct {
    rf_options *options, *own;
    rf_error *err, unread;
    rf_watch *outer;
    rf_call_kind kind;
} rf_call;

/* To be ended even on failure. It fails if any option that was given is not for this kind of call. */
bool rf_call_begin(rf_call *call, rf_call_kind kind, rf_options *options, rf_error *err);
void rf_call_end(rf_call *call);

/* Ends the call, and gives the result or frees it. */
rf_result *rf_call_end_with(rf_call *call, rf_result *result, bool ok);

#endif
