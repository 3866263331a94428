/* Making polynomials, reading them back, and their arithmetic. */
#include <math.h>

#include "check.h"

typedef sturm_status (*unary)(sturm_ctx *, const sturm_poly *, sturm_poly **);
typedef sturm_status (*binary)(sturm_ctx *, const sturm_poly *, const sturm_poly *, sturm_poly **);
typedef sturm_status (*with_number)(sturm_ctx *, const sturm_poly *, const sturm_real *, sturm_poly **);

static sturm_ctx *ctx;

static void from_machine_numbers(void) {
    const int64_t integers[] = {INT64_MIN, 0, INT64_MAX, 0};
    double doubles[] = {0.1, -0.0, 0x1p-1074, 0x1p1000};
    sturm_poly *p = NULL;
    FAILS(sturm_poly_from_i64(ctx, NULL, 2, &p), STURM_ERR_ARGUMENT, "coeffs is NULL");
    FAILS(sturm_poly_from_i64(ctx, integers, SIZE_MAX, &p), STURM_ERR_ARGUMENT, "length");
    FAILS(sturm_poly_from_i64(ctx, integers, 4, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    FAILS(sturm_poly_from_f64(ctx, NULL, 2, &p), STURM_ERR_ARGUMENT, "coeffs is NULL");
    FAILS(sturm_poly_from_f64(ctx, doubles, 4, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    CHECK(p == NULL && sturm_poly_degree(NULL) == -1);

    OK(sturm_poly_from_i64(ctx, integers, 4, &p));
    CHECK(sturm_poly_degree(p) == 2 && poly_is(p, "(2^63 - 1) x^2 - 2^63"));
    OK(sturm_poly_from_i64(ctx, NULL, 0, &p));
    CHECK(sturm_poly_degree(p) == -1 && poly_is(p, "0"));
    OK(sturm_poly_from_f64(ctx, doubles, 4, &p));
    CHECK(poly_is(p, "3602879701896397/2^55 + x^2/2^1074 + 2^1000 x^3"));

    p = NULL;
    doubles[2] = NAN;
    FAILS(sturm_poly_from_f64(ctx, doubles, 4, &p), STURM_ERR_ARGUMENT, "coefficient 2 is NaN");
    doubles[1] = -INFINITY;
    FAILS(sturm_poly_from_f64(ctx, doubles, 4, &p), STURM_ERR_ARGUMENT, "coefficient 1 is infinite");
    CHECK(p == NULL);
}

static void from_limbs_and_back(void) {
    const uint64_t limbs[] = {5, 0, 1, 0};
    sturm_integer coeffs[] = {{limbs, 4, -1}, {NULL, 0, 0}, {limbs, 1, 1}};
    uint64_t back[3];
    size_t len;
    sturm_poly *p = NULL;
    sturm_real *c;
    OK(sturm_poly_from_limbs(ctx, coeffs, 3, &p));
    OK(sturm_poly_coeff(ctx, p, 0, &c));
    OK(sturm_real_numerator_limbs(ctx, c, back, 3, &len));
    CHECK(len == 3 && memcmp(back, limbs, sizeof back) == 0);
    CHECK(real_is(c, "-2^128 - 5") && poly_is(p, "5x^2 - 2^128 - 5"));

    p = NULL;
    FAILS(sturm_poly_from_limbs(ctx, NULL, 3, &p), STURM_ERR_ARGUMENT, "coeffs is NULL");
    FAILS(sturm_poly_from_limbs(ctx, coeffs, 3, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    coeffs[1].len = 2;
    FAILS(sturm_poly_from_limbs(ctx, coeffs, 3, &p), STURM_ERR_ARGUMENT, "NULL");
    CHECK(p == NULL);
}

static void from_exact_numbers_and_back(void) {
    sturm_real *third = real("1/3"), *half = real("-0.5"), *irrational = real("root(x^2 - 2, 2)"), *c = NULL;
    const sturm_real *coeffs[] = {third, half, irrational, NULL};
    const char *strings[] = {"1/3", "-0.5", "1//2"};
    sturm_poly *p = NULL, *copy = NULL, *other;
    int32_t equal = 7;
    FAILS(sturm_poly_from_reals(ctx, coeffs, 3, &p), STURM_ERR_DOMAIN, "rational");
    FAILS(sturm_poly_from_reals(ctx, coeffs + 3, 1, &p), STURM_ERR_ARGUMENT, "NULL");
    FAILS(sturm_poly_from_reals(ctx, NULL, 1, &p), STURM_ERR_ARGUMENT, "coeffs is NULL");
    FAILS(sturm_poly_from_reals(ctx, coeffs, 2, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    FAILS(sturm_poly_from_strings(ctx, strings, 3, &p), STURM_ERR_PARSE, "coefficient 2");
    FAILS(sturm_poly_clone(ctx, NULL, &copy), STURM_ERR_ARGUMENT, "poly is NULL");
    FAILS(sturm_poly_coeff(ctx, NULL, 0, &c), STURM_ERR_ARGUMENT, "poly is NULL");
    CHECK(p == NULL && copy == NULL && c == NULL);

    OK(sturm_poly_from_reals(ctx, coeffs, 2, &p));
    OK(sturm_poly_from_strings(ctx, strings, 2, &other));
    FAILS(sturm_poly_equal(ctx, p, NULL, &equal), STURM_ERR_ARGUMENT, "b is NULL");
    FAILS(sturm_poly_equal(ctx, p, other, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    FAILS(sturm_poly_clone(ctx, p, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    FAILS(sturm_poly_coeff(ctx, p, 0, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    CHECK(equal == 7);
    OK(sturm_poly_equal(ctx, p, other, &equal));
    CHECK(equal == 1 && !poly_is(other, "2 - 3x"));
    OK(sturm_poly_clone(ctx, p, &copy));
    sturm_poly_free(p);
    sturm_poly_free(NULL);
    OK(sturm_poly_coeff(ctx, copy, 1, &c));
    CHECK(real_is(c, "-1/2"));
    OK(sturm_poly_coeff(ctx, copy, SIZE_MAX, &c));
    CHECK(real_is(c, "0") && poly_is(copy, "1/3 - x/2"));
    sturm_real_free(third);
    sturm_real_free(half);
    sturm_real_free(irrational);
}

static void check_unary(unary operation, const char *text, const char *expected) {
    sturm_poly *p = poly(text), *out = NULL;
    FAILS(operation(ctx, NULL, &out), STURM_ERR_ARGUMENT, "poly is NULL");
    FAILS(operation(ctx, p, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    CHECK(out == NULL);
    OK(operation(ctx, p, &out));
    CHECK(poly_is(out, expected));
    sturm_poly_free(p);
}

static void check_binary(binary operation, const char *first, const char *second, const char *expected) {
    sturm_poly *a = poly(first), *b = poly(second), *out = NULL;
    FAILS(operation(ctx, NULL, b, &out), STURM_ERR_ARGUMENT, "a is NULL");
    FAILS(operation(ctx, a, NULL, &out), STURM_ERR_ARGUMENT, "b is NULL");
    FAILS(operation(ctx, a, b, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    CHECK(out == NULL);
    OK(operation(ctx, a, b, &out));
    CHECK(poly_is(out, expected));
    sturm_poly_free(a);
    sturm_poly_free(b);
}

static void check_with_number(with_number operation, const char *text, const char *number, const char *expected) {
    sturm_poly *p = poly(text), *out = NULL;
    sturm_real *x = real(number), *irrational = real("root(x^2 - 2, 1)");
    FAILS(operation(ctx, NULL, x, &out), STURM_ERR_ARGUMENT, "poly is NULL");
    FAILS(operation(ctx, p, NULL, &out), STURM_ERR_ARGUMENT, "is NULL");
    FAILS(operation(ctx, p, x, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    FAILS(operation(ctx, p, irrational, &out), STURM_ERR_DOMAIN, "rational");
    CHECK(out == NULL);
    OK(operation(ctx, p, x, &out));
    CHECK(poly_is(out, expected));
    sturm_poly_free(p);
    sturm_real_free(x);
    sturm_real_free(irrational);
}

static void ring_arithmetic(void) {
    check_unary(sturm_poly_neg, "x/2 - 3", "3 - x/2");
    check_unary(sturm_poly_derivative, "x^3/6 - 2x + 7", "x^2/2 - 2");
    check_unary(sturm_poly_derivative, "7", "0");
    check_binary(sturm_poly_add, "x^2/6 + 1", "x^2/3 - x", "x^2/2 - x + 1");
    check_binary(sturm_poly_sub, "x^2/6 + 1", "x^2/6 - x", "x + 1");
    check_binary(sturm_poly_mul, "x/2 + 1", "2x - 4", "x^2 - 4");
    check_binary(sturm_poly_mul, "x/2 + 1", "0", "0");
    check_binary(sturm_poly_compose, "x^2/3 + 1", "x^2/2 - 3", "x^4/12 - x^2 + 4");
    check_binary(sturm_poly_compose, "x^2 + x", "1 - 2x", "4x^2 - 6x + 2");
    check_binary(sturm_poly_compose, "x^2 + 5", "0", "5");
    check_binary(sturm_poly_compose, "0", "x + 1", "0");
    check_binary(sturm_poly_gcd, "6x^2 + x - 2", "-4x^3 + 2x^2", "x - 1/2");
    check_binary(sturm_poly_gcd, "x^2 + 1", "x + 1", "1");
    check_binary(sturm_poly_gcd, "0", "-3x + 1", "x - 1/3");
    check_binary(sturm_poly_gcd, "0", "0", "0");
    check_with_number(sturm_poly_scale, "3x - 6", "-2/3", "4 - 2x");
    check_with_number(sturm_poly_scale, "3x - 6", "0", "0");
    check_with_number(sturm_poly_shift, "x^3 - 2", "-1/2", "x^3 - 3/2 x^2 + 3/4 x - 17/8");
}

static void powers(void) {
    sturm_poly *p = poly("x/2 - 1"), *zero = poly("0"), *out = NULL;
    FAILS(sturm_poly_pow(ctx, p, UINT64_MAX, &out), STURM_ERR_LIMIT, "degree");
    FAILS(sturm_poly_pow(ctx, p, 4000000, &out), STURM_ERR_LIMIT, "memory");
    FAILS(sturm_poly_pow(ctx, NULL, 2, &out), STURM_ERR_ARGUMENT, "poly is NULL");
    FAILS(sturm_poly_pow(ctx, p, 2, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    CHECK(out == NULL);
    OK(sturm_poly_pow(ctx, p, 4, &out));
    CHECK(poly_is(out, "x^4/16 - x^3/2 + 3/2 x^2 - 2x + 1"));
    OK(sturm_poly_pow(ctx, zero, 0, &out));
    CHECK(poly_is(out, "1"));
    OK(sturm_poly_pow(ctx, zero, UINT64_MAX, &out));
    CHECK(poly_is(out, "0"));
    sturm_poly_free(p);
    sturm_poly_free(zero);
}

static void division(void) {
    sturm_poly *a = poly("x^3/2 + 1"), *b = poly("-3x + 1"), *zero = poly("0"), *q = NULL, *r = NULL;
    FAILS(sturm_poly_div_rem(ctx, a, zero, &q, &r), STURM_ERR_DOMAIN, "zero polynomial");
    FAILS(sturm_poly_div_rem(ctx, a, NULL, &q, &r), STURM_ERR_ARGUMENT, "b is NULL");
    FAILS(sturm_poly_div_rem(ctx, a, b, &q, NULL), STURM_ERR_ARGUMENT, "remainder is NULL");
    FAILS(sturm_poly_div_rem(ctx, a, b, NULL, &r), STURM_ERR_ARGUMENT, "quotient is NULL");
    CHECK(q == NULL && r == NULL);
    OK(sturm_poly_div_rem(ctx, a, b, &q, &r));
    CHECK(poly_is(q, "-x^2/6 - x/18 - 1/54") && poly_is(r, "55/54"));
    OK(sturm_poly_div_rem(ctx, b, a, &q, &r));
    CHECK(poly_is(q, "0") && poly_is(r, "-3x + 1"));
    sturm_poly_free(a);
    sturm_poly_free(b);
    sturm_poly_free(zero);
}

static void values_and_signs(void) {
    sturm_poly *p = poly("x^3/2 - x");
    sturm_real *x = real("-2/3"), *root = real("root(x^2 - 2, 2)"), *value = NULL;
    int32_t sign = 7;
    FAILS(sturm_poly_eval(ctx, p, NULL, &value), STURM_ERR_ARGUMENT, "x is NULL");
    FAILS(sturm_poly_eval(ctx, NULL, x, &value), STURM_ERR_ARGUMENT, "poly is NULL");
    FAILS(sturm_poly_eval(ctx, p, x, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    FAILS(sturm_poly_sign_at(ctx, p, NULL, &sign), STURM_ERR_ARGUMENT, "x is NULL");
    FAILS(sturm_poly_sign_at(ctx, NULL, x, &sign), STURM_ERR_ARGUMENT, "poly is NULL");
    FAILS(sturm_poly_sign_at(ctx, p, x, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    CHECK(value == NULL && sign == 7);
    OK(sturm_poly_eval(ctx, p, x, &value));
    OK(sturm_poly_sign_at(ctx, p, x, &sign));
    CHECK(real_is(value, "14/27") && sign == 1);
    OK(sturm_poly_sign_at(ctx, p, root, &sign));
    CHECK(sign == 0);
    sturm_poly_free(p);
    sturm_real_free(x);
    sturm_real_free(root);
}

static void resultants(void) {
    sturm_poly *a = poly("x^3 - 2x - 5"), *b = poly("x/2 - 1"), *zero = poly("0"), *constant = poly("3");
    sturm_real *value = NULL;
    FAILS(sturm_poly_resultant(ctx, a, NULL, &value), STURM_ERR_ARGUMENT, "b is NULL");
    FAILS(sturm_poly_resultant(ctx, a, b, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    FAILS(sturm_poly_discriminant(ctx, NULL, &value), STURM_ERR_ARGUMENT, "poly is NULL");
    FAILS(sturm_poly_discriminant(ctx, a, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    FAILS(sturm_poly_discriminant(ctx, constant, &value), STURM_ERR_DOMAIN, "constant");
    FAILS(sturm_poly_discriminant(ctx, zero, &value), STURM_ERR_DOMAIN, "constant");
    CHECK(value == NULL);
    OK(sturm_poly_resultant(ctx, b, a, &value));
    CHECK(real_is(value, "-1/8"));
    OK(sturm_poly_resultant(ctx, a, b, &value));
    CHECK(real_is(value, "1/8"));
    OK(sturm_poly_resultant(ctx, a, constant, &value));
    CHECK(real_is(value, "27"));
    OK(sturm_poly_resultant(ctx, a, zero, &value));
    CHECK(real_is(value, "0"));
    OK(sturm_poly_discriminant(ctx, a, &value));
    CHECK(real_is(value, "-643"));
    OK(sturm_poly_discriminant(ctx, b, &value));
    CHECK(real_is(value, "1"));
    sturm_poly_free(a);
    sturm_poly_free(b);
    sturm_poly_free(zero);
    sturm_poly_free(constant);
}

static void square_free_parts(void) {
    sturm_poly *p = poly("-(x^2 - 1) (2x + 3)^3 x^3 / 5"), *zero = poly("0"), *factor;
    sturm_factors *found = NULL;
    sturm_real *content;
    size_t multiplicity;
    FAILS(sturm_poly_squarefree(ctx, zero, &found), STURM_ERR_DOMAIN, "zero polynomial");
    FAILS(sturm_poly_squarefree(ctx, NULL, &found), STURM_ERR_ARGUMENT, "poly is NULL");
    FAILS(sturm_poly_squarefree(ctx, p, NULL), STURM_ERR_ARGUMENT, "out is NULL");
    CHECK(found == NULL);
    OK(sturm_poly_squarefree(ctx, p, &found));
    OK(sturm_factors_content(ctx, found, &content));
    CHECK(sturm_factors_len(found) == 2 && real_is(content, "-1/5"));
    for (size_t i = 0; i < 2; i++) {
        OK(sturm_factors_get(ctx, found, i, &factor));
        OK(sturm_factors_multiplicity(ctx, found, i, &multiplicity));
        CHECK(poly_is(factor, i == 0 ? "x^2 - 1" : "2x^2 + 3x") && multiplicity == 1 + 2 * i);
    }
    sturm_factors_free(found);
    sturm_poly_free(p);
    sturm_poly_free(zero);
}

int main(void) {
    ctx = sturm_ctx_new();
    from_machine_numbers();
    from_limbs_and_back();
    from_exact_numbers_and_back();
    ring_arithmetic();
    powers();
    division();
    values_and_signs();
    resultants();
    square_free_parts();
    sturm_ctx_free(ctx);
    return 0;
}
