/* The transmitters' records in a scene's record. */
#ifndef RF_FILES_STREAM_SITE_CODEC_H
#define RF_FILES_STREAM_SITE_CODEC_H

#include "scene/model/scene.h"

void rf_sites_encode(const rf_scene *scene, rf_dict *dict, rf_bytes *out);
void rf_sites_decode(rf_scene *scene, rf_fields *fields);

void rf_main_lobe_encode(rf_main_lobe beam, rf_dict *dict);
rf_main_lobe rf_main_lobe_decode(rf_fields *fields);

#endif
