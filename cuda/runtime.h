/* The helper library under every GPU stage: device choice, checked calls, buffers, pinned staging,
 * streams and batch sizes.
 *
 * Each thread has RFC_QUEUES streams. Calls on one queue run in order, and overlap with those on the other.
 * The first failure is kept: after it every call does nothing, and rfc_finish reports it. */
#ifndef RF_CUDA_RUNTIME_H
#define RF_CUDA_RUNTIME_H

#include "core/error.h"

#include <cuda_runtime_api.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

#define RFC_QUEUES 2

/* Chooses the GPU, and forgets any failure. */
bool rfc_open(int index, rf_error *err);
bool rfc_ok(void);
/* Notes a failure, unless an earlier one is kept. */
void rfc_fail(const char *what, const char *cause);
bool rfc_check(cudaError_t code, const char *what);
#define RFC_CALL(function, ...) (rfc_ok() && rfc_check(function(__VA_ARGS__), #function))

cudaStream_t rfc_stream(int queue);
/* Waits for this thread's queues. */
bool rfc_finish(rf_error *err);

/* Never NULL, so that callers need not check: after a failure, nothing reads or writes it. */
void *rfc_alloc(size_t bytes);
void rfc_release(void *memory);
/* How many items a thread should work on at once: at least 1 and at most `wanted`. */
size_t rfc_batch_size(size_t item_bytes, size_t wanted);

/* Returns at once, and `from` is then free to change. */
void rfc_upload(int queue, void *to, const void *from, size_t bytes);
/* Waits for the queue. Gives zeros after a failure. */
void rfc_download(int queue, void *to, const void *from, size_t bytes);

/* Device memory that grows to what is asked of it, losing its contents. Empty when zeroed. */
typedef struct {
    void *at;
    size_t bytes;
} rfc_buffer;

void *rfc_buffer_reserve(rfc_buffer *buffer, size_t bytes);
void *rfc_buffer_fill(int queue, rfc_buffer *buffer, const void *from, size_t bytes);

#ifdef __cplusplus
}
#endif

#endif
