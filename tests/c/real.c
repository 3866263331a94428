/* Exact numbers: making, comparing and exporting them, and their arithmetic. */
#include <math.h>

#include "check.h"

static sturm_ctx *ctx;

static void making(void) {
    const uint64_t two_words[] = {0, 3}, six[] = {6};
    const sturm_integer numer = {two_words, 2, -1}, denom = {six, 1, 1}, zero = {NULL, 0, 0}, lost = {NULL, 1, 1};
    sturm_poly *p = poly("(x^2 - 2)*(x - 1)^2");
    sturm_real *x, *copy, *untouched = NULL;

    OK(sturm_real_from_i64(ctx, INT64_MIN, &x));
    CHECK(real_is(x, "-2^63"));
    OK(sturm_real_from_ratio(ctx, 4, -6, &x));
    CHECK(real_is(x, "-2/3"));
    OK(sturm_real_from_f64(ctx, 0.1, &x));
    CHECK(real_is(x, "3602879701896397/2^55"));
    OK(sturm_real_from_limbs(ctx, &numer, &denom, &x));
    CHECK(real_is(x, "-2^63"));
    OK(sturm_real_from_limbs(ctx, &zero, NULL, &x));
    CHECK(real_is(x, "0"));
    OK(sturm_real_root_of(ctx, p, 3, &x));
    OK(sturm_real_clone(ctx, x, &copy));
    sturm_real_free(x);
    CHECK(real_is(copy, "sqrt(2)"));

    FAILS(sturm_real_from_i64(ctx, 1, NULL), STURM_ERR_ARGUMENT, "out");
    FAILS(sturm_real_from_ratio(ctx, 1, 0, &untouched), STURM_ERR_DOMAIN, "zero");
    FAILS(sturm_real_from_f64(ctx, NAN, &untouched), STURM_ERR_ARGUMENT, "NaN");
    FAILS(sturm_real_from_f64(ctx, -INFINITY, &untouched), STURM_ERR_ARGUMENT, "infinite");
    FAILS(sturm_real_from_limbs(ctx, &numer, &zero, &untouched), STURM_ERR_DOMAIN, "zero");
    FAILS(sturm_real_from_limbs(ctx, &lost, NULL, &untouched), STURM_ERR_ARGUMENT, "limbs");
    FAILS(sturm_real_from_limbs(ctx, NULL, NULL, &untouched), STURM_ERR_ARGUMENT, "numer");
    FAILS(sturm_real_root_of(ctx, p, 0, &untouched), STURM_ERR_DOMAIN, "from 1");
    FAILS(sturm_real_root_of(ctx, p, 4, &untouched), STURM_ERR_DOMAIN, "3 real roots");
    FAILS(sturm_real_clone(ctx, NULL, &untouched), STURM_ERR_ARGUMENT, "NULL");
    CHECK(untouched == NULL);
    sturm_real_free(NULL);
    sturm_poly_free(p);
}

