/* A scene as records: one `scene`, and as many `mesh` records as its arrays need. */
#ifndef RF_FILES_STREAM_SCENE_CODEC_H
#define RF_FILES_STREAM_SCENE_CODEC_H

#include "scene/model/scene.h"

void rf_scene_encode(const rf_scene *scene, rf_bytes *out);

/* A scene that is being received. Memory grows with what arrives, not with what is declared. */
typedef struct {
    rf_scene *scene;
    size_t vertices, triangles;
} rf_scene_decoder;

bool rf_scene_decode_start(rf_scene_decoder *decoder, rf_fields *fields, rf_error *err);
bool rf_scene_decode_more(rf_scene_decoder *decoder, rf_fields *fields, rf_error *err);
bool rf_scene_decoded(const rf_scene_decoder *decoder);

#endif
