/* The methods of Sturm, Laguerre, Andre and Gergonne on numeric coefficients. */
#include "check.h"

static sturm_ctx *ctx;

static void index_and_complex_pairs(void) {
    sturm_poly *one = poly("1"), *p = poly("(x - 1)(x - 2)"), *cubic = poly("x^3 - 2x - 5"), *zero = poly("0");
    sturm_real *hi = real("2");
    int64_t index;
    int32_t all_real;
    size_t pairs;
    OK(sturm_cauchy_index(ctx, one, p, NULL, hi, STURM_OPEN_HI, &index));
    CHECK(index == -1);
    OK(sturm_cauchy_index(ctx, one, p, NULL, hi, 0, &index));
    CHECK(index == 0);
    FAILS(sturm_cauchy_index(ctx, one, zero, NULL, NULL, 0, &index), STURM_ERR_DOMAIN, "denominator");
    OK(sturm_count_complex_pairs(ctx, cubic, &pairs));
    OK(sturm_all_roots_real(ctx, cubic, &all_real));
    CHECK(pairs == 1 && !all_real);
    OK(sturm_all_roots_real(ctx, p, &all_real));
    CHECK(all_real);
    FAILS(sturm_count_complex_pairs(ctx, zero, &pairs), STURM_ERR_DOMAIN, "zero");
    sturm_real_free(hi);
    sturm_poly_free(one);
    sturm_poly_free(p);
    sturm_poly_free(cubic);
    sturm_poly_free(zero);
}

static void continued_fractions(void) {
    sturm_poly *p = poly("x^3 + 11x^2 - 102x + 181");
    sturm_roots *roots;
    sturm_real *root, *x;
    sturm_cf *cf;
    int32_t complete;
    OK(sturm_isolate_roots_by(ctx, p, NULL, NULL, 0, STURM_METHOD_CONTINUED_FRACTION, &roots));
    CHECK(sturm_roots_len(roots) == 3);
    OK(sturm_roots_get(ctx, roots, 1, &root));
    FAILS(sturm_cf_new(ctx, root, 0, &cf), STURM_ERR_ARGUMENT, "at least 1");
    OK(sturm_cf_new(ctx, root, 6, &cf));
    OK(sturm_cf_is_complete(ctx, cf, &complete));
    CHECK(sturm_cf_len(cf) == 6 && !complete && sturm_cf_len(NULL) == 0);
    OK(sturm_cf_quotient(ctx, cf, 5, &x));
    CHECK(real_is(x, "20"));
    OK(sturm_cf_convergent(ctx, cf, 5, &x));
    CHECK(real_is(x, "3965/1234"));
    FAILS(sturm_cf_quotient(ctx, cf, 6, &x), STURM_ERR_ARGUMENT, "out of range");
    FAILS(sturm_cf_convergent(ctx, cf, 6, &x), STURM_ERR_ARGUMENT, "out of range");
    sturm_cf_free(cf);
    sturm_real_free(root);
    sturm_roots_free(roots);
    sturm_poly_free(p);
}

static void bounds(void) {
    sturm_poly *p = poly("x^3 + 11x^2 - 102x + 181");
    sturm_real *lo = real("1"), *hi = real("3"), *x;
    size_t descartes, budan_fourier, laguerre;
    OK(sturm_upper_bound(ctx, p, STURM_BOUND_LAGUERRE, &x));
    CHECK(real_is(x, "6"));
    OK(sturm_upper_bound(ctx, p, STURM_BOUND_NEWTON, &x));
    CHECK(real_is(x, "4"));
    OK(sturm_lower_bound(ctx, p, STURM_BOUND_NEWTON, &x));
    CHECK(real_is(x, "-18"));
    FAILS(sturm_upper_bound(ctx, p, 2, &x), STURM_ERR_ARGUMENT, "rule");
    OK(sturm_descartes_count_bound(ctx, p, &descartes));
    OK(sturm_budan_fourier_count_bound(ctx, p, lo, hi, 0, &budan_fourier));
    OK(sturm_laguerre_count_bound(ctx, p, lo, hi, 0, &laguerre));
    CHECK(descartes == 2 && budan_fourier == 0 && laguerre == 2);
    FAILS(sturm_laguerre_count_bound(ctx, p, hi, lo, 0, &laguerre), STURM_ERR_ARGUMENT, "reversed");
    sturm_real_free(lo);
    sturm_real_free(hi);
    sturm_poly_free(p);
}

