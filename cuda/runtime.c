#include "cuda/runtime.h"

#include "core/memory.h"
#include "core/pool.h"

#include <pthread.h>

#define STAGE_BYTES (1u << 20)

/* Uploads fill one half of the pinned memory while the device drains the other. */
typedef struct {
    cudaStream_t stream;
    char *pinned; /* two halves for uploads, then one for downloads */
    cudaEvent_t drained[2];
    size_t half, used;
} queue_state;

static int chosen;
static _Atomic bool failed;
static rf_error failure;
static pthread_mutex_t failure_lock = PTHREAD_MUTEX_INITIALIZER;
static _Thread_local queue_state queues[RFC_QUEUES];
static _Thread_local bool attached;
static _Alignas(64) char nowhere[64];

bool rfc_ok(void) {
    /* A new thread starts on device 0, whichever was chosen. */
    if (!attached && !failed) attached = rfc_check(cudaSetDevice(chosen), "cudaSetDevice");
    return !failed;
}

void rfc_fail(const char *what, const char *cause) {
    pthread_mutex_lock(&failure_lock);
    if (!failed) rf_error_set(&failure, "CUDA: %s: %s", what, cause);
    failed = true;
    pthread_mutex_unlock(&failure_lock);
}

bool rfc_check(cudaError_t code, const char *what) {
    if (code != cudaSuccess)
        rfc_fail(what, code == cudaErrorMemoryAllocation
                           ? "out of memory; free the GPU, lower --threads, or use --device cpu"
                           : cudaGetErrorString(code));
    return code == cudaSuccess;
}

static bool report(rf_error *err) {
    if (failed) *err = failure;
    return !failed;
}

bool rfc_open(int index, rf_error *err) {
    int count = 0, driver = 0;
    if (cudaDriverGetVersion(&driver) != cudaSuccess || !driver)
        return rf_fail(err, "this machine has no NVIDIA driver; install one");
    cudaError_t code = cudaGetDeviceCount(&count);
    if (code == cudaErrorInsufficientDriver)
        return rf_fail(err, "the NVIDIA driver supports CUDA %d.%d, but this build needs %d.%d; update it",
                       driver / 1000, driver % 1000 / 10, CUDART_VERSION / 1000, CUDART_VERSION % 1000 / 10);
    if (code != cudaSuccess)
        return rf_fail(err, "no GPU can be used: %s; check nvidia-smi and CUDA_VISIBLE_DEVICES",
                       cudaGetErrorString(code));
    if (index >= count)
        return rf_fail(err, "there is no GPU %d, only %d counted from 0; pick one of those", index, count);
    chosen = index;
    attached = false;
    failed = false;
    return rfc_ok() || report(err);
}

static queue_state *queue_at(int index) {
    queue_state *queue = &queues[index];
    if (!queue->stream) (void)RFC_CALL(cudaStreamCreateWithFlags, &queue->stream, cudaStreamNonBlocking);
    for (int k = 0; k < 2; k++)
        if (!queue->drained[k])
            (void)RFC_CALL(cudaEventCreateWithFlags, &queue->drained[k], cudaEventDisableTiming);
    if (!queue->pinned) (void)RFC_CALL(cudaMallocHost, (void **)&queue->pinned, 3 * (size_t)STAGE_BYTES);
    return queue;
}

cudaStream_t rfc_stream(int queue) {
    return queue_at(queue)->stream;
}

static void wait_for_queues(void) {
    for (int k = 0; k < RFC_QUEUES; k++)
        if (queues[k].stream) rfc_check(cudaStreamSynchronize(queues[k].stream), "cudaStreamSynchronize");
}

bool rfc_finish(rf_error *err) {
    wait_for_queues();
    return report(err);
}

void *rfc_alloc(size_t bytes) {
    void *memory = NULL;
    return RFC_CALL(cudaMalloc, &memory, RF_MAX(bytes, 1)) ? memory : nowhere;
}

void rfc_release(void *memory) {
    if (!memory || memory == nowhere) return;
    rfc_ok();
    wait_for_queues();
    rfc_check(cudaFree(memory), "cudaFree");
}

size_t rfc_batch_size(size_t item_bytes, size_t wanted) {
    size_t available = 0, total = 0;
    (void)RFC_CALL(cudaMemGetInfo, &available, &total);
    /* Half is left for what grows later, and for other stages of the pipeline. */
    size_t fitting = available / 2 / RFC_QUEUES / rf_threads() / item_bytes;
    return RF_MAX(RF_MIN(fitting, wanted), 1);
}

void rfc_upload(int index, void *to, const void *from, size_t bytes) {
    queue_state *queue = queue_at(index);
    for (size_t done = 0, part; done < bytes && rfc_ok(); done += part) {
        if (queue->used == STAGE_BYTES) {
            (void)RFC_CALL(cudaEventRecord, queue->drained[queue->half], queue->stream);
            queue->half ^= 1;
            queue->used = 0;
            if (!RFC_CALL(cudaEventSynchronize, queue->drained[queue->half])) return;
        }
        part = RF_MIN(bytes - done, STAGE_BYTES - queue->used);
        char *staged =
            memcpy(queue->pinned + queue->half * STAGE_BYTES + queue->used, (const char *)from + done, part);
        (void)RFC_CALL(cudaMemcpyAsync, (char *)to + done, staged, part, cudaMemcpyHostToDevice,
                       queue->stream);
        queue->used += (part + 255) / 256 * 256;
    }
}

void rfc_download(int index, void *to, const void *from, size_t bytes) {
    const queue_state *queue = queue_at(index);
    for (size_t done = 0, part; done < bytes; done += part) {
        part = RF_MIN(bytes - done, STAGE_BYTES);
        if (RFC_CALL(cudaMemcpyAsync, queue->pinned + 2 * (size_t)STAGE_BYTES, (const char *)from + done,
                     part, cudaMemcpyDeviceToHost, queue->stream) &&
            RFC_CALL(cudaStreamSynchronize, queue->stream))
            memcpy((char *)to + done, queue->pinned + 2 * (size_t)STAGE_BYTES, part);
        else memset((char *)to + done, 0, part);
    }
}

void *rfc_buffer_reserve(rfc_buffer *buffer, size_t bytes) {
    if (buffer->at && buffer->at != nowhere && bytes <= buffer->bytes) return buffer->at;
    rfc_release(buffer->at);
    *buffer = (rfc_buffer){rfc_alloc(bytes), bytes};
    return buffer->at;
}

void *rfc_buffer_fill(int queue, rfc_buffer *buffer, const void *from, size_t bytes) {
    rfc_upload(queue, rfc_buffer_reserve(buffer, bytes), from, bytes);
    return buffer->at;
}
