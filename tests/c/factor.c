/* Factoring over Q, and the list of factors. */
#include "check.h"

static int factor_is(const sturm_factors *factors, size_t i, const char *text, size_t multiplicity) {
    sturm_poly *factor;
    size_t found;
    OK(sturm_factors_get(NULL, factors, i, &factor));
    OK(sturm_factors_multiplicity(NULL, factors, i, &found));
    return poly_is(factor, text) && found == multiplicity;
}

static int content_is(const sturm_factors *factors, const char *text) {
    sturm_real *content;
    OK(sturm_factors_content(NULL, factors, &content));
    return real_is(content, text);
}

static void both_methods_give_the_ordered_factors(void) {
    sturm_poly *p = poly("-3/4 (x^2 - 2) (6x - 5)^2 (x + 12) x^3 (x^2 + x + 1)");
    sturm_factors *found[3];
    OK(sturm_poly_factor(NULL, p, &found[0]));
    OK(sturm_poly_factor_by(NULL, p, STURM_FACTOR_AUTO, &found[1]));
    OK(sturm_poly_factor_by(NULL, p, STURM_FACTOR_GERGONNE, &found[2]));
    sturm_poly_free(p);
    for (int i = 0; i < 3; i++) {
        CHECK(sturm_factors_len(found[i]) == 5 && content_is(found[i], "-3/4"));
        CHECK(factor_is(found[i], 0, "6x - 5", 2) && factor_is(found[i], 1, "x", 3));
        CHECK(factor_is(found[i], 2, "x + 12", 1) && factor_is(found[i], 3, "x^2 - 2", 1));
        CHECK(factor_is(found[i], 4, "x^2 + x + 1", 1));
        sturm_factors_free(found[i]);
    }
}

static void a_factor_outlives_its_list(void) {
    /* Both factors split modulo every prime. */
    sturm_poly *p = poly("(x^4 - 10x^2 + 1) ((x + 1)^4 + 1)"), *first;
    sturm_factors *found;
    OK(sturm_poly_factor(NULL, p, &found));
    CHECK(sturm_factors_len(found) == 2 && factor_is(found, 1, "(x + 1)^4 + 1", 1));
    OK(sturm_factors_get(NULL, found, 0, &first));
    sturm_factors_free(found);
    sturm_poly_free(p);
    CHECK(poly_is(first, "x^4 - 10x^2 + 1"));
}

static void a_constant_is_all_content(void) {
    sturm_poly *p = poly("-7/2");
    sturm_factors *found;
    OK(sturm_poly_factor(NULL, p, &found));
    CHECK(sturm_factors_len(found) == 0 && content_is(found, "-7/2"));
    sturm_factors_free(found);
    sturm_poly_free(p);
}

static void bad_input_leaves_outputs_alone(void) {
    sturm_ctx *ctx = sturm_ctx_new();
    sturm_poly *zero = poly("0"), *p = poly("x^2 - 1"), *large = poly("(x + 2)^60 - 1"), *factor = NULL;
    sturm_factors *found = NULL;
    sturm_real *content = NULL;
    size_t multiplicity = 99;
    FAILS(sturm_poly_factor(ctx, zero, &found), STURM_ERR_DOMAIN, "zero polynomial");
    FAILS(sturm_poly_factor_by(ctx, zero, STURM_FACTOR_GERGONNE, &found), STURM_ERR_DOMAIN, "zero polynomial");
    FAILS(sturm_poly_factor(ctx, NULL, &found), STURM_ERR_ARGUMENT, "poly is NULL");
    FAILS(sturm_poly_factor(ctx, p, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    FAILS(sturm_poly_factor_by(ctx, NULL, STURM_FACTOR_AUTO, &found), STURM_ERR_ARGUMENT, "poly is NULL");
    FAILS(sturm_poly_factor_by(ctx, p, STURM_FACTOR_AUTO, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    FAILS(sturm_poly_factor_by(ctx, p, 77, &found), STURM_ERR_ARGUMENT, "method 77");
    sturm_ctx_cancel(ctx);
    FAILS(sturm_poly_factor(ctx, p, &found), STURM_ERR_CANCELLED, "cancelled");
    sturm_ctx_reset(ctx);
    OK(sturm_ctx_set_memory_limit(ctx, 4096));
    FAILS(sturm_poly_factor(ctx, large, &found), STURM_ERR_LIMIT, "memory");
    CHECK(found == NULL);

    OK(sturm_poly_factor(NULL, p, &found));
    FAILS(sturm_factors_get(ctx, found, 2, &factor), STURM_ERR_ARGUMENT, "index 2");
    FAILS(sturm_factors_multiplicity(ctx, found, (size_t)-1, &multiplicity), STURM_ERR_ARGUMENT, "out of range");
    FAILS(sturm_factors_get(ctx, NULL, 0, &factor), STURM_ERR_ARGUMENT, "factors is NULL");
    FAILS(sturm_factors_multiplicity(ctx, NULL, 0, &multiplicity), STURM_ERR_ARGUMENT, "factors is NULL");
    FAILS(sturm_factors_content(ctx, NULL, &content), STURM_ERR_ARGUMENT, "factors is NULL");
    FAILS(sturm_factors_get(ctx, found, 0, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    FAILS(sturm_factors_multiplicity(ctx, found, 0, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    FAILS(sturm_factors_content(ctx, found, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    CHECK(factor == NULL && content == NULL && multiplicity == 99 && sturm_factors_len(NULL) == 0);
    sturm_factors_free(NULL);
    sturm_factors_free(found);
    sturm_poly_free(zero);
    sturm_poly_free(p);
    sturm_poly_free(large);
    sturm_ctx_free(ctx);
}

int main(void) {
    both_methods_give_the_ordered_factors();
    a_factor_outlives_its_list();
    a_constant_is_all_content();
    bad_input_leaves_outputs_alone();
    return 0;
}
