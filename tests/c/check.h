/* What the C tests share. Each test is a program that exits with 0 when all is well. */
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sturm.h"

#define CHECK(condition) \
    do { \
        if (!(condition)) { \
            fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition); \
            exit(1); \
        } \
    } while (0)

#define OK(call) CHECK((call) == STURM_OK)

/* The call fails with this status, and the message of the context named ctx mentions the cause. */
#define FAILS(call, status, cause) \
    do { \
        CHECK((call) == (status)); \
        CHECK(strstr(sturm_ctx_message(ctx), cause) != NULL); \
    } while (0)

static inline sturm_poly *poly(const char *text) {
    sturm_poly *p;
    OK(sturm_poly_parse(NULL, text, &p));
    return p;
}

static inline sturm_real *real(const char *text) {
    sturm_real *x;
    OK(sturm_real_parse(NULL, text, &x));
    return x;
}

/* Whether p equals the text. Frees p. */
static inline int poly_is(sturm_poly *p, const char *text) {
    sturm_poly *expected = poly(text);
    int32_t equal;
    OK(sturm_poly_equal(NULL, p, expected, &equal));
    sturm_poly_free(expected);
    sturm_poly_free(p);
    return equal;
}

/* Whether x equals the text. Frees x. */
static inline int real_is(sturm_real *x, const char *text) {
    sturm_real *expected = real(text);
    int32_t order;
    OK(sturm_real_cmp(NULL, x, expected, &order));
    sturm_real_free(expected);
    sturm_real_free(x);
    return order == 0;
}

/* Whether a returned string is the expected one. Frees it. */
static inline int text_is(char *text, const char *expected) {
    int equal = strcmp(text, expected) == 0;
    sturm_string_free(text);
    return equal;
}

#endif
