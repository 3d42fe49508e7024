/* A scene's objects, foliage and projection as keys of its records. See formats/stream.md. */
#ifndef RF_FILES_STREAM_OBJECT_CODEC_H
#define RF_FILES_STREAM_OBJECT_CODEC_H

#include "scene/model/scene.h"

/* The objects and the foliage are shared out among a scene's records, of which this is number `record`. */
void rf_objects_encode(const rf_scene *scene, size_t record, size_t records, rf_dict *dict, rf_bytes *out);
void rf_objects_decode(rf_scene *scene, rf_fields *fields);

/* These go in the first record alone. */
void rf_georeference_encode(const rf_scene *scene, rf_dict *dict);
void rf_georeference_decode(rf_scene *scene, rf_fields *fields);

#endif
