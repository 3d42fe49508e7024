/* A host stand-in for the CUDA runtime and cuBLAS, built to make mistakes show.
 *
 * - Device memory starts as NaNs, and is poisoned for AddressSanitizer except while queued work runs.
 * - Queued work runs as late as CUDA allows: when its own stream, or an event after it, is waited for.
 * - Copies must be between pinned and device memory, and kernels may not be given the host's pointers.
 * - Blocks run last to first, and there are two devices, of which each thread must choose the same.
 *
 * STAND_IN_FREE is the free memory to report, in bytes. STAND_IN_FAIL=N fails the Nth allocation. */
#include <cublas_v2.h>
#include <cuda_runtime.h>

#include <cstdlib>
#include <cstring>
#include <deque>
#include <map>
#include <mutex>
#include <sanitizer/asan_interface.h>

extern "C" int __sanitizer_get_ownership(const volatile void *pointer);

struct stand_in_stream {
    std::deque<std::function<void()>> queue;
    size_t queued = 0;
};

struct stand_in_event {
    cudaStream_t stream = nullptr;
    size_t after = 0;
};

struct stand_in_handle {
    cudaStream_t stream = nullptr;
};

dim3 gridDim, blockDim, blockIdx, threadIdx;

namespace {

using blocks = std::map<const char *, size_t>;
using guard = std::lock_guard<std::mutex>;

struct machine {
    std::mutex lock;
    blocks device, pinned;
    std::deque<stand_in_stream> streams;
    std::deque<stand_in_event> events;
    std::deque<stand_in_handle> handles;
    size_t allocations = 0;
    int chosen = 0;
};

machine &state() {
    static machine *const one = new machine; /* threads outlive static destructors */
    return *one;
}

thread_local int current;

size_t setting(const char *name, size_t fallback) {
    const char *text = getenv(name);
    return text ? strtoull(text, nullptr, 10) : fallback;
}

bool within(const blocks &all, const void *pointer, size_t bytes) {
    const char *start = static_cast<const char *>(pointer);
    auto after = all.upper_bound(start);
    return after != all.begin() && (--after, start + bytes <= after->first + after->second);
}

cudaError_t enqueue(cudaStream_t stream, const std::function<void()> &work) {
    if (!stream || current != state().chosen) return cudaErrorInvalidResourceHandle;
    stream->queue.push_back(work);
    stream->queued++;
    return cudaSuccess;
}

cudaError_t run_until(cudaStream_t stream, size_t done) {
    if (stream->queued - stream->queue.size() >= done) return cudaSuccess;
    for (auto &block : state().device) __asan_unpoison_memory_region(block.first, block.second);
    for (; stream->queued - stream->queue.size() < done; stream->queue.pop_front()) stream->queue.front()();
    for (auto &block : state().device) __asan_poison_memory_region(block.first, block.second);
    return cudaSuccess;
}

cudaError_t allocate(blocks &all, void **memory, size_t bytes) {
    guard held(state().lock);
    if (current != state().chosen) return cudaErrorInvalidDevice;
    if (++state().allocations == setting("STAND_IN_FAIL", 0) || posix_memalign(memory, 256, bytes))
        return cudaErrorMemoryAllocation;
    all[static_cast<char *>(memset(*memory, 0xff, bytes))] = bytes;
    if (&all == &state().device) __asan_poison_memory_region(*memory, bytes);
    return cudaSuccess;
}

bool is_matrix(const float *at, int rows, int columns, int leading) {
    return leading >= rows && leading > 0 &&
           within(state().device, at, sizeof(float) * (size_t(leading) * size_t(columns - 1) + size_t(rows)));
}

} // namespace

bool stand_in_accepts(const void *argument, size_t bytes) {
    guard held(state().lock);
    for (size_t at = 0; at + sizeof(void *) <= bytes; at += sizeof(void *)) {
        const void *word;
        memcpy(&word, static_cast<const char *>(argument) + at, sizeof word);
        if (__sanitizer_get_ownership(word) && !within(state().device, word, 0)) return false;
    }
    return true;
}

cudaError_t stand_in_launch(const cudaLaunchConfig_t *config, const std::function<void()> &thread) {
    guard held(state().lock);
    dim3 grid = config->gridDim, block = config->blockDim;
    if (!grid.x || grid.x > 0x7fffffffu || !block.x || block.x > 1024) return cudaErrorInvalidConfiguration;
    return enqueue(config->stream, [=] {
        gridDim = grid;
        blockDim = block;
        for (blockIdx = grid; blockIdx.x--;)
            for (threadIdx = 0; threadIdx.x < block.x; threadIdx.x++) thread();
    });
}

