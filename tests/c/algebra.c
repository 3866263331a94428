/* Algebraic coefficients, inequalities, parameters and complex roots. */
#include "check.h"

static sturm_ctx *ctx;

static sturm_parametric *parametric(const char *text) {
    sturm_parametric *f;
    OK(sturm_parametric_parse(ctx, text, "a", 0, &f));
    return f;
}

/* Whether the set is the one interval with these ends and flags. A NULL end is infinite. Frees the set. */
static int set_is(sturm_pieces *set, const char *lo_text, const char *hi_text, uint32_t expected) {
    sturm_real *lo, *hi;
    uint32_t flags;
    int64_t value;
    CHECK(sturm_pieces_len(set) == 1);
    OK(sturm_pieces_interval(ctx, set, 0, &lo, &hi, &flags));
    OK(sturm_pieces_value(ctx, set, 0, &value));
    sturm_pieces_free(set);
    return value == 1 && flags == expected && (lo_text ? real_is(lo, lo_text) : !lo) &&
           (hi_text ? real_is(hi, hi_text) : !hi);
}

static void algebraic_coefficients(void) {
    sturm_real *two = real("2"), *middle = real("-sqrt(8)"), *one = real("1"), *root = real("sqrt(2)"), *x;
    const sturm_real *coeffs[] = {two, middle, one, NULL};
    sturm_parametric *f = parametric("(a^2 - 2)*x^5 + (x - a)^2");
    sturm_algebraic_poly *forms[3], *p;
    sturm_roots *roots;
    sturm_pieces *set;
    size_t count;
    int32_t answer;

    OK(sturm_algebraic_poly_from_reals(ctx, coeffs, 3, &forms[0]));
    OK(sturm_algebraic_poly_parse(ctx, "2, -2*sqrt(2), 1", STURM_PARSE_ASCENDING, &forms[1]));
    OK(sturm_parametric_at(ctx, f, root, &forms[2]));
    for (size_t i = 0; i < 3; i++) {
        p = forms[i];
        CHECK(sturm_algebraic_poly_degree(p) == 2);
        OK(sturm_algebraic_poly_coeff(ctx, p, 1, &x));
        CHECK(real_is(x, "-2*sqrt(2)"));
        OK(sturm_algebraic_poly_coeff(ctx, p, SIZE_MAX, &x));
        CHECK(real_is(x, "0"));
        OK(sturm_algebraic_poly_eval(ctx, p, one, &x));
        CHECK(real_is(x, "3 - sqrt(8)"));
        OK(sturm_algebraic_poly_sign_at(ctx, p, root, &answer));
        CHECK(answer == 0);
        OK(sturm_algebraic_poly_count_roots(ctx, p, root, NULL, STURM_WITH_MULTIPLICITY, &count));
        CHECK(count == 2);
        OK(sturm_algebraic_poly_count_roots(ctx, p, root, NULL, STURM_OPEN_LO, &count));
        CHECK(count == 0);
        OK(sturm_algebraic_poly_isolate_roots(ctx, p, NULL, NULL, 0, &roots));
        OK(sturm_roots_get(ctx, roots, 0, &x));
        CHECK(sturm_roots_len(roots) == 1 && real_is(x, "sqrt(2)"));
        sturm_roots_free(roots);
        OK(sturm_algebraic_poly_isolate_roots_by(ctx, p, NULL, NULL, 0, STURM_METHOD_STURM, &roots));
        OK(sturm_roots_multiplicity(ctx, roots, 0, &count));
        CHECK(count == 2);
        sturm_roots_free(roots);
        OK(sturm_algebraic_poly_solve(ctx, p, STURM_RELATION_LE, &set));
        CHECK(set_is(set, "sqrt(2)", "sqrt(2)", 0));
        OK(sturm_algebraic_poly_is_nonnegative(ctx, p, NULL, NULL, 0, &answer, &x));
        CHECK(answer == 1 && x == NULL);

        FAILS(sturm_algebraic_poly_count_roots(ctx, p, two, one, 0, &count), STURM_ERR_ARGUMENT, "reversed");
        FAILS(sturm_algebraic_poly_isolate_roots(ctx, p, NULL, NULL, 8, &roots), STURM_ERR_ARGUMENT, "flag");
        FAILS(sturm_algebraic_poly_isolate_roots_by(ctx, p, NULL, NULL, 0, 99, &roots), STURM_ERR_ARGUMENT, "method");
        FAILS(sturm_algebraic_poly_sign_at(ctx, p, NULL, &answer), STURM_ERR_ARGUMENT, "x is NULL");
        sturm_algebraic_poly_free(p);
    }

    OK(sturm_algebraic_poly_from_reals(ctx, NULL, 0, &p));
    CHECK(sturm_algebraic_poly_degree(p) == -1 && sturm_algebraic_poly_degree(NULL) == -1);
    FAILS(sturm_algebraic_poly_isolate_roots(ctx, p, NULL, NULL, 0, &roots), STURM_ERR_DOMAIN, "zero");
    sturm_algebraic_poly_free(p);
    FAILS(sturm_algebraic_poly_from_reals(ctx, coeffs, 4, &p), STURM_ERR_ARGUMENT, "an entry of coeffs is NULL");
    FAILS(sturm_algebraic_poly_parse(ctx, "sqrt(x)", 0, &p), STURM_ERR_PARSE, "no polynomial");
    FAILS(sturm_algebraic_poly_parse(ctx, "x + sqrt(-2)", 0, &p), STURM_ERR_DOMAIN, "negative");
    FAILS(sturm_parametric_at(ctx, f, NULL, &p), STURM_ERR_ARGUMENT, "a is NULL");
    sturm_algebraic_poly_free(NULL);
    sturm_parametric_free(f);
    sturm_real_free(two);
    sturm_real_free(middle);
    sturm_real_free(one);
    sturm_real_free(root);
}

