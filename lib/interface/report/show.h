/* Streams as text, and back: what rfcat does. Each writes to io->output. */
#ifndef RF_INTERFACE_REPORT_SHOW_H
#define RF_INTERFACE_REPORT_SHOW_H

#include "interface/stage/io.h"

bool rf_show_json(const rf_io *io, rf_error *err);
bool rf_pack_json(const rf_io *io, rf_error *err);
/* A row for each valid path, or with `keep` for each candidate that the stream still holds. */
bool rf_show_paths(const rf_io *io, bool keep, rf_error *err);
/* A row for each link, in a form that scenegen --links reads. */
bool rf_show_links(const rf_io *io, rf_error *err);
/* A summary of each input: a stream, a model or a scene file. */
bool rf_show_info(const rf_io *io, rf_error *err);

/* A row for each object of the first scene. */
bool rf_show_objects(const rf_io *io, rf_error *err);

#endif
