#include "trace/replay.h"

void rf_batch_replay(const rf_batch *batch, const rf_medium *medium, rf_sink sink) {
    rf_path_views paths = {0};
    RF_VEC(rf_transfer) transfer = {0};
    for (rf_cursor at = {0}; at.link < batch->link.n;) {
        size_t link = at.link;
        rf_batch_next_link(batch, &at, &paths);
        RF_RESIZE(transfer, paths.n);
        for (size_t i = 0; medium && i < paths.n; i++)
            transfer.at[i] = rf_path_transfer(medium, &paths.at[i], NULL, batch->link.at[link]);
        sink.take(sink.context, &(rf_found){link, paths.n, paths.at, medium ? transfer.at : NULL});
    }
    free(paths.at);
    free(transfer.at);
}
