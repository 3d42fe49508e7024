/* What pathscore does. */
#ifndef RF_INTERFACE_REPORT_SCORES_H
#define RF_INTERFACE_REPORT_SCORES_H

#include "interface/stage/io.h"

/* Writes a CSV row for each order, against a stored stream. With a NULL `truth`, writes the input's own
 * statistics: the candidates tried, and the share of them that is valid. */
bool rf_show_scores(const rf_io *io, const char *truth, rf_error *err);

#endif
