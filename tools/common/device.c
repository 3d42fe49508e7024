/* The choice of device. Only the tools that offer one link this file, and with it the CUDA back end. */
#include "cuda/rfcuda.h"
#include "tools/common/cli.h"

#include <ctype.h>

void cli_choose_device(cli_tool *tool, const char *name) {
    const char *source = name ? "--device " : "RAYFLOW_DEVICE=";
    if (!name) name = getenv("RAYFLOW_DEVICE");
    if (!name || !*name || !strcmp(name, "cpu")) return;
    char *end = NULL;
    long index =
        !strncmp(name, "cuda:", 5) && isdigit((unsigned char)name[5]) ? strtol(name + 5, &end, 10) : 0;
    if (strcmp(name, "cuda") != 0 && (!end || *end || index > 1000))
        cli_usage_error("%s%s: give cpu, cuda or cuda:N", source, name);
    if (rf_cuda_device(&tool->io.device, (int)index, &tool->err)) return;
    rf_error cause = tool->err;
    cli_exit(rf_fail(&tool->err, "%s%s: %s, or use --device cpu", source, name, cause.text));
}
