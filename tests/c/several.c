/* Polynomials in several variables, and systems. */
#include "check.h"

static sturm_ctx *ctx;
static const char *const NAMES[] = {"x", "y"};

static sturm_mpoly *mpoly(const char *text) {
    sturm_mpoly *p;
    OK(sturm_mpoly_parse(ctx, text, NAMES, 2, &p));
    return p;
}

/* Whether p prints as the text. Frees p. */
static int mpoly_is(sturm_mpoly *p, const char *expected) {
    char *text;
    OK(sturm_mpoly_to_string(ctx, p, &text));
    sturm_mpoly_free(p);
    return text_is(text, expected);
}

static int entry_is(const sturm_mpolys *list, size_t i, const char *expected) {
    sturm_mpoly *entry;
    OK(sturm_mpolys_get(ctx, list, i, &entry));
    return mpoly_is(entry, expected);
}

static void terms(void) {
    const uint32_t exponents[] = {0, 1, 2, 0, 0, 1};
    const int64_t small[] = {3, -1, 4};
    const double halves[] = {0.5, 1, -0.5};
    const uint64_t limbs[] = {0, 1};
    const sturm_integer big = {limbs, 2, -1};
    uint32_t back[4];
    sturm_mpoly *p, *q;
    sturm_real *c;
    int64_t degree;
    OK(sturm_mpoly_from_i64(ctx, small, exponents, 3, 2, &p));
    CHECK(sturm_mpoly_len(p) == 2 && sturm_mpoly_variable_count(p) == 2 && sturm_mpoly_total_degree(p) == 2);
    OK(sturm_mpoly_degree(ctx, p, 1, &degree));
    FAILS(sturm_mpoly_exponents(ctx, p, back, 3), STURM_ERR_ARGUMENT, "room");
    OK(sturm_mpoly_exponents(ctx, p, back, 4));
    OK(sturm_mpoly_term(ctx, p, back + 2, 2, &c));
    CHECK(degree == 1 && back[0] == 2 && back[1] == 0 && back[2] == 0 && back[3] == 1 && real_is(c, "7"));
    OK(sturm_mpoly_with_variables(ctx, p, NAMES, 2, &q));
    CHECK(mpoly_is(p, "-x0^2 + 7*x1") && mpoly_is(q, "-x^2 + 7*y"));
    OK(sturm_mpoly_from_f64(ctx, halves, exponents, 3, 2, &p));
    OK(sturm_mpoly_from_limbs(ctx, &big, exponents, 1, 2, &q));
    CHECK(mpoly_is(p, "x0^2") && mpoly_is(q, "-18446744073709551616*x1"));
    FAILS(sturm_mpoly_parse(ctx, "x + z", NAMES, 2, &p), STURM_ERR_PARSE, "'z'");
}

static void elimination(void) {
    sturm_mpoly *f = mpoly("x^2 + y^2 - 1"), *g = mpoly("y^2 - x*y"), *cube = mpoly("(x - y)^3*x"), *p;
    sturm_mpolys *list;
    OK(sturm_mpoly_resultant(ctx, f, g, 1, &p));
    CHECK(mpoly_is(p, "2*x^4 - 3*x^2 + 1"));
    OK(sturm_mpoly_subresultants(ctx, f, g, 1, &list));
    CHECK(sturm_mpolys_len(list) == 2 && entry_is(list, 1, "-x^2 - x*y + 1"));
    sturm_mpolys_free(list);
    OK(sturm_mpoly_gcd(ctx, g, cube, &p));
    CHECK(mpoly_is(p, "x - y"));
    OK(sturm_mpoly_squarefree(ctx, cube, &list));
    CHECK(sturm_mpolys_len(list) == 3 && entry_is(list, 0, "x") && entry_is(list, 1, "1") && entry_is(list, 2, "x - y"));
    sturm_mpolys_free(list);
    FAILS(sturm_mpoly_div_exact(ctx, f, g, &p), STURM_ERR_DOMAIN, "remainder");
    sturm_mpoly_free(f);
    sturm_mpoly_free(g);
    sturm_mpoly_free(cube);
}

static void systems(void) {
    sturm_mpoly *f = mpoly("x^2 + y^2 = 1"), *g = mpoly("x = y");
    const sturm_mpoly *equations[2];
    const sturm_real *point[2];
    sturm_points *all, *kept;
    sturm_real *x, *y, *value;
    sturm_roots *roots;
    int32_t sign;
    equations[0] = f;
    equations[1] = g;
    FAILS(sturm_solve_system(ctx, equations, 1, &all), STURM_ERR_DOMAIN, "x^2 + y^2 - 1 = 0");
    OK(sturm_solve_system(ctx, equations, 2, &all));
    OK(sturm_points_satisfying(ctx, all, "x + y > 0", 0, &kept));
    CHECK(sturm_points_len(all) == 2 && sturm_points_len(kept) == 1 && sturm_points_variable_count(kept) == 2);
    FAILS(sturm_points_get(ctx, kept, 0, 2, &x), STURM_ERR_ARGUMENT, "variable");
    OK(sturm_points_get(ctx, all, 0, 0, &x));
    OK(sturm_points_get(ctx, kept, 0, 1, &y));
    sturm_points_free(all);
    sturm_points_free(kept);
    point[0] = x;
    point[1] = y;
    OK(sturm_mpoly_sign_at(ctx, f, point, 2, &sign));
    OK(sturm_mpoly_eval(ctx, g, point, 2, &value));
    CHECK(sign == 0 && real_is(value, "-sqrt(2)"));
    OK(sturm_mpoly_roots_at(ctx, f, 1, point, 1, &roots));
    OK(sturm_roots_get(ctx, roots, 1, &value));
    CHECK(sturm_roots_len(roots) == 2 && real_is(value, "sqrt(1/2)"));
    CHECK(real_is(x, "-sqrt(1/2)") && real_is(y, "sqrt(1/2)"));
    sturm_roots_free(roots);
    sturm_mpoly_free(f);
    sturm_mpoly_free(g);
}

int main(void) {
    ctx = sturm_ctx_new();
    terms();
    elimination();
    systems();
    sturm_ctx_free(ctx);
    return 0;
}
