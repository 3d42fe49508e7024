/* A map as JSON, for the viewer in page/. Each function appends members or items, with a comma after each. */
#ifndef RF_INTERFACE_OUTPUT_PAGE_DATA_H
#define RF_INTERFACE_OUTPUT_PAGE_DATA_H

#include "interface/output/map_panels.h"

#define RF_EVERY_LAYER SIZE_MAX

/* What is not finite becomes null. A text or bytes with no key are an item of a list. */
void rf_json_numbers(rf_bytes *out, const char *key, const double *value, size_t count);
void rf_json_number(rf_bytes *out, const char *key, double value);
void rf_json_text(rf_bytes *out, const char *key, const char *text);
void rf_json_bytes(rf_bytes *out, const char *key, const void *data, size_t bytes);
void rf_json_close(rf_bytes *out, char bracket);
/* Closes the outermost object. */
void rf_json_finish(rf_bytes *out);

/* The grid, its place on the Earth, and each layer's walls. */
void rf_put_page_ground(rf_bytes *out, const rf_coverage *map);
void rf_put_page_servers(rf_bytes *out, const char *key, const rf_coverage *map);
/* One item, with the values of one layer or of all. */
void rf_put_page_panel(rf_bytes *out, const rf_coverage *map, const rf_map_panels *panels, size_t number,
                       size_t layer);

#endif
