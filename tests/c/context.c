/* The context: messages, limits, the time limit, progress, and cancellation from elsewhere. */
#define _POSIX_C_SOURCE 200809L
#include <math.h>
#include <pthread.h>
#include <signal.h>

#include "check.h"

static sturm_ctx *ctx;

/* A call that would take many seconds. */
static sturm_status long_call(void) {
    sturm_real *x = real("root(x^5 - x - 1, 1)");
    char *text = NULL;
    sturm_status status = sturm_real_to_decimal(ctx, x, 50000000, &text);
    CHECK(text == NULL);
    sturm_real_free(x);
    return status;
}

static void is_usable(void) {
    sturm_poly *p;
    OK(sturm_poly_parse(ctx, "(x + 1)^2", &p));
    CHECK(poly_is(p, "x^2 + 2x + 1"));
}

static void messages(void) {
    sturm_poly *p = NULL;
    CHECK(strcmp(sturm_ctx_message(ctx), "") == 0 && strcmp(sturm_ctx_message(NULL), "") == 0);
    FAILS(sturm_poly_parse(ctx, NULL, &p), STURM_ERR_ARGUMENT, "text is NULL");
    is_usable();
    CHECK(strstr(sturm_ctx_message(ctx), "text is NULL") != NULL);
    sturm_ctx_reset(ctx);
    CHECK(strcmp(sturm_ctx_message(ctx), "") == 0);
    CHECK(sturm_poly_parse(NULL, "x +", &p) == STURM_ERR_PARSE && p == NULL);
}

static void bad_settings(void) {
    FAILS(sturm_ctx_set_time_limit(ctx, -1), STURM_ERR_ARGUMENT, "-1 seconds");
    FAILS(sturm_ctx_set_time_limit(ctx, NAN), STURM_ERR_ARGUMENT, "NaN");
    FAILS(sturm_ctx_set_threads(ctx, 0), STURM_ERR_ARGUMENT, "at least 1");
    CHECK(sturm_ctx_set_memory_limit(NULL, 1) == STURM_ERR_ARGUMENT);
    sturm_ctx_cancel(NULL);
    sturm_ctx_reset(NULL);
    sturm_ctx_free(NULL);
}

static void refused(const char *text, const char *cause) {
    sturm_poly *p = NULL;
    FAILS(sturm_poly_parse(ctx, text, &p), STURM_ERR_LIMIT, cause);
    CHECK(p == NULL);
}

static void accepted(const char *text) {
    sturm_poly *p;
    OK(sturm_poly_parse(ctx, text, &p));
    sturm_poly_free(p);
}

static void limits(void) {
    OK(sturm_ctx_set_memory_limit(ctx, 100000));
    refused("x^10000 + 1", "memory");
    OK(sturm_ctx_set_degree_limit(ctx, 10));
    refused("x^11", "degree");
    accepted("x^10");
    OK(sturm_ctx_set_coefficient_limit(ctx, 100));
    refused("2^200*x", "coefficient");
    OK(sturm_ctx_set_nesting_limit(ctx, 2));
    refused("(((x)))", "nest");
    sturm_ctx_reset(ctx);
    refused("x^11", "degree");

    OK(sturm_ctx_set_memory_limit(ctx, 0));
    OK(sturm_ctx_set_degree_limit(ctx, 0));
    OK(sturm_ctx_set_coefficient_limit(ctx, 0));
    OK(sturm_ctx_set_nesting_limit(ctx, 0));
    accepted("(((x)))^10000 + 2^200");
}

static void time_limit(void) {
    OK(sturm_ctx_set_time_limit(ctx, 0.01));
    FAILS(long_call(), STURM_ERR_TIMEOUT, "time limit");
    OK(sturm_ctx_set_time_limit(ctx, 1e-300));
    FAILS(long_call(), STURM_ERR_TIMEOUT, "time limit");
    OK(sturm_ctx_set_time_limit(ctx, INFINITY));
    is_usable();
    OK(sturm_ctx_set_time_limit(ctx, 0));
    is_usable();
}

static void *cancel_from_thread(void *unused) {
    sturm_ctx_cancel(ctx);
    return unused;
}

static void cancel_from_handler(int signal_number) {
    (void)signal_number;
    sturm_ctx_cancel(ctx);
}

/* Cancels from inside the running call, in the way that *data chooses. */
static void on_progress(void *data, double fraction) {
    pthread_t thread;
    CHECK(fraction == -1 || (fraction >= 0 && fraction <= 1));
    switch (*(int *)data) {
    case 0:
        sturm_ctx_cancel(ctx);
        break;
    case 1:
        CHECK(pthread_create(&thread, NULL, cancel_from_thread, NULL) == 0 && pthread_join(thread, NULL) == 0);
        break;
    default:
        CHECK(signal(SIGINT, cancel_from_handler) != SIG_ERR && raise(SIGINT) == 0);
    }
}

static void cancellation(void) {
    sturm_poly *p = NULL;
    for (int way = 0; way < 3; way++) {
        OK(sturm_ctx_set_progress(ctx, on_progress, &way));
        FAILS(long_call(), STURM_ERR_CANCELLED, "cancelled");
        FAILS(sturm_poly_parse(ctx, "x", &p), STURM_ERR_CANCELLED, "cancelled");
        OK(sturm_ctx_set_progress(ctx, NULL, NULL));
        sturm_ctx_reset(ctx);
        is_usable();
    }
    CHECK(p == NULL);
}

int main(void) {
    ctx = sturm_ctx_new();
    messages();
    bad_settings();
    limits();
    time_limit();
    cancellation();
    sturm_ctx_free(ctx);
    return 0;
}
