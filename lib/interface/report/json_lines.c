#include "interface/report/show.h"

#include "core/text.h"
#include "files/stream/json.h"

#include <errno.h>

#define FRAME_BYTES (1u << 20)

bool rf_show_json(const rf_io *io, rf_error *err) {
    rf_reader reader = {.path = io->input, .paths = io->inputs};
    rf_output out = {0};
    rf_bytes line = {0};
    rf_item item;
    bool ok = rf_output_open(&out, io->output, err);
    while (ok && (ok = rf_reader_step(&reader, &item, err)) && reader.record.data) {
        rf_item_free(&item);
        line.n = 0;
        rf_record_to_json(&reader.record.value, &line);
        ok = rf_output_write(&out, line.at, line.n, err);
    }
    free(line.at);
    rf_reader_close(&reader);
    return rf_output_close(&out, ok, err);
}

typedef struct {
    rf_output out;
    rf_decoder decoder; /* so that only a sound stream is written */
    rf_bytes records;
} packer;

static bool flush(packer *p, rf_error *err) {
    rf_bytes frame = {0};
    rf_compress(&p->records, rf_stream_level(&p->out), &frame);
    p->records.n = 0;
    bool ok = rf_output_write(&p->out, frame.at, frame.n, err);
    free(frame.at);
    return ok;
}

static bool pack_line(packer *p, const char *line, rf_error *err) {
    if (!line[strspn(line, " \t\r\n")]) return true;
    if (p->records.n > FRAME_BYTES && p->decoder.open && !flush(p, err)) return false;
    size_t start = p->records.n;
    if (!rf_record_from_json(line, strlen(line), p->decoder.links, &p->records, err)) return false;
    rf_record record = {.data = p->records.at + start};
    rf_item item = {0};
    msgpack_zone *zone = msgpack_zone_new(4096);
    bool ok = rf_pack_measure(record.data, p->records.n - start, &record.size, err) &&
              rf_unpack(record.data, record.size, zone, &record.value, err) &&
              rf_decode(&p->decoder, &record, &item, err);
    rf_item_free(&item);
    msgpack_zone_free(zone);
    return ok;
}

/* UTF-8 goes line by line. A file that starts like UTF-16, as a Windows shell saves it, is read whole. */
static bool pack_file(packer *p, FILE *file, size_t *number, rf_error *err) {
    rf_bytes text = {0};
    int first = ungetc(getc(file), file);
    bool ok = true;
    if (first == 0xff || first == 0xfe) {
        for (int c; (c = getc(file)) != EOF;) RF_PUSH(text, (char)c);
        ok = rf_decode_text(&text, NULL, err);
        for (char *cursor = text.at, *line; ok && (line = rf_next_line(&cursor));)
            ok = (++*number, pack_line(p, line, err));
    }
    while (ok && getline(&text.at, &text.capacity, file) >= 0)
        ok = (++*number, pack_line(p, text.at + (strncmp(text.at, "\xef\xbb\xbf", 3) ? 0 : 3), err));
    free(text.at);
    return ok && (!ferror(file) || rf_fail(err, "cannot read: %s", strerror(errno))) &&
           rf_decoder_finish(&p->decoder, err);
}

bool rf_pack_json(const rf_io *io, rf_error *err) {
    packer p = {0};
    bool ok = rf_output_open(&p.out, io->output, err);
    for (size_t i = 0; ok && i < RF_MAX(io->inputs, 1); i++) {
        bool piped = !io->inputs || !strcmp(io->input[i], "-");
        const char *name = piped ? "standard input" : io->input[i];
        FILE *file = piped ? stdin : fopen(name, "r");
        size_t line = 0;
        ok = file ? pack_file(&p, file, &line, err) || rf_fail_in(err, "%s:%zu", name, line)
                  : rf_fail(err, "%s: cannot open: %s; check the name", name, strerror(errno));
        if (file && !piped) fclose(file);
    }
    ok = rf_output_close(&p.out, ok && flush(&p, err), err);
    rf_decoder_free(&p.decoder);
    free(p.records.at);
    return ok;
}
