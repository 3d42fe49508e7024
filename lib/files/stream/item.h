/* A stream as a run of items, and the checks on their order. See formats/stream.md. */
#ifndef RF_FILES_STREAM_ITEM_H
#define RF_FILES_STREAM_ITEM_H

#include "files/stream/batch.h"
#include "files/stream/container.h"
#include "files/stream/scene_codec.h"
#include "files/stream/scene_memory.h"

#define RF_STREAM_VERSION 1

typedef struct {
    RF_VEC(char *) command;
    uint64_t links;         /* how many to expect; 0 if unknown */
    uint32_t shard, shards; /* shards is 0 for a stream that is no shard */
    uint64_t set;           /* shared by the shards of one data set */
    rf_extra extra;
} rf_header;

typedef enum {
    RF_ITEM_NONE,
    RF_ITEM_HEADER,
    RF_ITEM_SCENE,
    RF_ITEM_BATCH,
    RF_ITEM_END,
    RF_ITEM_PREDICTION, /* any record of files/stream/prediction_records.h, as `raw` */
    RF_ITEM_OTHER
} rf_item_type;

/* Owns whatever it points to. */
typedef struct {
    rf_item_type type;
    rf_header *header;
    rf_scene *scene;
    rf_batch *batch;
    uint64_t links; /* for an end: those since the header */
    rf_bytes raw;   /* the records as they were read; written in place of the above unless empty */
} rf_item;

void rf_item_free(rf_item *item);
bool rf_item_encode(const rf_item *item, rf_bytes *out, rf_error *err);

/* Turns records into items. Ready when zeroed. */
typedef struct {
    bool keep_raw; /* keep the records of scenes, for a stage that passes them on */
    bool open;     /* between a header and its end */
    bool started;
    uint64_t links;
    rf_scene_decoder scene;
    rf_scene_memory earlier;
    rf_bytes raw;
} rf_decoder;

/* The item's type is RF_ITEM_NONE while a scene is still arriving. */
bool rf_decode(rf_decoder *decoder, const rf_record *record, rf_item *item, rf_error *err);
/* Fails unless the records so far are whole streams. */
bool rf_decoder_finish(const rf_decoder *decoder, rf_error *err);
void rf_decoder_free(rf_decoder *decoder);

/* Reads files one after another. Zero it, then set `path` and `paths`; none means standard input. */
typedef struct {
    const char *const *path;
    size_t paths, next_path;
    const char *name; /* of the current file */
    uint64_t records;
    rf_container *container;
    rf_record record; /* the latest */
    rf_decoder decoder;
} rf_reader;

/* Reads one record. At the end of all input, reader->record.data is NULL. */
bool rf_reader_step(rf_reader *reader, rf_item *item, rf_error *err);
/* Reads one item; RF_ITEM_NONE at the end of all input. Takes an rf_reader. */
bool rf_reader_next(void *reader, rf_item *item, rf_error *err);
void rf_reader_close(rf_reader *reader);

#endif
