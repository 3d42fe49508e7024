#include "cuda/stages.h"

#define MOST_ROWS 16384
#define ROW_BYTES 16384 /* of the paper's network, with the six runs of rows that a task holds */

static void upload(void *to, const void *from, size_t bytes) {
    rfc_upload(0, to, from, bytes);
}

static void download(void *to, const void *from, size_t bytes) {
    rfc_download(0, to, from, bytes);
}

static void apply(const rf_op *op) {
    rfc_launch_op(0, op);
}

bool rf_cuda_device(rf_device *device, int index, rf_error *err) {
    static rf_ops ops = {0, false, rfc_alloc, rfc_release, upload, download, rfc_product, apply, rfc_finish};
    if (!rfc_open(index, err)) return false;
    ops.rows = rfc_batch_size(ROW_BYTES, MOST_ROWS);
    *device = (rf_device){&ops, rfc_step_paths, rfc_enumerate};
    return rfc_finish(err);
}