static void asking(void) {
    sturm_real *root = real("-sqrt(2)"), *same = real("root(x^4 - 4, 1)"), *third = real("root(9*x^2 - 1, 2)");
    sturm_real *lo, *hi, *back;
    sturm_poly *p;
    int32_t answer;
    uint64_t hashes[3];
    size_t k;
    double nearest;
    char *text;

    OK(sturm_real_cmp(ctx, root, third, &answer));
    CHECK(answer == -1);
    OK(sturm_real_cmp(ctx, root, same, &answer));
    CHECK(answer == 0);
    OK(sturm_real_sign(ctx, third, &answer));
    CHECK(answer == 1);
    OK(sturm_real_is_rational(ctx, third, &answer));
    CHECK(answer == 1);
    OK(sturm_real_is_rational(ctx, same, &answer));
    CHECK(answer == 0);
    OK(sturm_real_hash(ctx, root, &hashes[0]));
    OK(sturm_real_hash(ctx, same, &hashes[1]));
    OK(sturm_real_hash(ctx, third, &hashes[2]));
    CHECK(hashes[0] == hashes[1] && hashes[0] != hashes[2]);
    OK(sturm_real_to_f64(ctx, root, &nearest));
    CHECK(nearest == -1.4142135623730951);
    OK(sturm_real_to_decimal(ctx, root, 25, &text));
    CHECK(text_is(text, "-1.414213562373095048801689"));
    OK(sturm_real_enclosure(ctx, root, 4, &lo, &hi));
    CHECK(real_is(lo, "-23/16") && real_is(hi, "-22/16"));
    OK(sturm_real_to_root_of(ctx, same, &p, &k));
    OK(sturm_real_root_of(ctx, p, k, &back));
    CHECK(real_is(back, "-sqrt(2)"));
    sturm_poly_free(p);
    OK(sturm_real_minimal_polynomial(ctx, same, &p));
    CHECK(poly_is(p, "x^2 - 2"));
    OK(sturm_real_simplest_between(ctx, root, third, &back));
    CHECK(real_is(back, "0"));
    OK(sturm_real_simplest_between(ctx, NULL, root, &back));
    CHECK(real_is(back, "-2"));

    FAILS(sturm_real_cmp(ctx, root, NULL, &answer), STURM_ERR_ARGUMENT, "b is NULL");
    FAILS(sturm_real_sign(ctx, NULL, &answer), STURM_ERR_ARGUMENT, "x is NULL");
    FAILS(sturm_real_is_rational(ctx, root, NULL), STURM_ERR_ARGUMENT, "out");
    FAILS(sturm_real_hash(ctx, NULL, hashes), STURM_ERR_ARGUMENT, "NULL");
    FAILS(sturm_real_to_f64(ctx, NULL, &nearest), STURM_ERR_ARGUMENT, "NULL");
    FAILS(sturm_real_to_decimal(ctx, root, 0, &text), STURM_ERR_ARGUMENT, "digits");
    FAILS(sturm_real_to_decimal(ctx, root, SIZE_MAX, &text), STURM_ERR_LIMIT, "limit");
    FAILS(sturm_real_enclosure(ctx, root, INT64_MIN, &lo, &hi), STURM_ERR_LIMIT, "limit");
    FAILS(sturm_real_enclosure(ctx, root, 1, &lo, NULL), STURM_ERR_ARGUMENT, "hi");
    FAILS(sturm_real_to_root_of(ctx, root, &p, NULL), STURM_ERR_ARGUMENT, "k is NULL");
    FAILS(sturm_real_minimal_polynomial(ctx, NULL, &p), STURM_ERR_ARGUMENT, "NULL");
    FAILS(sturm_real_simplest_between(ctx, third, root, &back), STURM_ERR_ARGUMENT, "reversed");
    FAILS(sturm_real_simplest_between(ctx, root, same, &back), STURM_ERR_DOMAIN, "equal");
    sturm_real_free(root);
    sturm_real_free(same);
    sturm_real_free(third);
}

static void exporting(void) {
    sturm_real *x = real("-(2^64 + 5)/10"), *root = real("sqrt(2)");
    uint64_t limbs[2] = {0, 0};
    size_t len;

    OK(sturm_real_numerator_limbs(ctx, x, NULL, 0, &len));
    CHECK(len == 2);
    FAILS(sturm_real_numerator_limbs(ctx, x, limbs, 1, &len), STURM_ERR_ARGUMENT, "room");
    OK(sturm_real_numerator_limbs(ctx, x, limbs, 2, &len));
    CHECK(limbs[0] == 5 && limbs[1] == 1);
    OK(sturm_real_denominator_limbs(ctx, x, limbs, 2, &len));
    CHECK(len == 1 && limbs[0] == 10);
    FAILS(sturm_real_denominator_limbs(ctx, root, limbs, 2, &len), STURM_ERR_DOMAIN, "irrational");
    FAILS(sturm_real_denominator_limbs(ctx, x, NULL, 2, &len), STURM_ERR_ARGUMENT, "limbs");
    sturm_real_free(x);
    sturm_real_free(root);
}

