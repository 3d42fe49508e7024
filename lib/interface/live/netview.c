#include "interface/live/netview.h"

#include "core/file.h"
#include "interface/live/http.h"
#include "interface/live/views.h"
#include "interface/output/map_formats.h"
#include "interface/output/sites_table.h"

enum { BAD_REQUEST = 400, NOT_FOUND = 404 };

/* SIZE_MAX for what is no count. */
static size_t count_in(const rf_http_request *request, const char *name) {
    const char *text = rf_http_argument(request, name);
    double value = 0;
    return !text || (rf_parse_number(text, &value) && value >= 0 && value <= RF_MAX_CELLS) ? (size_t)value
                                                                                           : SIZE_MAX;
}

static rf_view_choice choice_in(const rf_http_request *request) {
    return (rf_view_choice){count_in(request, "panel"), count_in(request, "layer"),
                            count_in(request, "change") != 0};
}

typedef struct {
    rf_task *task;
    const rf_http_request *request;
    const json_t *body; /* of a POST */
    rf_http_reply *reply;
    rf_error *err;
} exchange;

static bool get_page(const exchange *e) {
    e->reply->type = "text/html; charset=utf-8";
    rf_put_live_page(e->task->workspace, &e->reply->body);
    return true;
}

static bool get_state(const exchange *e) {
    const rf_view_choice choice = choice_in(e->request);
    return rf_put_live_state(e->task, rf_http_argument(e->request, "panel") ? &choice : NULL, &e->reply->body,
                             e->err);
}

static bool get_cell(const exchange *e) {
    return rf_put_live_cell(e->task->workspace, count_in(e->request, "cell"), &e->reply->body, e->err);
}

static bool get_file(const exchange *e) {
    const char *suffix = rf_http_argument(e->request, "suffix");
    const rf_view_choice choice = choice_in(e->request);
    e->reply->type = "application/octet-stream";
    if (!suffix || rf_find_word(RF_MAP_SUFFIXES, " ", suffix) < 0)
        return rf_fail(e->err, "the suffix is one of " RF_MAP_SUFFIXES);
    return rf_put_live_file(e->task->workspace, &choice, suffix, &e->reply->body, e->err);
}

static bool post_edit(const exchange *e) {
    return (e->task->kind != RF_PLANNING || rf_fail(e->err, "wait until the plan is made, or cancel that")) &&
           rf_edit_sector(e->task->workspace, e->body, e->err) && get_state(e);
}

static bool post_place(const exchange *e) {
    rf_mast_move move;
    return rf_read_move(e->task->workspace, e->body, !strcmp(e->request->path, "/add"), &move, e->err) &&
           rf_start_tracing(e->task, &move, e->err) && get_state(e);
}

/* Of a task that is running, it undoes that. */
static bool post_undo(const exchange *e) {
    const bool was_busy = e->task->kind;
    rf_task_cancel(e->task);
    e->task->proposal = e->task->message.n = 0;
    return (was_busy || rf_workspace_undo(e->task->workspace, e->err)) && get_state(e);
}

static bool post_cancel(const exchange *e) {
    rf_task_cancel(e->task);
    return get_state(e);
}

static bool post_plan(const exchange *e) {
    return rf_start_planning(e->task, e->body, e->err) && get_state(e);
}

static bool post_accept(const exchange *e) {
    e->task->proposal = e->task->message.n = 0;
    return get_state(e);
}

static bool post_save(const exchange *e) {
    rf_workspace *w = e->task->workspace;
    const rf_site_table *table = &rf_present_sectors(w)->table;
    if (w->table_file && !rf_write_sites(w->job->scene, table, w->table_file, e->err)) return false;
    e->reply->type = "text/csv; charset=utf-8";
    rf_put_sites(w->job->scene, table, &e->reply->body);
    w->saved = w->version.n;
    return true;
}

static const struct {
    const char *path;
    bool is_post;
    bool (*answer)(const exchange *e);
} routes[] = {{"/", false, get_page},     {"/state", false, get_state},   {"/cell", false, get_cell},
              {"/file", false, get_file}, {"/edit", true, post_edit},     {"/move", true, post_place},
              {"/add", true, post_place}, {"/undo", true, post_undo},     {"/cancel", true, post_cancel},
              {"/plan", true, post_plan}, {"/accept", true, post_accept}, {"/save", true, post_save}};

static void answer(void *task, const rf_http_request *request, rf_http_reply *reply) {
    size_t k = 0;
    while (k < RF_COUNT(routes) &&
           (routes[k].is_post != request->is_post || strcmp(routes[k].path, request->path) != 0))
        k++;
    rf_error err;
    json_error_t why = {.line = 0};
    json_t *body = request->body->n
                       ? json_loadb(request->body->at, request->body->n, JSON_REJECT_DUPLICATES, &why)
                       : json_object();
    rf_task_collect(task);
    if (request->is_post) ((rf_task *)task)->has_failed = false; /* the user has gone on */
    const bool ok = (k < RF_COUNT(routes) || rf_fail(&err, "there is no such request; see man netview")) &&
                    (json_is_object(body) || rf_fail(&err, "the body must be a JSON object")) &&
                    routes[k].answer(&(exchange){task, request, body, reply, &err});
    json_decref(body);
    if (ok) return;
    *reply = (rf_http_reply){k < RF_COUNT(routes) ? BAD_REQUEST : NOT_FOUND, "text/plain; charset=utf-8",
                             reply->body};
    reply->body.n = 0;
    rf_bytes_printf(&reply->body, "%s\n", err.text);
}

static void rescue_unsaved_work(const rf_workspace *w) {
    rf_error err;
    char *folder = rf_scratch_folder(&err), *path = folder ? rf_format("%s/unsaved.csv", folder) : NULL;
    if (path && rf_write_sites(w->job->scene, &rf_present_sectors(w)->table, path, &err))
        rf_warn("there were unsaved changes; their table of sites is in %s", path);
    else rf_warn("there were unsaved changes, which are lost: %s", err.text);
    free(path);
    free(folder);
}

bool rf_netview(rf_workspace *w, const volatile sig_atomic_t *stop, rf_error *err) {
    rf_task task = {.workspace = w};
    rf_http_server server = {answer, .context = &task};
    if (!rf_http_open(&server, err)) return false;
    char *address = rf_format("http://127.0.0.1:%u/?token=%s\n", server.port, server.token);
    const bool ok = rf_write_file(NULL, address, strlen(address), err);
    free(address);
    if (ok) rf_inform("open that address in a browser; Ctrl-C ends it");
    while (ok && !*stop) rf_http_serve(&server);
    rf_task_cancel(&task);
    rf_http_close(&server);
    if (rf_has_unsaved_work(w)) rescue_unsaved_work(w);
    free(task.message.at);
    return ok;
}