static void inequalities(void) {
    sturm_poly *p = poly("x^2 - 2"), *q = poly("x^3 - 7*x + 7"), *zero = poly("0");
    sturm_real *origin = real("0"), *x;
    sturm_pieces *inside, *right, *set;
    int32_t answer;
    int64_t query;

    OK(sturm_poly_solve(ctx, p, STURM_RELATION_LT, &inside));
    OK(sturm_solve_condition(ctx, "x >= 1 and not x^2 < 0", 0, &right));
    OK(sturm_pieces_union(ctx, inside, right, &set));
    CHECK(set_is(set, "-sqrt(2)", NULL, STURM_OPEN_LO | STURM_OPEN_HI));
    OK(sturm_pieces_intersection(ctx, inside, right, &set));
    OK(sturm_pieces_sample(ctx, set, &x));
    CHECK(real_is(x, "4/3") && set_is(set, "1", "sqrt(2)", STURM_OPEN_HI));
    OK(sturm_pieces_complement(ctx, right, &set));
    CHECK(set_is(set, NULL, "1", STURM_OPEN_LO | STURM_OPEN_HI));
    OK(sturm_pieces_contains(ctx, inside, origin, &answer));
    CHECK(answer == 1);
    OK(sturm_pieces_within(ctx, right, NULL, origin, 0, &set));
    CHECK(sturm_pieces_len(set) == 0);
    FAILS(sturm_pieces_sample(ctx, set, &x), STURM_ERR_DOMAIN, "empty");
    sturm_pieces_free(set);

    OK(sturm_is_nonnegative(ctx, q, origin, NULL, 0, &answer, &x));
    CHECK(answer == 0 && real_is(x, "3/2"));
    OK(sturm_is_nonnegative(ctx, zero, NULL, NULL, 0, &answer, NULL));
    CHECK(answer == 1);
    OK(sturm_tarski_query(ctx, p, q, NULL, NULL, 0, &query));
    CHECK(query == 1);

    FAILS(sturm_poly_solve(ctx, p, 6, &set), STURM_ERR_ARGUMENT, "relation");
    FAILS(sturm_solve_condition(ctx, "x^2 - 2", 0, &set), STURM_ERR_PARSE, "comparison");
    FAILS(sturm_solve_condition(ctx, NULL, 0, &set), STURM_ERR_ARGUMENT, "text");
    FAILS(sturm_pieces_union(ctx, inside, NULL, &set), STURM_ERR_ARGUMENT, "b is NULL");
    FAILS(sturm_pieces_intersection(ctx, NULL, right, &set), STURM_ERR_ARGUMENT, "a is NULL");
    FAILS(sturm_pieces_complement(ctx, inside, NULL), STURM_ERR_ARGUMENT, "out");
    FAILS(sturm_pieces_within(ctx, inside, NULL, NULL, 16, &set), STURM_ERR_ARGUMENT, "flag");
    FAILS(sturm_is_nonnegative(ctx, q, NULL, NULL, 0, NULL, &x), STURM_ERR_ARGUMENT, "out");
    FAILS(sturm_tarski_query(ctx, p, zero, NULL, NULL, 0, &query), STURM_ERR_DOMAIN, "zero");
    sturm_pieces_free(inside);
    sturm_pieces_free(right);
    sturm_real_free(origin);
    sturm_poly_free(p);
    sturm_poly_free(q);
    sturm_poly_free(zero);
}