static void arithmetic(void) {
    typedef sturm_status unary(sturm_ctx *, const sturm_real *, sturm_real **);
    typedef sturm_status binary(sturm_ctx *, const sturm_real *, const sturm_real *, sturm_real **);
    const struct { unary *call; const char *expected; } unaries[] = {
        {sturm_real_neg, "sqrt(3)"}, {sturm_real_abs, "sqrt(3)"}, {sturm_real_floor, "-2"},
        {sturm_real_ceil, "-1"}, {sturm_real_reduced, "-sqrt(3)"},
    };
    const struct { binary *call; const char *expected; } binaries[] = {
        {sturm_real_add, "root(x^4 - 10*x^2 + 1, 2)"}, {sturm_real_sub, "root(x^4 - 10*x^2 + 1, 4)"},
        {sturm_real_mul, "root(x^2 - 6, 1)"}, {sturm_real_div, "root(3*x^2 - 2, 1)"},
    };
    sturm_real *a = real("sqrt(2)"), *b = real("root(x^4 - 9, 1)"), *zero = real("sqrt(2)*sqrt(3) - sqrt(6)"), *x;
    sturm_poly *p = poly("x^3/2 + x^2");

    for (size_t i = 0; i < sizeof unaries / sizeof *unaries; i++) {
        OK(unaries[i].call(ctx, b, &x));
        CHECK(real_is(x, unaries[i].expected));
        FAILS(unaries[i].call(ctx, NULL, &x), STURM_ERR_ARGUMENT, "x is NULL");
        FAILS(unaries[i].call(ctx, b, NULL), STURM_ERR_ARGUMENT, "out");
    }
    for (size_t i = 0; i < sizeof binaries / sizeof *binaries; i++) {
        OK(binaries[i].call(ctx, a, b, &x));
        CHECK(real_is(x, binaries[i].expected));
        FAILS(binaries[i].call(ctx, NULL, b, &x), STURM_ERR_ARGUMENT, "a is NULL");
        FAILS(binaries[i].call(ctx, a, NULL, &x), STURM_ERR_ARGUMENT, "b is NULL");
    }
    OK(sturm_real_pow(ctx, b, -4, &x));
    CHECK(real_is(x, "1/9"));
    OK(sturm_real_sqrt(ctx, a, &x));
    CHECK(real_is(x, "root(x^4 - 2, 2)"));
    OK(sturm_real_nth_root(ctx, b, 3, &x));
    CHECK(real_is(x, "root(x^6 - 3, 1)"));
    OK(sturm_poly_eval(ctx, p, a, &x));
    CHECK(real_is(x, "root(x^2 - 4*x + 2, 2)"));

    FAILS(sturm_real_div(ctx, a, zero, &x), STURM_ERR_DOMAIN, "zero");
    FAILS(sturm_real_pow(ctx, zero, -1, &x), STURM_ERR_DOMAIN, "zero");
    FAILS(sturm_real_pow(ctx, a, INT64_MAX, &x), STURM_ERR_LIMIT, "limit");
    FAILS(sturm_real_sqrt(ctx, b, &x), STURM_ERR_DOMAIN, "negative");
    FAILS(sturm_real_nth_root(ctx, b, 4, &x), STURM_ERR_DOMAIN, "negative");
    FAILS(sturm_real_nth_root(ctx, a, 0, &x), STURM_ERR_ARGUMENT, "at least 1");
    /* A result is lazy, so the call that needs its polynomial meets the limit. */
    sturm_real *lazy;
    OK(sturm_real_nth_root(ctx, a, UINT64_MAX, &lazy));
    FAILS(sturm_real_reduced(ctx, lazy, &x), STURM_ERR_LIMIT, "limit");
    sturm_real_free(lazy);
    sturm_real_free(a);
    sturm_real_free(b);
    sturm_real_free(zero);
    sturm_poly_free(p);
}

int main(void) {
    ctx = sturm_ctx_new();
    making();
    asking();
    exporting();
    arithmetic();
    sturm_ctx_free(ctx);
    return 0;
}
