/* Columns that a later version, or a user, has added to a batch. Only their lengths tell their level. */
#ifndef RF_FILES_STREAM_UNKNOWN_COLUMNS_H
#define RF_FILES_STREAM_UNKNOWN_COLUMNS_H

#include "core/pack.h"

typedef struct {
    size_t count;
    const bool *keep; /* NULL keeps all */
} rf_column_filter;

/* Filters each array, typed or plain, whose length fits one level. If one fits two levels that are filtered
 * differently, it changes nothing and returns false. */
bool rf_filter_unknown_columns(rf_extra *extra, const rf_column_filter *level, size_t levels);

#endif
