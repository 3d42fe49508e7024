#include "interface/live/http.h"

#include <arpa/inet.h>
#include <microhttpd.h>
#include <stdio.h>
#include <sys/random.h>

#define WAIT 100         /* milliseconds */
#define IDLE_SECONDS 300 /* after which a connection is closed */

const char *rf_http_argument(const rf_http_request *request, const char *name) {
    return MHD_lookup_connection_value(request->connection, MHD_GET_ARGUMENT_KIND, name);
}

/* The time that it takes says nothing of the token. */
static bool has_token(const rf_http_server *server, const char *given) {
    if (!given || strlen(given) != strlen(server->token)) return false;
    unsigned difference = 0;
    for (size_t k = 0; given[k]; k++) difference |= (unsigned char)(given[k] ^ server->token[k]);
    return !difference;
}

static bool is_our_name(const rf_http_server *server, const char *scheme, const char *given) {
    char by_number[64], by_name[64];
    snprintf(by_number, sizeof by_number, "%s127.0.0.1:%u", scheme, server->port);
    snprintf(by_name, sizeof by_name, "%slocalhost:%u", scheme, server->port);
    return given && (!strcmp(given, by_number) || !strcmp(given, by_name));
}

static bool is_allowed(const rf_http_server *server, const rf_http_request *request) {
    const char *host = MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND, "Host"),
               *origin = MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND, "Origin");
    return has_token(server, rf_http_argument(request, "token")) && is_our_name(server, "", host) &&
           (!origin || is_our_name(server, "http://", origin));
}

static enum MHD_Result send_reply(struct MHD_Connection *connection, rf_http_reply reply) {
    const char *const headers[][2] = {
        {"Content-Type", reply.type},
        {"Cache-Control", "no-store"},
        {"X-Content-Type-Options", "nosniff"},
        {"Referrer-Policy", "strict-origin"},
        {"Content-Security-Policy",
         "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; connect-src 'self'; "
         "img-src data: https://tile.openstreetmap.org; frame-ancestors 'none'"}};
    struct MHD_Response *response =
        MHD_create_response_from_buffer(reply.body.n, reply.body.at, MHD_RESPMEM_MUST_FREE);
    if (!response) return MHD_NO;
    for (size_t k = 0; k < RF_COUNT(headers); k++)
        MHD_add_response_header(response, headers[k][0], headers[k][1]);
    const enum MHD_Result result = MHD_queue_response(connection, reply.status, response);
    MHD_destroy_response(response);
    return result;
}

static enum MHD_Result refuse(struct MHD_Connection *connection, unsigned status, const char *why) {
    rf_http_reply reply = {status, .type = "text/plain; charset=utf-8"};
    rf_bytes_printf(&reply.body, "%s\n", why);
    return send_reply(connection, reply);
}

/* It is called for the headers, for each piece of the body, and at the end. */
static enum MHD_Result take_request(void *context, struct MHD_Connection *connection, const char *path,
                                    const char *method, const char *version, const char *piece, size_t *size,
                                    void **state) {
    (void)version;
    const rf_http_server *server = context;
    rf_bytes *body = *state;
    const rf_http_request request = {path, !strcmp(method, "POST"), body, connection};
    if (!body) {
        if (!is_allowed(server, &request))
            return refuse(connection, MHD_HTTP_FORBIDDEN, "open the address that netview has printed");
        if (!request.is_post && strcmp(method, "GET") != 0)
            return refuse(connection, MHD_HTTP_METHOD_NOT_ALLOWED, "only GET and POST are answered");
        *state = rf_zalloc(1, sizeof *body);
        return MHD_YES;
    }
    if (*size) {
        const size_t kept = RF_MIN(*size, RF_MOST_BODY + 1 - body->n);
        RF_APPEND(*body, piece, kept);
        *size = 0;
        return MHD_YES;
    }
    const unsigned too_large = 413;
    if (body->n > RF_MOST_BODY) return refuse(connection, too_large, "a body may have up to 65536 bytes");
    rf_http_reply reply = {MHD_HTTP_OK, .type = "application/json"};
    server->answer(server->context, &request, &reply);
    return send_reply(connection, reply);
}

static void end_request(void *context, struct MHD_Connection *connection, void **state,
                        enum MHD_RequestTerminationCode why) {
    (void)context, (void)connection, (void)why;
    if (*state) free(((rf_bytes *)*state)->at);
    free(*state);
    *state = NULL;
}

bool rf_http_open(rf_http_server *server, rf_error *err) {
    unsigned char secret[sizeof server->token / 2];
    if (getrandom(secret, sizeof secret, 0) != (ssize_t)sizeof secret)
        return rf_fail(err, "the system gives no random numbers");
    for (size_t k = 0; k < sizeof secret; k++) snprintf(server->token + 2 * k, 3, "%02x", secret[k]);
    const struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    server->daemon = MHD_start_daemon(MHD_NO_FLAG, 0, NULL, NULL, take_request, server, MHD_OPTION_SOCK_ADDR,
                                      &address, MHD_OPTION_NOTIFY_COMPLETED, end_request, NULL,
                                      MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS, MHD_OPTION_END);
    if (!server->daemon) return rf_fail(err, "cannot listen on 127.0.0.1");
    server->port = MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_BIND_PORT)->port;
    return true;
}

void rf_http_serve(rf_http_server *server) {
    MHD_run_wait(server->daemon, WAIT);
}

void rf_http_close(rf_http_server *server) {
    if (server->daemon) MHD_stop_daemon(server->daemon);
    server->daemon = NULL;
}
