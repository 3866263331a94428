/* Sturm chains of every kind. */
#include "check.h"

static sturm_ctx *ctx;

static int member_is(const sturm_chain *chain, size_t i, const char *text) {
    sturm_poly *member;
    OK(sturm_chain_get(ctx, chain, i, &member));
    return poly_is(member, text);
}

static void members(void) {
    const char *third[] = {"12x + 45", "4/3*x + 5", "4x + 15", "2x + 15/2", "3x"};
    sturm_poly *p = poly("x^3 - 2x - 5"), *survivor;
    sturm_chain *chain;
    for (uint32_t kind = STURM_CHAIN_SYLVESTER; kind <= STURM_CHAIN_COFACTOR; kind++) {
        OK(sturm_chain_new(ctx, p, kind, &chain));
        CHECK(sturm_chain_len(chain) == 4);
        OK(sturm_chain_get(ctx, chain, 2, &survivor));
        sturm_chain_free(chain);
        CHECK(poly_is(survivor, third[kind]));
    }
    sturm_poly_free(p);
}

static void signs_of_a_pair(void) {
    sturm_poly *p = poly("x^3 - 7x + 7"), *q = poly("x^2 - 2");
    sturm_real *x = real("root(x^2 - 2, 2)");
    sturm_chain *chain;
    int32_t signs[4];
    size_t n;
    OK(sturm_chain_new_pair(ctx, p, q, STURM_CHAIN_EUCLID, &chain));
    CHECK(member_is(chain, 2, "5x - 7") && member_is(chain, 3, "1/25"));
    OK(sturm_chain_signs(ctx, chain, x, signs, 4));
    CHECK(signs[0] == -1 && signs[1] == 0 && signs[2] == 1 && signs[3] == 1);
    OK(sturm_chain_signs_at_infinity(ctx, chain, -1, signs, 4));
    CHECK(signs[0] == -1 && signs[1] == 1 && signs[2] == -1 && signs[3] == 1);
    OK(sturm_chain_variations(ctx, chain, x, &n));
    CHECK(n == 1);
    OK(sturm_chain_variations_at_infinity(ctx, chain, -1, &n));
    CHECK(n == 3);
    OK(sturm_chain_variations_at_infinity(ctx, chain, 1, &n));
    CHECK(n == 0);
    sturm_chain_free(chain);
    sturm_real_free(x);
    sturm_poly_free(q);
    sturm_poly_free(p);
}

static void every_kind_counts_multiple_roots(void) {
    sturm_poly *p = poly("-(x - 1)^3 (x + 2)^2 (x^2 - 2)"), *d = poly("x^2 + 1");
    const sturm_poly *divisors[1];
    sturm_real *lo = real("-2"), *hi = real("1");
    divisors[0] = d;
    for (uint32_t kind = 0; kind < 7; kind++) {
        sturm_chain *chain;
        size_t n;
        OK(kind == 5   ? sturm_chain_new_cut_short(ctx, p, lo, hi, &chain)
           : kind == 6 ? sturm_chain_new_with_divisors(ctx, p, divisors, 1, &chain)
                       : sturm_chain_new(ctx, p, kind, &chain));
        OK(sturm_chain_count_roots(ctx, chain, NULL, NULL, 0, &n));
        CHECK(n == 4);
        OK(sturm_chain_count_roots(ctx, chain, lo, hi, STURM_OPEN_LO | STURM_OPEN_HI, &n));
        CHECK(n == 1);
        OK(sturm_chain_count_roots(ctx, chain, lo, hi, STURM_WITH_MULTIPLICITY, &n));
        CHECK(n == 6);
        OK(sturm_chain_multiplicity(ctx, chain, hi, &n));
        CHECK(n == 3);
        sturm_chain_free(chain);
    }
    sturm_real_free(lo);
    sturm_real_free(hi);
    sturm_poly_free(d);
    sturm_poly_free(p);
}

