/* A map as one web page that needs no server: Leaflet, the viewer in page/, and the map's data. */
#ifndef RF_INTERFACE_OUTPUT_MAP_HTML_H
#define RF_INTERFACE_OUTPUT_MAP_HTML_H

#include "core/memory.h"

/* Our own text, which goes in as it is. */
typedef struct {
    const char *title, *style, *script;
} rf_page_extras;

/* `data` is a JSON object with the members of interface/output/page_data.h. */
void rf_put_page(const rf_bytes *data, const rf_page_extras *extras, rf_bytes *page);

#endif
