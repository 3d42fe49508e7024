/* Between the two halves of the DeepMIMO v4 writer: the matrices, and the description around them. */
#ifndef RF_INTERFACE_OUTPUT_DEEPMIMO_H
#define RF_INTERFACE_OUTPUT_DEEPMIMO_H

#include "physics/path/rules.h"
#include "scene/model/scene.h"

typedef struct {
    const char *folder;
    rf_scene *scene;
    double frequency;
    rf_rules rules;
    size_t transmitters, receivers;
} rf_scenario;

/* Writes params.json and the scene's mesh. */
bool rf_describe_scenario(const rf_scenario *scenario, rf_error *err);

#endif
