#include "files/import/mitsuba_tree.h"

#include <unistd.h>

#include "core/file.h"

/* What includes and defaults may add, so that a small file cannot grow without end. */
#define MAX_INCLUDE_DEPTH 16
#define MAX_REPEATED_BYTES (8u << 20)
#define MAX_FOLDERS 64
#define MAX_VALUE 4096

typedef struct {
    rf_element_tree *tree;
    rf_table default_names, files;
    RF_VEC(const char *) default_values;
    rf_name open_files[MAX_INCLUDE_DEPTH + 1];
    int nesting;
    size_t repeated_bytes;
    rf_element **top_tail;
} document;

typedef struct {
    document *doc;
    const char *file;
    rf_element **tail[RF_XML_DEPTH + 1];
} file_reader;

static void *own(document *doc, void *memory) {
    RF_PUSH(doc->tree->owned, memory);
    return memory;
}

const char *rf_element_get(const rf_element *element, const char *attribute) {
    const char *value = rf_xml_get(element->attribute, attribute);
    return value ? value : "";
}

bool rf_element_is(const rf_element *element, const char *name) {
    return !strcmp(element->name, name);
}

const rf_element *rf_element_property(const rf_element *element, const char *name) {
    const rf_element *child = element->child;
    while (child && strcmp(rf_element_get(child, "name"), name) != 0) child = child->next;
    return child;
}

bool rf_element_blame(const rf_element *element, rf_error *err) {
    const char *id = rf_element_get(element, "id");
    return rf_fail_in(err, "%s:%zu: <%s%s%s%s>", element->file, element->line, element->name,
                      *id ? " id=\"" : "", id, *id ? "\"" : "");
}

/* An unknown $name stays as it is: it may sit in a sensor, which nothing reads. */
static const char *substitute(document *doc, const char *text) {
    if (!strchr(text, '$')) return own(doc, rf_strdup(text));
    rf_bytes out = {0};
    while (*text && out.n <= MAX_VALUE) {
        size_t length = 0;
        uint32_t found = RF_ABSENT;
        while (*text == '$' && length < 63 && text[length + 1] && text[length + 1] != '$') length++;
        while (length) {
            char name[64] = {0};
            rf_name key = rf_name_of(memcpy(name, text + 1, length));
            if ((found = rf_table_find(&doc->default_names, &key)) != RF_ABSENT) break;
            length--;
        }
        if (found != RF_ABSENT) rf_bytes_printf(&out, "%s", doc->default_values.at[found]);
        else rf_bytes_printf(&out, "%c", *text);
        text += length + 1;
    }
    if (out.n > 256) doc->repeated_bytes += out.n;
    own(doc, out.at);
    return *text ? NULL : out.at;
}

static bool read_file(document *doc, rf_source_file *source, rf_error *err);

static bool include(file_reader *r, const char *name, rf_error *err) {
    rf_source_file source = {.path = own(r->doc, rf_element_tree_find(r->doc->tree, r->file, name))};
    bool ok = rf_read_file(source.path, &source.bytes, err);
    ok = ok && read_file(r->doc, &source, err);
    free(source.bytes.at);
    return ok || rf_fail_in(err, "<include>");
}

