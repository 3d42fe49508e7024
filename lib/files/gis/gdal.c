#include "files/gis/gdal.h"

#include "core/file.h"

#include <dlfcn.h>
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <math.h>
#include <pthread.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#define OLDEST_SONAME 26 /* GDAL 3.0 */
#define NEWEST_SONAME 50
#define FAILURE 3 /* the class of GDAL's errors, as against its warnings */
#define LONGITUDE_FIRST 0

static rf_gdal functions;
static bool loaded;
static char load_fault[400]; /* why the loader rejected a library that it found */
static _Thread_local char complaint[400];

/* PROJ would choose shifts of datum that need a download, and then fail. Its switch is for the whole process,
 * so it is put back after the last errand. A GDAL before 3.4 has none. */
static struct {
    int (*get)(void);
    void (*set)(int);
    pthread_mutex_t lock;
    int errands, was_on;
} proj_network = {.lock = PTHREAD_MUTEX_INITIALIZER};

static void keep_proj_offline(bool begins) {
    if (!proj_network.get || !proj_network.set) return;
    pthread_mutex_lock(&proj_network.lock);
    if (begins && !proj_network.errands++ && (proj_network.was_on = proj_network.get())) proj_network.set(0);
    if (!begins && !--proj_network.errands && proj_network.was_on) proj_network.set(1);
    pthread_mutex_unlock(&proj_network.lock);
}

static void load(void) {
    const char *chosen = getenv("RAYFLOW_GDAL");
    void *library = chosen ? dlopen(chosen, RTLD_LAZY) : NULL;
    for (int version = NEWEST_SONAME; !chosen && !library && version >= OLDEST_SONAME; version--) {
        char name[32];
        snprintf(name, sizeof name, "libgdal.so.%d", version);
        library = dlopen(name, RTLD_LAZY);
        const char *why = library ? "" : dlerror();
        const bool is_absent = !strncmp(why, name, strlen(name));
        if (!is_absent) snprintf(load_fault, sizeof load_fault, "%s", why);
    }
    loaded = library != NULL;
#define FIND(type, name, parameters)                                                                         \
    if (loaded) loaded = (*(void **)&functions.name = dlsym(library, #name)) != NULL;
    RF_GDAL_FUNCTIONS(FIND)
    const char *why = chosen || library ? dlerror() : NULL;
    if (!loaded && why) snprintf(load_fault, sizeof load_fault, "%s", why);
    if (!loaded) return;
    functions.GDALAllRegister();
    *(void **)&proj_network.get = dlsym(library, "OSRGetPROJEnableNetwork");
    *(void **)&proj_network.set = dlsym(library, "OSRSetPROJEnableNetwork");
}

/* Two fences, each for this thread alone. The kernel refuses it any socket. Where the kernel cannot, GDAL's
 * own settings still send every request to a proxy that cannot exist. */
static void fence_off_network(void) {
    struct sock_filter rules[] = {BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
                                  BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_socket, 0, 1),
                                  BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | ENETUNREACH),
                                  BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)};
    struct sock_fprog program = {RF_COUNT(rules), rules};
    if (!prctl(PR_SET_NO_NEW_PRIVS, 1L, 0L, 0L, 0L))
        prctl(PR_SET_SECCOMP, (long)SECCOMP_MODE_FILTER, &program);
    static const char *const settings[][2] = {{"GDAL_HTTP_PROXY", "offline://none"},
                                              {"GDAL_HTTPS_PROXY", "offline://none"},
                                              {"CPL_VSIL_CURL_ALLOWED_FILENAME", "none"},
                                              {"GDAL_VRT_ENABLE_PYTHON", "NO"},
                                              {"GDAL_NUM_THREADS", "1"},
                                              {"GDAL_PAM_ENABLED", "YES"},
                                              {"GTIFF_REPORT_COMPD_CS", "YES"},
                                              {"CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO"}};
    for (size_t i = 0; i < RF_COUNT(settings); i++)
        functions.CPLSetThreadLocalConfigOption(settings[i][0], settings[i][1]);
}

static void note_complaint(int kind, int number, const char *text) {
    (void)number;
    if (kind >= FAILURE && !*complaint)
        snprintf(complaint, sizeof complaint, "%.*s", (int)strcspn(text, "\n"), text);
}

const char *rf_gdal_complaint(void) {
    return complaint;
}

typedef struct {
    bool (*work)(const rf_gdal *, void *, rf_error *);
    void *context;
    rf_error *err;
    rf_watch *watch;
    bool ok;
} errand;

static void *run_errand(void *context) {
    errand *e = context;
    rf_watch_swap(e->watch);
    fence_off_network();
    functions.CPLPushErrorHandler(note_complaint);
    keep_proj_offline(true);
    e->ok = e->work(&functions, e->context, e->err);
    keep_proj_offline(false);
    functions.CPLPopErrorHandler();
    return NULL;
}

