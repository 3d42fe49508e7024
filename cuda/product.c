/* Matrix products through cuBLAS, which is loaded when the first is needed. */
#include "core/memory.h"
#include "cuda/stages.h"

#include <cublas_v2.h>
#include <dlfcn.h>
#include <limits.h>
#include <pthread.h>

#define STRING(x) #x
#define LIBRARY(major) "libcublas.so." STRING(major)

/* Their types come from the toolkit's header, so the compiler checks each call. */
static __typeof__(cublasCreate_v2) *create;
static __typeof__(cublasSetStream_v2) *set_stream;
static __typeof__(cublasSgemm_v2) *sgemm;
static __typeof__(cublasGetStatusString) *describe;

static bool take_functions(void *library) {
    void *found[] = {dlsym(library, "cublasCreate_v2"), dlsym(library, "cublasSetStream_v2"),
                     dlsym(library, "cublasSgemm_v2"), dlsym(library, "cublasGetStatusString")};
    if (!found[0] || !found[1] || !found[2] || !found[3]) return false;
    memcpy((void *)&create, (void *)&found[0], sizeof create);
    memcpy((void *)&set_stream, (void *)&found[1], sizeof set_stream);
    memcpy((void *)&sgemm, (void *)&found[2], sizeof sgemm);
    memcpy((void *)&describe, (void *)&found[3], sizeof describe);
    return true;
}

static void load(void) {
    if (take_functions(RTLD_DEFAULT)) return;
    void *library = dlopen(LIBRARY(CUBLAS_VER_MAJOR), RTLD_LAZY);
    if (!library) library = dlopen(RFC_TOOLKIT_LIB "/" LIBRARY(CUBLAS_VER_MAJOR), RTLD_LAZY);
    if (library) take_functions(library);
}

static bool check(cublasStatus_t status, const char *what) {
    if (status != CUBLAS_STATUS_SUCCESS) rfc_fail(what, describe(status));
    return status == CUBLAS_STATUS_SUCCESS;
}

static cublasHandle_t thread_handle(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    static _Thread_local cublasHandle_t handle;
    pthread_once(&once, load);
    if (!sgemm)
        rfc_fail(LIBRARY(CUBLAS_VER_MAJOR),
                 "cannot be loaded; install cuBLAS, or add its folder to LD_LIBRARY_PATH");
    cudaStream_t stream = rfc_stream(0);
    if (sgemm && !handle && rfc_ok() && check(create(&handle), "cublasCreate"))
        check(set_stream(handle, stream), "cublasSetStream");
    return rfc_ok() ? handle : NULL;
}

void rfc_product(const rf_product *p) {
    if (p->m > INT_MAX || p->n > INT_MAX || p->k > INT_MAX)
        rfc_fail("cublasSgemm", "a matrix is too large; use a smaller scene or --batch");
    cublasHandle_t handle = thread_handle();
    if (!handle || !p->m || !p->n) return;
    /* cuBLAS reads a row-major matrix as its transpose, so it is asked for c' = b' a'. */
    int m = (int)p->m, n = (int)p->n, k = (int)p->k;
    const float alpha = 1, beta = p->accumulate;
    check(sgemm(handle, p->b_transposed ? CUBLAS_OP_T : CUBLAS_OP_N,
                p->a_transposed ? CUBLAS_OP_T : CUBLAS_OP_N, n, m, k, &alpha, p->b, p->b_transposed ? k : n,
                p->a, p->a_transposed ? m : k, &beta, p->c, n),
          "cublasSgemm");
    if (p->bias || p->activate)
        rfc_launch_op(0, &(rf_op){RF_OP_BIAS, p->m, p->n, p->c, p->bias, .p0 = p->activate ? p->slope : 1});
}