const char *cudaGetErrorString(cudaError_t code) {
    return code == cudaErrorInvalidConfiguration ? "invalid configuration" : "the stand-in refuses this call";
}

cudaError_t cudaDriverGetVersion(int *version) {
    *version = int(setting("STAND_IN_DRIVER", CUDART_VERSION));
    return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int *count) {
    *count = 2;
    return setting("STAND_IN_DRIVER", CUDART_VERSION) < CUDART_VERSION ? cudaErrorInsufficientDriver
                                                                       : cudaSuccess;
}

cudaError_t cudaSetDevice(int device) {
    guard held(state().lock);
    state().chosen = current = device;
    return device == 0 || device == 1 ? cudaSuccess : cudaErrorInvalidDevice;
}

cudaError_t cudaMemGetInfo(size_t *available, size_t *total) {
    *available = *total = setting("STAND_IN_FREE", size_t(1) << 30);
    return cudaSuccess;
}

cudaError_t cudaMalloc(void **memory, size_t bytes) {
    return allocate(state().device, memory, bytes);
}

cudaError_t cudaMallocHost(void **memory, size_t bytes) {
    return allocate(state().pinned, memory, bytes);
}

cudaError_t cudaFree(void *memory) {
    guard held(state().lock);
    if (!state().device.erase(static_cast<char *>(memory))) return cudaErrorInvalidValue;
    free(memory);
    return cudaSuccess;
}

cudaError_t cudaMemcpyAsync(void *to, const void *from, size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream) {
    guard held(state().lock);
    bool up = kind == cudaMemcpyHostToDevice;
    if (!within(state().device, up ? to : from, bytes) || !within(state().pinned, up ? from : to, bytes))
        return cudaErrorInvalidValue;
    return enqueue(stream, [=] { memcpy(to, from, bytes); });
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t *stream, unsigned) {
    guard held(state().lock);
    *stream = &state().streams.emplace_back();
    return cudaSuccess;
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
    guard held(state().lock);
    return run_until(stream, stream->queued);
}

cudaError_t cudaEventCreateWithFlags(cudaEvent_t *event, unsigned) {
    guard held(state().lock);
    *event = &state().events.emplace_back();
    return cudaSuccess;
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream) {
    guard held(state().lock);
    *event = {stream, stream->queued};
    return cudaSuccess;
}

cudaError_t cudaEventSynchronize(cudaEvent_t event) {
    guard held(state().lock);
    return event->stream ? run_until(event->stream, event->after) : cudaSuccess;
}

const char *cublasGetStatusString(cublasStatus_t) {
    return "the stand-in refuses these arguments";
}

cublasStatus_t cublasCreate_v2(cublasHandle_t *handle) {
    guard held(state().lock);
    *handle = &state().handles.emplace_back();
    return CUBLAS_STATUS_SUCCESS;
}

cublasStatus_t cublasSetStream_v2(cublasHandle_t handle, cudaStream_t stream) {
    handle->stream = stream;
    return CUBLAS_STATUS_SUCCESS;
}

/* Column-major: element (row, column) is at row + column * leading. */
cublasStatus_t cublasSgemm_v2(cublasHandle_t handle, cublasOperation_t a_op, cublasOperation_t b_op, int m,
                              int n, int k, const float *alpha, const float *a, int lda, const float *b,
                              int ldb, const float *beta, float *c, int ldc) {
    guard held(state().lock);
    bool a_turned = a_op == CUBLAS_OP_T, b_turned = b_op == CUBLAS_OP_T;
    if (!is_matrix(a, a_turned ? k : m, a_turned ? m : k, lda) ||
        !is_matrix(b, b_turned ? n : k, b_turned ? k : n, ldb) || !is_matrix(c, m, n, ldc))
        return CUBLAS_STATUS_INVALID_VALUE;
    float scale = *alpha, keep = *beta;
    auto work = [=] {
        for (int column = 0; column < n; column++)
            for (int row = 0; row < m; row++) {
                float sum = 0, *out = &c[row + column * ldc];
                for (int i = 0; i < k; i++)
                    sum += a[a_turned ? i + row * lda : row + i * lda] *
                           b[b_turned ? column + i * ldb : i + column * ldb];
                *out = scale * sum + (keep == 0 ? 0 : keep * *out);
            }
    };
    return enqueue(handle->stream, work) == cudaSuccess ? CUBLAS_STATUS_SUCCESS : CUBLAS_STATUS_INVALID_VALUE;
}