static bool on_tag(void *context, const rf_xml_tag *tag, rf_error *err) {
    file_reader *r = context;
    document *doc = r->doc;
    if (!tag->depth && !strcmp(tag->name, "scene")) return true;
    if (!tag->depth && doc->nesting == 1)
        return rf_fail(err, "the root element is <%s>; a Mitsuba scene has <scene>", tag->name);
    size_t count = 0;
    while (tag->attribute[count]) count++;
    const char **attribute = own(doc, rf_zalloc(count + 1, sizeof *attribute));
    for (size_t i = 0; i < count; i++)
        if (!(attribute[i] = substitute(doc, tag->attribute[i])) || doc->repeated_bytes > MAX_REPEATED_BYTES)
            return rf_fail(err, "defaults expand past the limit of %d bytes a value, or %u MiB in all",
                           MAX_VALUE, MAX_REPEATED_BYTES >> 20);
    rf_element *element = own(doc, rf_alloc(1, sizeof *element));
    *element = (rf_element){own(doc, rf_strdup(tag->name)), r->file, attribute, tag->line, NULL, NULL};
    rf_element ***tail = r->tail[tag->depth] ? &r->tail[tag->depth] : &doc->top_tail;
    **tail = element;
    *tail = &element->next;
    r->tail[tag->depth + 1] = &element->child;
    if (rf_element_is(element, "default")) {
        rf_name key = rf_name_of(rf_element_get(element, "name"));
        if (rf_table_add(&doc->default_names, &key) == doc->default_values.n)
            RF_PUSH(doc->default_values, rf_element_get(element, "value"));
    }
    if (rf_element_is(element, "path")) {
        if (doc->tree->folder.n == MAX_FOLDERS)
            return rf_fail(err, "past the limit of %d <path> elements", MAX_FOLDERS);
        RF_PUSH(doc->tree->folder, own(doc, rf_path_beside(r->file, rf_element_get(element, "value"))));
    }
    if (!rf_element_is(element, "include")) return true;
    /* What the file holds takes the place of the <include>, at any depth. */
    rf_element **top = doc->top_tail;
    bool nested = tail != &doc->top_tail;
    if (nested) doc->top_tail = *tail;
    bool ok = include(r, rf_element_get(element, "filename"), err);
    if (nested) {
        *tail = doc->top_tail;
        doc->top_tail = top;
    }
    return ok;
}

static bool read_file(document *doc, rf_source_file *source, rf_error *err) {
    char *real = realpath(source->path, NULL);
    rf_name key = rf_name_of(real ? real : source->path);
    free(real);
    for (int i = 0; i < doc->nesting; i++)
        if (!memcmp(&key, &doc->open_files[i], sizeof key))
            return rf_fail(err, "%s includes itself; break the cycle", source->path);
    if (doc->nesting > MAX_INCLUDE_DEPTH)
        return rf_fail(err, "includes nest past the limit of %d", MAX_INCLUDE_DEPTH);
    size_t known = doc->files.count;
    if (rf_table_add(&doc->files, &key) < known) doc->repeated_bytes += 4 * source->bytes.n + 2048;
    if (doc->repeated_bytes > MAX_REPEATED_BYTES)
        return rf_fail(err, "%s is included too many times; use a shapegroup and instances", source->path);
    file_reader r = {.doc = doc, .file = source->path};
    doc->open_files[doc->nesting++] = key;
    bool ok = rf_xml_parse(source, on_tag, &r, err);
    doc->nesting--;
    return ok;
}

bool rf_element_tree_read(rf_element_tree *tree, rf_source_file *source, rf_error *err) {
    *tree = (rf_element_tree){.main_file = source->path};
    document doc = {.tree = tree,
                    .default_names.key_size = sizeof(rf_name),
                    .files.key_size = sizeof(rf_name),
                    .top_tail = &tree->first};
    bool ok = read_file(&doc, source, err);
    rf_table_free(&doc.default_names);
    rf_table_free(&doc.files);
    free(doc.default_values.at);
    return ok;
}

void rf_element_tree_free(rf_element_tree *tree) {
    for (size_t i = 0; i < tree->owned.n; i++) free(tree->owned.at[i]);
    free(tree->owned.at);
    free((void *)tree->folder.at);
}

char *rf_element_tree_find(const rf_element_tree *tree, const char *file, const char *name) {
    for (size_t left = tree->folder.n + 2; left; left--) {
        char *inside = left > 2 ? rf_format("%s/.", tree->folder.at[left - 3]) : NULL;
        char *path = rf_path_beside(inside ? inside : left == 2 ? tree->main_file : file, name);
        free(inside);
        if (!access(path, F_OK)) return path;
        free(path);
    }
    return rf_path_beside(tree->main_file, name);
}
