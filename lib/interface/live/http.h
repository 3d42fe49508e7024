/* A web server for the user's own browser alone, on libmicrohttpd. It answers one request at a time. */
#ifndef RF_INTERFACE_LIVE_HTTP_H
#define RF_INTERFACE_LIVE_HTTP_H

#include "core/memory.h"

#define RF_MOST_BODY 65536 /* bytes */

typedef struct {
    const char *path;
    bool is_post;
    const rf_bytes *body;
    struct MHD_Connection *connection;
} rf_http_request;

/* NULL if the address has none of that name. */
const char *rf_http_argument(const rf_http_request *request, const char *name);

typedef struct {
    unsigned status;
    const char *type;
    rf_bytes body;
} rf_http_reply;

/* Set the first two, and zero the rest. It must not move once it is open. */
typedef struct {
    void (*answer)(void *context, const rf_http_request *request, rf_http_reply *reply);
    void *context;
    struct MHD_Daemon *daemon;
    unsigned port;
    char token[33];
} rf_http_server;

/* Listens on a free port of 127.0.0.1. Only requests with the token, and our own Host and Origin, are
 * answered. */
bool rf_http_open(rf_http_server *server, rf_error *err);
/* Serves what comes within a fraction of a second. */
void rf_http_serve(rf_http_server *server);
void rf_http_close(rf_http_server *server);

#endif