static void parameters(void) {
    const int64_t expected[] = {2, STURM_INFINITELY_MANY, 2, 1, 0};
    sturm_parametric *f = parametric("(a + 1)*(x^2 + a)"), *loop = parametric("x*(x + 1)*(x + 2) + a");
    sturm_pieces *pieces;
    sturm_real *zero;
    int64_t value;

    OK(sturm_parametric_classify(ctx, f, &pieces));
    CHECK(sturm_pieces_len(pieces) == 5);
    for (size_t i = 0; i < 5; i++) {
        OK(sturm_pieces_value(ctx, pieces, i, &value));
        CHECK(value == expected[i]);
    }
    sturm_pieces_free(pieces);
    /* x(x + 1)(x + 2) + a has one positive root if a < 0, and else none. */
    OK(sturm_real_from_i64(ctx, 0, &zero));
    OK(sturm_parametric_classify_in(ctx, loop, zero, NULL, STURM_OPEN_LO, &pieces));
    CHECK(sturm_pieces_len(pieces) == 2);
    OK(sturm_pieces_value(ctx, pieces, 0, &value));
    CHECK(value == 1);
    OK(sturm_pieces_value_at(ctx, pieces, zero, &value));
    CHECK(value == 0);
    sturm_pieces_free(pieces);
    sturm_real_free(zero);
    OK(sturm_parametric_hurwitz_set(ctx, loop, &pieces));
    CHECK(set_is(pieces, "0", "6", STURM_OPEN_LO | STURM_OPEN_HI));
    FAILS(sturm_parametric_classify(ctx, NULL, &pieces), STURM_ERR_ARGUMENT, "poly");
    FAILS(sturm_parametric_hurwitz_set(ctx, loop, NULL), STURM_ERR_ARGUMENT, "out");
    sturm_parametric_free(f);
    sturm_parametric_free(loop);
}

static void complex_roots(void) {
    sturm_poly *p = poly("(x^2 + 1)^2*(x^2 - 4)*(2*x + 1)*x"), *zero = poly("0");
    sturm_real *origin = real("0"), *one = real("1");
    sturm_algebraic_poly *butterworth;
    size_t a, b, c;

    OK(sturm_algebraic_poly_parse(ctx, "s*(s^2 + sqrt(2)*s + 1)", 0, &butterworth));
    OK(sturm_algebraic_poly_count_by_axis(ctx, butterworth, &a, &b, &c));
    CHECK(a == 2 && b == 1 && c == 0);
    OK(sturm_algebraic_poly_count_by_unit_circle(ctx, butterworth, &a, &b, &c));
    CHECK(a == 1 && b == 2 && c == 0);
    FAILS(sturm_algebraic_poly_count_by_axis(ctx, NULL, &a, &b, &c), STURM_ERR_ARGUMENT, "poly");
    sturm_algebraic_poly_free(butterworth);

    OK(sturm_count_by_axis(ctx, p, &a, &b, &c));
    CHECK(a == 2 && b == 5 && c == 1);
    OK(sturm_count_by_unit_circle(ctx, p, &a, &b, &c));
    CHECK(a == 2 && b == 4 && c == 2);
    OK(sturm_count_in_rectangle(ctx, p, origin, NULL, 0, origin, one, 0, &a));
    CHECK(a == 4);
    OK(sturm_count_in_rectangle(ctx, p, origin, NULL, 0, origin, one, STURM_OPEN_HI, &a));
    CHECK(a == 2);

    FAILS(sturm_count_by_axis(ctx, zero, &a, &b, &c), STURM_ERR_DOMAIN, "zero");
    FAILS(sturm_count_by_unit_circle(ctx, p, &a, NULL, &c), STURM_ERR_ARGUMENT, "circle");
    FAILS(sturm_count_in_rectangle(ctx, p, NULL, NULL, 0, one, origin, 0, &a), STURM_ERR_ARGUMENT, "reversed");
    FAILS(sturm_count_in_rectangle(ctx, zero, NULL, NULL, 0, NULL, NULL, 0, &a), STURM_ERR_DOMAIN, "zero");
    CHECK(a == 2);
    sturm_real_free(origin);
    sturm_real_free(one);
    sturm_poly_free(p);
    sturm_poly_free(zero);
}

int main(void) {
    ctx = sturm_ctx_new();
    algebraic_coefficients();
    inequalities();
    parameters();
    complex_roots();
    sturm_ctx_free(ctx);
    return 0;
}