bool rf_load_gdal(const char *file, rf_error *err) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    if (!loaded && *load_fault)
        return rf_fail(
            err, "%s: needs GDAL 3, which cannot be loaded: %s; name a sound libgdal.so in RAYFLOW_GDAL",
            file, load_fault);
    return loaded ||
           rf_fail(err,
                   "%s: needs GDAL 3, which is not installed; run 'sudo apt install gdal-bin', or name "
                   "your libgdal.so in RAYFLOW_GDAL",
                   file);
}

bool rf_with_gdal(const char *file, bool (*work)(const rf_gdal *, void *, rf_error *), void *context,
                  rf_error *err) {
    if (!rf_load_gdal(file, err)) return false;
    errand e = {work, context, err, rf_current_watch(), false};
    pthread_t thread;
    if (pthread_create(&thread, NULL, run_errand, &e))
        return rf_fail(err, "%s: cannot start a thread for GDAL", file);
    pthread_join(thread, NULL);
    return e.ok;
}

/* GDAL's name for a local file, or NULL if there is no such file. */
static char *name_for_gdal(const char *path) {
    const char *member = access(path, F_OK) ? strcasestr(path, ".zip/") : NULL;
    char *outer = rf_strndup(path, member ? (size_t)(member - path) + strlen(".zip") : strlen(path));
    char *local = realpath(outer, NULL);
    free(outer);
    if (!local) return NULL;
    const bool is_gzip = rf_has_suffix(path, ".gz") && !rf_has_suffix(path, ".hgt.gz");
    char *name = member ? rf_format("/vsizip/%s%s", local, member + strlen(".zip"))
                        : rf_format("%s%s", is_gzip ? "/vsigzip/" : "", local);
    free(local);
    return name;
}

void *rf_gdal_open(const rf_gdal *gdal, const char *path, unsigned kind, const char *const *drivers,
                   rf_error *err) {
    char *name = name_for_gdal(path);
    if (!name) {
        rf_error_set(err, "%s: cannot open: %s; check the name", path, strerror(errno));
        return NULL;
    }
    *complaint = 0;
    void *dataset = gdal->GDALOpenEx(name, kind | RF_GDAL_VERBOSE, drivers, NULL, NULL);
    if (!dataset)
        rf_error_set(err, "%s: is cut short, damaged or of another kind (%s); fetch it again", path,
                     complaint);
    else *complaint = 0;
    free(name);
    return dataset;
}

char *rf_gdal_sidecar(const rf_gdal *gdal, const char *path) {
    const long long most_bytes = 1 << 16;
    const size_t packed = strlen(path) - (rf_has_suffix(path, ".gz") ? strlen(".gz") : 0);
    const char *dot = memrchr(path, '.', packed);
    char *text = NULL;
    for (int upper = 0; dot && !text && upper < 2; upper++) {
        char *beside = rf_format("%.*s.%s", (int)(dot - path), path, upper ? "PRJ" : "prj");
        char *name = name_for_gdal(beside);
        unsigned char *bytes = NULL;
        if (name && gdal->VSIIngestFile(NULL, name, &bytes, NULL, most_bytes))
            text = rf_strdup((char *)bytes);
        gdal->VSIFree(bytes);
        free(name);
        free(beside);
    }
    *complaint = 0;
    return text;
}

double rf_gdal_height_unit(const rf_gdal *gdal, void *system) {
    if (gdal->OSRIsCompound(system)) return gdal->OSRGetTargetLinearUnits(system, "VERT_CS", NULL);
    return gdal->OSRIsProjected(system) ? gdal->OSRGetTargetLinearUnits(system, "PROJCS", NULL) : 1;
}

void *rf_gdal_system(const rf_gdal *gdal, const char *name) {
    void *system = gdal->OSRNewSpatialReference(NULL);
    if (!gdal->OSRSetFromUserInput(system, name)) return system;
    gdal->OSRRelease(system);
    return NULL;
}

void *rf_gdal_transformation(const rf_gdal *gdal, void *system, bool to_degrees) {
    void *degrees = rf_gdal_system(gdal, "EPSG:4326"), *other = gdal->OSRClone(system),
         *transformation = NULL;
    if (degrees && other) {
        gdal->OSRSetAxisMappingStrategy(degrees, LONGITUDE_FIRST);
        gdal->OSRSetAxisMappingStrategy(other, LONGITUDE_FIRST);
        transformation =
            gdal->OCTNewCoordinateTransformation(to_degrees ? other : degrees, to_degrees ? degrees : other);
    }
    if (degrees) gdal->OSRRelease(degrees);
    if (other) gdal->OSRRelease(other);
    return transformation;
}

void rf_gdal_transform(const rf_gdal *gdal, void *transformation, size_t count, double *x, double *y) {
    int *done = rf_zalloc(count, sizeof *done);
    bool quiet = !*complaint;
    if (count) gdal->OCTTransformEx(transformation, (int)count, x, y, NULL, done);
    if (quiet) *complaint = 0;
    for (size_t i = 0; i < count; i++)
        if (!done[i]) x[i] = y[i] = NAN;
    free(done);
}