static void variations(void) {
    const char *text = "x^7 + (5 - a)x^6 + (a - 1)x^5 + (3 - a)x^3 + (a - 2)x^2 + (8 + a)x + 6 - a";
    sturm_real *four = real("4"), *lo, *hi;
    const sturm_real *chosen[1];
    sturm_parametric *f;
    sturm_pieces *pieces, *fewest;
    int64_t least, greatest, value;
    uint32_t flags;
    size_t count;
    char *svg;
    OK(sturm_parametric_parse(ctx, text, "a", 0, &f));
    OK(sturm_parametric_variations(ctx, f, &pieces));
    OK(sturm_parametric_variations_at(ctx, f, four, &count));
    OK(sturm_pieces_value_at(ctx, pieces, four, &value));
    OK(sturm_pieces_extremes(ctx, pieces, &least, &greatest));
    CHECK(sturm_pieces_len(pieces) == 6 && count == 2 && value == 2 && least == 0 && greatest == 5);
    OK(sturm_pieces_with_value(ctx, pieces, least, &fewest));
    OK(sturm_pieces_interval(ctx, fewest, 0, &lo, &hi, &flags));
    CHECK(sturm_pieces_len(fewest) == 1 && real_is(lo, "2") && real_is(hi, "3") && flags == 0);
    OK(sturm_pieces_interval(ctx, pieces, 5, &lo, &hi, &flags));
    OK(sturm_pieces_value(ctx, pieces, 5, &value));
    CHECK(real_is(lo, "6") && hi == NULL && flags == (STURM_OPEN_LO | STURM_OPEN_HI) && value == 5);
    FAILS(sturm_pieces_value(ctx, pieces, 6, &value), STURM_ERR_ARGUMENT, "out of range");
    FAILS(sturm_pieces_value_at(ctx, fewest, four, &value), STURM_ERR_DOMAIN, "no piece");
    chosen[0] = four;
    OK(sturm_parametric_variations_svg(ctx, f, chosen, 1, &svg));
    CHECK(strncmp(svg, "<svg ", 5) == 0 && strstr(svg, "</svg>") != NULL);
    sturm_string_free(svg);
    FAILS(sturm_parametric_variations_svg(ctx, f, NULL, 1, &svg), STURM_ERR_ARGUMENT, "chosen is NULL");
    sturm_pieces_free(fewest);
    sturm_pieces_free(pieces);
    sturm_parametric_free(f);
    sturm_real_free(four);
}

static void variations_from_coefficients(void) {
    sturm_poly *constant = poly("a^2 - 2"), *lead = poly("1");
    const sturm_poly *coeffs[2];
    sturm_parametric *f;
    sturm_pieces *pieces;
    sturm_real *lo, *hi;
    uint32_t flags;
    coeffs[0] = constant;
    coeffs[1] = lead;
    OK(sturm_parametric_from_polys(ctx, coeffs, 2, &f));
    OK(sturm_parametric_variations(ctx, f, &pieces));
    OK(sturm_pieces_interval(ctx, pieces, 0, &lo, &hi, &flags));
    CHECK(real_is(lo, "0") && real_is(hi, "root(x^2 - 2, 2)") && flags == (STURM_OPEN_LO | STURM_OPEN_HI));
    sturm_pieces_free(pieces);
    sturm_parametric_free(f);
    sturm_poly_free(constant);
    sturm_poly_free(lead);
}

/* Checks the claim as a caller would: by multiplying. */
static void lowering(void) {
    sturm_poly *p = poly("x^6 - x^5 + 2x^4 - 5x^3 + 15x^2 - 50x + 300"), *multiplier, *product;
    sturm_polys *multipliers;
    size_t bound, count;
    OK(sturm_lower_descartes(ctx, p, &bound, &multipliers));
    for (size_t i = 0; i < sturm_polys_len(multipliers); i++) {
        OK(sturm_polys_get(ctx, multipliers, i, &multiplier));
        OK(sturm_poly_mul(ctx, p, multiplier, &product));
        sturm_poly_free(multiplier);
        sturm_poly_free(p);
        p = product;
    }
    OK(sturm_descartes_count_bound(ctx, p, &count));
    CHECK(bound == 0 && count == 0);
    FAILS(sturm_polys_get(ctx, multipliers, 99, &multiplier), STURM_ERR_ARGUMENT, "out of range");
    FAILS(sturm_lower_descartes(ctx, p, &bound, NULL), STURM_ERR_ARGUMENT, "multipliers is NULL");
    sturm_polys_free(multipliers);
    sturm_poly_free(p);
}

static void rational_roots_and_factors(void) {
    sturm_poly *p = poly("(6x - 5)^2 (x^2 - 2)(x^3 - 4x + 1)"), *factor, *huge = poly("x^1000 + 2");
    sturm_roots *roots;
    sturm_polys *factors;
    sturm_real *x;
    size_t times;
    OK(sturm_rational_roots(ctx, p, NULL, NULL, 0, &roots));
    OK(sturm_roots_get(ctx, roots, 0, &x));
    OK(sturm_roots_multiplicity(ctx, roots, 0, &times));
    CHECK(sturm_roots_len(roots) == 1 && real_is(x, "5/6") && times == 2);
    OK(sturm_poly_factors_of_degree(ctx, p, 2, &factors));
    OK(sturm_polys_get(ctx, factors, 0, &factor));
    CHECK(sturm_polys_len(factors) == 2 && poly_is(factor, "x^2 - 2"));
    FAILS(sturm_poly_factors_of_degree(ctx, huge, 2, &factors), STURM_ERR_LIMIT, "exponential");
    sturm_polys_free(factors);
    sturm_roots_free(roots);
    sturm_poly_free(huge);
    sturm_poly_free(p);
}

int main(void) {
    ctx = sturm_ctx_new();
    index_and_complex_pairs();
    continued_fractions();
    bounds();
    variations();
    variations_from_coefficients();
    lowering();
    rational_roots_and_factors();
    sturm_ctx_free(ctx);
    return 0;
}
