/* Counting and isolating roots. */
#include "check.h"

static sturm_ctx *ctx;

/* Roots: -sqrt(2), 0 three times, 1/3 twice, sqrt(2). */
static const char *const PLANTED = "x^3*(3x - 1)^2*(x^2 - 2)*(x^2 + 1)";

static size_t count(const char *lo_text, const char *hi_text, uint32_t flags) {
    sturm_poly *p = poly(PLANTED);
    sturm_real *lo = lo_text ? real(lo_text) : NULL, *hi = hi_text ? real(hi_text) : NULL;
    size_t n;
    OK(sturm_count_roots(ctx, p, lo, hi, flags, &n));
    if (!(flags & STURM_WITH_MULTIPLICITY)) {
        sturm_roots *roots;
        OK(sturm_isolate_roots(ctx, p, lo, hi, flags, &roots));
        CHECK(sturm_roots_len(roots) == n);
        sturm_roots_free(roots);
    }
    sturm_real_free(lo);
    sturm_real_free(hi);
    sturm_poly_free(p);
    return n;
}

static void intervals(void) {
    CHECK(count(NULL, NULL, 0) == 4);
    CHECK(count(NULL, NULL, STURM_WITH_MULTIPLICITY) == 7);
    CHECK(count("0", "sqrt(2)", 0) == 3);
    CHECK(count("0", "sqrt(2)", STURM_OPEN_LO) == 2);
    CHECK(count("0", "sqrt(2)", STURM_OPEN_HI | STURM_WITH_MULTIPLICITY) == 5);
    CHECK(count("0", "sqrt(2)", STURM_OPEN_LO | STURM_OPEN_HI) == 1);
    CHECK(count(NULL, "1/3", STURM_OPEN_HI) == 2);
    CHECK(count("1/3", "1/3", 0) == 1);
    CHECK(count("1/3", "1/3", STURM_OPEN_LO) == 0);
    CHECK(count("2", NULL, 0) == 0);
}

static int32_t order(const sturm_real *a, const sturm_real *b) {
    int32_t result;
    OK(sturm_real_cmp(ctx, a, b, &result));
    return result;
}

static void isolation(uint32_t method) {
    const char *const values[] = {"-sqrt(2)", "0", "1/3", "sqrt(2)"};
    const size_t multiplicities[] = {1, 3, 2, 1};
    sturm_poly *p = poly(PLANTED);
    sturm_roots *roots;
    sturm_real *found[4], *below = real("-1000");
    OK(sturm_isolate_roots_by(ctx, p, NULL, NULL, 0, method, &roots));
    sturm_poly_free(p);
    CHECK(sturm_roots_len(roots) == 4);
    for (size_t i = 0; i < 4; i++) {
        sturm_real *lo, *hi;
        size_t multiplicity;
        OK(sturm_roots_get(ctx, roots, i, &found[i]));
        OK(sturm_roots_multiplicity(ctx, roots, i, &multiplicity));
        OK(sturm_roots_interval(ctx, roots, i, &lo, &hi));
        CHECK(multiplicity == multiplicities[i]);
        CHECK(order(below, lo) < 0 && order(lo, found[i]) <= 0 && order(found[i], hi) <= 0);
        sturm_real_free(below);
        sturm_real_free(lo);
        below = hi;
    }
    sturm_real_free(below);
    sturm_roots_free(roots);
    for (size_t i = 0; i < 4; i++) {
        CHECK(real_is(found[i], values[i]));
    }
}

static void bad_input(void) {
    sturm_poly *p = poly("x^2 - 2"), *zero = poly("0");
    sturm_real *one = real("1"), *two = real("2"), *lo = NULL, *hi = NULL;
    sturm_roots *roots = NULL;
    size_t n = 99;
    FAILS(sturm_count_roots(ctx, zero, NULL, NULL, 0, &n), STURM_ERR_DOMAIN, "zero");
    FAILS(sturm_count_roots(ctx, p, two, one, 0, &n), STURM_ERR_ARGUMENT, "reversed");
    FAILS(sturm_count_roots(ctx, p, NULL, NULL, 8, &n), STURM_ERR_ARGUMENT, "unknown flag 0x8");
    FAILS(sturm_count_roots(ctx, NULL, NULL, NULL, 0, &n), STURM_ERR_ARGUMENT, "poly is NULL");
    FAILS(sturm_count_roots(ctx, p, NULL, NULL, 0, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    FAILS(sturm_isolate_roots(ctx, zero, one, two, 0, &roots), STURM_ERR_DOMAIN, "zero");
    FAILS(sturm_isolate_roots(ctx, p, two, one, 0, &roots), STURM_ERR_ARGUMENT, "reversed");
    FAILS(sturm_isolate_roots(ctx, p, NULL, NULL, STURM_WITH_MULTIPLICITY, &roots), STURM_ERR_ARGUMENT, "counts only");
    FAILS(sturm_isolate_roots_by(ctx, p, NULL, NULL, 0, 4, &roots), STURM_ERR_ARGUMENT, "unknown method 4");
    CHECK(roots == NULL && sturm_roots_len(NULL) == 0);

    OK(sturm_isolate_roots(ctx, p, NULL, NULL, 0, &roots));
    FAILS(sturm_roots_get(ctx, roots, 2, &lo), STURM_ERR_ARGUMENT, "index 2 is out of range");
    FAILS(sturm_roots_multiplicity(ctx, roots, 2, &n), STURM_ERR_ARGUMENT, "out of range");
    FAILS(sturm_roots_interval(ctx, roots, 2, &lo, &hi), STURM_ERR_ARGUMENT, "out of range");
    FAILS(sturm_roots_interval(ctx, roots, 0, &lo, NULL), STURM_ERR_ARGUMENT, "hi is NULL");
    CHECK(n == 99 && lo == NULL && hi == NULL);

    sturm_roots_free(roots);
    sturm_roots_free(NULL);
    sturm_real_free(one);
    sturm_real_free(two);
    sturm_poly_free(zero);
    sturm_poly_free(p);
}

int main(void) {
    ctx = sturm_ctx_new();
    intervals();
    for (uint32_t method = STURM_METHOD_AUTO; method <= STURM_METHOD_CONTINUED_FRACTION; method++) {
        isolation(method);
    }
    bad_input();
    sturm_ctx_free(ctx);
    return 0;
}
