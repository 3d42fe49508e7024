#include "interface/output/markup.h"
#include "core/text.h"

void rf_put_xml_text(rf_bytes *out, const char *text) {
    char *valid = rf_utf8_copy(text, strlen(text));
    for (const char *c = valid; *c; c++) {
        bool is_noncharacter = !strncmp(c, "\xef\xbf\xbe", 3) || !strncmp(c, "\xef\xbf\xbf", 3);
        if (is_noncharacter) c += 2;
        if (is_noncharacter || ((unsigned char)*c < ' ' && !strchr("\t\n\r", *c))) RF_PUSH(*out, '?');
        else if (strchr("<>&\"'", *c)) rf_bytes_printf(out, "&#%d;", *c);
        else RF_PUSH(*out, *c);
    }
    free(valid);
}

void rf_put_script_text(rf_bytes *out, const char *text) {
    char *valid = rf_utf8_copy(text, strlen(text));
    RF_PUSH(*out, '"');
    for (const char *c = valid; *c; c++) {
        if ((unsigned char)*c < ' ' || strchr("<>&\"\\", *c)) rf_bytes_printf(out, "\\u%04x", (unsigned)*c);
        else RF_PUSH(*out, *c);
    }
    RF_PUSH(*out, '"');
    free(valid);
}

/* RFC 4648, section 4. */
void rf_put_base64(rf_bytes *out, const void *data, size_t bytes) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const unsigned char *from = data;
    for (size_t at = 0; at < bytes; at += 3) {
        size_t taken = RF_MIN(bytes - at, (size_t)3);
        uint32_t group = 0;
        for (size_t k = 0; k < taken; k++) group |= (uint32_t)from[at + k] << (16 - 8 * k);
        for (size_t k = 0; k < 4; k++)
            RF_PUSH(*out, (char)(k <= taken ? digits[group >> (18 - 6 * k) & 63] : '='));
    }
}
