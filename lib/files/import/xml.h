/* XML through expat, forgiving what editors do to a file and refusing entities. */
#ifndef RF_FILES_IMPORT_XML_H
#define RF_FILES_IMPORT_XML_H

#include "files/import/source.h"

#define RF_XML_DEPTH 64

typedef struct {
    const char *name;
    const char **attribute; /* name, value, ..., NULL */
    size_t line;
    int depth; /* 0 for the root */
} rf_xml_tag;

/* Calls `open` for each element, in order. Its messages get the path and the line. */
bool rf_xml_parse(rf_source_file *source, bool (*open)(void *context, const rf_xml_tag *tag, rf_error *err),
                  void *context, rf_error *err);

/* Likewise for a file in UTF-8 that may be compressed, and is too large to hold. */
bool rf_xml_parse_file(const char *path, bool (*open)(void *context, const rf_xml_tag *tag, rf_error *err),
                       void *context, rf_error *err);

/* The attribute's value, or NULL. */
const char *rf_xml_get(const char *const *attributes, const char *name);

#endif
