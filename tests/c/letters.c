/* Sylvester's functions, and literal coefficients. */
#include "check.h"

static sturm_ctx *ctx;

static sturm_literal *literal(const char *text) {
    sturm_literal *p;
    OK(sturm_literal_parse(ctx, text, NULL, 0, &p));
    return p;
}

/* Whether p prints as the text. Frees p. */
static int literal_is(sturm_literal *p, const char *expected) {
    char *text;
    OK(sturm_literal_to_string(ctx, p, &text));
    sturm_literal_free(p);
    return text_is(text, expected);
}

static int entry_is(const sturm_literals *list, size_t i, const char *expected) {
    sturm_literal *entry;
    OK(sturm_literals_get(ctx, list, i, &entry));
    return literal_is(entry, expected);
}

static void conversions(void) {
    sturm_literal *p, *q;
    sturm_poly *numeric;
    sturm_real *half = real("1/2");
    char *text;
    FAILS(sturm_literal_parse(ctx, "a*t^2 + 1", NULL, 0, &p), STURM_ERR_ARGUMENT, "name the variable");
    FAILS(sturm_literal_parse(ctx, "x + ", "x", 0, &p), STURM_ERR_PARSE, "column");
    OK(sturm_literal_parse(ctx, "a*t^2 + 1", "t", 0, &p));
    OK(sturm_literal_variable(ctx, p, &text));
    CHECK(text_is(text, "t"));
    OK(sturm_literal_letters(ctx, p, &text));
    CHECK(text_is(text, "a"));
    OK(sturm_literal_coeff(ctx, p, 2, &q));
    CHECK(sturm_literal_degree(p) == 2 && sturm_literal_degree(NULL) == -1 && literal_is(q, "a"));
    FAILS(sturm_literal_to_poly(ctx, p, &numeric), STURM_ERR_DOMAIN, "letter a");
    OK(sturm_literal_substitute(ctx, p, "a", half, &q));
    OK(sturm_literal_to_poly(ctx, q, &numeric));
    CHECK(literal_is(q, "1/2*t^2 + 1"));
    OK(sturm_literal_from_poly(ctx, numeric, &q));
    CHECK(literal_is(q, "1/2*x^2 + 1"));
    sturm_poly_free(numeric);
    sturm_literal_free(p);
    sturm_real_free(half);
}

static void numeric_functions(void) {
    const char *second[] = {"854x - 2751", "854", "9", "3x + 11", "9", "2562x + 27041"};
    sturm_poly *p = poly("x^3 + 11x^2 - 102x + 181"), *f;
    sturm_sylvester *all;
    OK(sturm_sylvester_new(ctx, p, &all));
    CHECK(sturm_sylvester_len(all) == 3 && sturm_sylvester_len(NULL) == 0);
    for (uint32_t which = STURM_SYLVESTER_T; which <= STURM_SYLVESTER_Q; which++) {
        OK(sturm_sylvester_get(ctx, all, which, 2, &f));
        CHECK(poly_is(f, second[which]));
    }
    OK(sturm_sylvester_get(ctx, all, STURM_SYLVESTER_LAMBDA, 3, &f));
    CHECK(poly_is(f, "729316/9"));
    FAILS(sturm_sylvester_get(ctx, all, STURM_SYLVESTER_T, 0, &f), STURM_ERR_ARGUMENT, "from 1");
    FAILS(sturm_sylvester_get(ctx, all, STURM_SYLVESTER_Q, 3, &f), STURM_ERR_ARGUMENT, "out of range");
    FAILS(sturm_sylvester_get(ctx, all, 6, 1, &f), STURM_ERR_ARGUMENT, "unknown");
    sturm_sylvester_free(all);
    sturm_poly_free(p);
}

static void literal_functions(void) {
    sturm_literal *p = literal("x^3 + p*x + q"), *numer, *denom;
    sturm_literals *conditions;
    sturm_sylvester *all;
    sturm_poly *f;
    OK(sturm_sylvester_new_literal(ctx, p, &all));
    OK(sturm_sylvester_get_literal(ctx, all, STURM_SYLVESTER_T, 2, &numer, NULL));
    CHECK(literal_is(numer, "-6*p*x - 9*q"));
    OK(sturm_sylvester_get_literal(ctx, all, STURM_SYLVESTER_LAMBDA, 3, &numer, &denom));
    CHECK(literal_is(numer, "4*p^2") && literal_is(denom, "1"));
    FAILS(sturm_sylvester_get_literal(ctx, all, STURM_SYLVESTER_LAMBDA, 3, &numer, NULL), STURM_ERR_ARGUMENT,
          "denom is NULL");
    FAILS(sturm_sylvester_get(ctx, all, STURM_SYLVESTER_T, 2, &f), STURM_ERR_DOMAIN, "letter");
    OK(sturm_literal_conditions(ctx, p, &conditions));
    CHECK(sturm_literals_len(conditions) == 2);
    CHECK(entry_is(conditions, 0, "-6*p") && entry_is(conditions, 1, "-4*p^3 - 27*q^2"));
    FAILS(sturm_literals_get(ctx, conditions, 2, &numer), STURM_ERR_ARGUMENT, "out of range");
    sturm_literals_free(conditions);
    sturm_sylvester_free(all);
    sturm_literal_free(p);
}

static void literal_factors(void) {
    sturm_literal *p = literal("-(x^3 - a^3)(x - a)/2");
    sturm_literals *factors;
    sturm_literal_factors *found;
    sturm_literal *factor;
    sturm_real *content;
    size_t times;
    OK(sturm_literal_factor(ctx, p, &found));
    OK(sturm_literal_factors_content(ctx, found, &content));
    CHECK(sturm_literal_factors_len(found) == 2 && real_is(content, "-1/2"));
    for (size_t i = 0; i < 2; i++) {
        OK(sturm_literal_factors_get(ctx, found, i, &factor));
        OK(sturm_literal_factors_multiplicity(ctx, found, i, &times));
        CHECK(literal_is(factor, i ? "x^2 + a*x + a^2" : "x - a") && times == 2 - i);
    }
    FAILS(sturm_literal_factors_get(ctx, found, 2, &factor), STURM_ERR_ARGUMENT, "out of range");
    sturm_literal_factors_free(found);
    OK(sturm_literal_factors_of_degree(ctx, p, 3, &factors));
    CHECK(sturm_literals_len(factors) == 1 && entry_is(factors, 0, "x^3 - a^3"));
    sturm_literals_free(factors);
    sturm_literal_free(p);
}

int main(void) {
    ctx = sturm_ctx_new();
    conversions();
    numeric_functions();
    literal_functions();
    literal_factors();
    sturm_ctx_free(ctx);
    return 0;
}
