#include "files/import/xml.h"

#include "core/text.h"
#include "core/unzip.h"

#include <expat.h>
#include <stdio.h>
#include <strings.h>

typedef struct {
    XML_Parser expat;
    bool (*open)(void *, const rf_xml_tag *, rf_error *);
    void *context;
    rf_error *err;
    int depth;
    bool failed;
    size_t skipped_lines;
} parser;

const char *rf_xml_get(const char *const *attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (!strcmp(attributes[0], name)) return attributes[1];
    return NULL;
}

static size_t line_of(const parser *p) {
    return XML_GetCurrentLineNumber(p->expat) + p->skipped_lines;
}

static void stop(parser *p) {
    p->failed = true;
    XML_StopParser(p->expat, XML_FALSE);
}

static void on_open(void *data, const char *name, const char **attributes) {
    parser *p = data;
    rf_xml_tag tag = {name, attributes, line_of(p), p->depth++};
    if (p->failed) return;
    if (tag.depth >= RF_XML_DEPTH) rf_error_set(p->err, "elements nest past the limit of %d", RF_XML_DEPTH);
    if (tag.depth >= RF_XML_DEPTH || !p->open(p->context, &tag, p->err)) stop(p);
}

static void on_close(void *data, const char *name) {
    (void)name;
    ((parser *)data)->depth--;
}

/* Entities and attribute defaults can blow a small file up, or name other files. */
static void on_doctype(void *data, const char *name, const char *system, const char *public_id,
                       int has_declarations) {
    (void)name, (void)system, (void)public_id;
    if (!has_declarations) return;
    rf_error_set(
        ((parser *)data)->err,
        "entity and other DOCTYPE declarations are not allowed; remove them and write the values out");
    stop(data);
}

/* People write "--" in comments, which XML forbids. */
static void mend_comments(char *text) {
    for (char *end; (text = strstr(text, "<!--")) && (end = strstr(text + 4, "-->")); text = end)
        for (text += 4; text < end; text++)
            if (*text == '-') *text = ' ';
}

static bool decode(rf_source_file *source, rf_error *err) {
    char head[128], encoding[40] = "";
    snprintf(head, sizeof head, "%s", source->bytes.at);
    const char *declared = strstr(head, "encoding=");
    bool legacy = declared && sscanf(declared + 9, "%*[\"']%39[-_A-Za-z0-9]", encoding) == 1 &&
                  strncasecmp(encoding, "utf", 3) != 0;
    return rf_decode_text(&source->bytes, legacy ? encoding : NULL, err) ||
           rf_fail_in(err, "%s", source->path);
}

static void start(parser *p) {
    if (!(p->expat = XML_ParserCreate("UTF-8"))) rf_out_of_memory(0);
    XML_SetUserData(p->expat, p);
    XML_SetElementHandler(p->expat, on_open, on_close);
    XML_SetStartDoctypeDeclHandler(p->expat, on_doctype);
}

static bool feed(parser *p, const char *path, const char *text, size_t length, bool last) {
    if (XML_Parse(p->expat, text, (int)length, last) == XML_STATUS_OK) return true;
    if (!p->failed)
        rf_error_set(p->err, "not valid XML: %s; mend that line or export the file again",
                     XML_ErrorString(XML_GetErrorCode(p->expat)));
    return rf_fail_in(p->err, "%s:%zu", path, line_of(p));
}

bool rf_xml_parse_file(const char *path, bool (*open)(void *, const rf_xml_tag *, rf_error *), void *context,
                       rf_error *err) {
    rf_unzip *file = rf_unzip_open(path, err);
    parser p = {.open = open, context, err};
    rf_bytes piece = {0};
    bool ok = file != NULL;
    start(&p);
    for (bool more = true; ok && more; piece.n = 0) {
        ok = rf_unzip_more(file, &piece, err) && feed(&p, path, piece.at, piece.n, !piece.n);
        more = piece.n > 0;
    }
    XML_ParserFree(p.expat);
    rf_unzip_close(file);
    free(piece.at);
    return ok;
}

bool rf_xml_parse(rf_source_file *source, bool (*open)(void *, const rf_xml_tag *, rf_error *), void *context,
                  rf_error *err) {
    if (!decode(source, err)) return false;
    char *text = source->bytes.at;
    mend_comments(text);
    parser p = {.open = open, context, err};
    start(&p);
    for (; *text && strchr(" \t\r\n", *text); text++) p.skipped_lines += *text == '\n';
    bool ok;
    size_t left = strlen(text);
    do {
        size_t piece = RF_MIN(left, (size_t)1 << 20);
        left -= piece;
        ok = feed(&p, source->path, text, piece, !left);
        text += piece;
    } while (ok && left);

    XML_ParserFree(p.expat);
    return ok;
}