static void cut_short(void) {
    sturm_poly *p = poly("x^3 + x + 1");
    sturm_chain *chain;
    OK(sturm_chain_new_cut_short(ctx, p, NULL, NULL, &chain));
    CHECK(sturm_chain_len(chain) == 2 && member_is(chain, 1, "3x^2 + 1"));
    sturm_chain_free(chain);
    sturm_poly_free(p);
}

static void bad_input(void) {
    sturm_poly *p = poly("x^2 - 2"), *zero = poly("0"), *member = NULL;
    const sturm_poly *divisors[2];
    sturm_real *one = real("1"), *two = real("2");
    sturm_chain *chain, *none = NULL;
    int32_t signs[3] = {7, 7, 7};
    size_t n = 7;
    divisors[0] = p;
    divisors[1] = NULL;
    OK(sturm_chain_new(ctx, p, 0, &chain));

    FAILS(sturm_chain_new(ctx, zero, 0, &none), STURM_ERR_DOMAIN, "zero");
    FAILS(sturm_chain_new(ctx, NULL, 0, &none), STURM_ERR_ARGUMENT, "poly is NULL");
    FAILS(sturm_chain_new(ctx, p, 0, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    FAILS(sturm_chain_new(ctx, p, 99, &none), STURM_ERR_ARGUMENT, "kind 99");
    FAILS(sturm_chain_new_pair(ctx, zero, p, 0, &none), STURM_ERR_DOMAIN, "zero");
    FAILS(sturm_chain_new_pair(ctx, p, NULL, 0, &none), STURM_ERR_ARGUMENT, "second is NULL");
    FAILS(sturm_chain_new_cut_short(ctx, p, two, one, &none), STURM_ERR_ARGUMENT, "reversed");
    FAILS(sturm_chain_new_with_divisors(ctx, p, divisors, 1, &none), STURM_ERR_ARGUMENT, "negative");
    FAILS(sturm_chain_new_with_divisors(ctx, p, divisors, 2, &none), STURM_ERR_ARGUMENT, "NULL");
    FAILS(sturm_chain_new_with_divisors(ctx, p, NULL, 0, &none), STURM_ERR_ARGUMENT, "no divisor");
    FAILS(sturm_chain_get(ctx, chain, 3, &member), STURM_ERR_ARGUMENT, "out of range");
    FAILS(sturm_chain_get(ctx, NULL, 0, &member), STURM_ERR_ARGUMENT, "chain is NULL");
    FAILS(sturm_chain_signs(ctx, chain, one, signs, 2), STURM_ERR_ARGUMENT, "room");
    FAILS(sturm_chain_signs(ctx, chain, one, NULL, 3), STURM_ERR_ARGUMENT, "signs is NULL");
    FAILS(sturm_chain_signs_at_infinity(ctx, chain, 0, signs, 3), STURM_ERR_ARGUMENT, "direction");
    FAILS(sturm_chain_variations(ctx, chain, NULL, &n), STURM_ERR_ARGUMENT, "x is NULL");
    FAILS(sturm_chain_variations_at_infinity(ctx, chain, 2, &n), STURM_ERR_ARGUMENT, "direction");
    FAILS(sturm_chain_count_roots(ctx, chain, two, one, 0, &n), STURM_ERR_ARGUMENT, "reversed");
    FAILS(sturm_chain_count_roots(ctx, chain, NULL, NULL, 64, &n), STURM_ERR_ARGUMENT, "flag");
    FAILS(sturm_chain_multiplicity(ctx, chain, NULL, &n), STURM_ERR_ARGUMENT, "x is NULL");
    CHECK(none == NULL && member == NULL && n == 7 && signs[0] == 7 && signs[1] == 7);
    CHECK(sturm_chain_len(NULL) == 0);

    sturm_chain_free(NULL);
    sturm_chain_free(chain);
    sturm_real_free(one);
    sturm_real_free(two);
    sturm_poly_free(zero);
    sturm_poly_free(p);
}

int main(void) {
    ctx = sturm_ctx_new();
    members();
    signs_of_a_pair();
    every_kind_counts_multiple_roots();
    cut_short();
    bad_input();
    sturm_ctx_free(ctx);
    return 0;
}
