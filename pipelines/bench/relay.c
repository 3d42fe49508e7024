/* A stage that does no work: it reads, unpacks, checks, packs and writes a stream. */
#include "interface/stage/io.h"

int main(int argc, char **argv) {
    rf_error err;
    rf_keep_heap();
    rf_io io = {.input = (const char *const *)argv + 1, .inputs = (size_t)argc - 1, .command = "relay"};
    return rf_filter_run(&io, (rf_stage){0}, &err) ? 0 : (fprintf(stderr, "%s\n", err.text), 1);
}
