/* Users' text inside XML and HTML. */
#ifndef RF_INTERFACE_OUTPUT_MARKUP_H
#define RF_INTERFACE_OUTPUT_MARKUP_H

#include "core/memory.h"

/* Appends it as character data. What XML cannot hold becomes a question mark. */
void rf_put_xml_text(rf_bytes *out, const char *text);
/* Appends it as a quoted JSON string that cannot end a script element. */
void rf_put_script_text(rf_bytes *out, const char *text);
void rf_put_base64(rf_bytes *out, const void *data, size_t bytes);

#endif
