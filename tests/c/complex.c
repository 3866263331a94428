/* Complex roots: handles, text and arrays of doubles. */
#include <complex.h>
#include <math.h>

#include "check.h"

static void from_text(sturm_ctx *ctx) {
    sturm_poly *re, *im;
    sturm_complex_roots *roots;
    sturm_real *part, *ends[4];
    char *texts[2];
    double x, y;
    size_t times;
    OK(sturm_poly_parse_complex(ctx, "(x^2 - i)*(x - 2)^3", 0, &re, &im));
    OK(sturm_isolate_complex_roots_of_parts(ctx, re, im, &roots));
    CHECK(sturm_complex_roots_len(roots) == 3 && poly_is(im, "-(x - 2)^3"));
    sturm_poly_free(re);
    OK(sturm_complex_roots_to_f64(ctx, roots, 0, &x, &y));
    CHECK(x == -0.7071067811865476 && y == x);
    OK(sturm_complex_roots_multiplicity(ctx, roots, 2, &times));
    OK(sturm_complex_roots_to_decimal(ctx, roots, 2, 3, &texts[0], &texts[1]));
    CHECK(times == 3 && text_is(texts[0], "2.00") && text_is(texts[1], "0"));
    OK(sturm_complex_roots_im(ctx, roots, 1, &part));
    CHECK(real_is(part, "sqrt(1/2)"));
    OK(sturm_complex_roots_box(ctx, roots, 2, &ends[0], &ends[1], &ends[2], &ends[3]));
    CHECK(!real_is(ends[0], "2") && !real_is(ends[1], "2") && real_is(ends[2], "0") && real_is(ends[3], "0"));
    FAILS(sturm_complex_roots_re(ctx, roots, 3, &part), STURM_ERR_ARGUMENT, "out of range");
    sturm_complex_roots_free(roots);
}

static void from_doubles(sturm_ctx *ctx) {
    double re[] = {5, 2, 1, 0, 0, 0, 0, 0, 1}, im[] = {0, 0, 0, 0, 0, 0, -2, 0, 0}, in_place[4] = {5, 2, 1};
    double _Complex roots[6];
    size_t count, counts[3];
    sturm_status statuses[3];
    OK(sturm_solve_complex_f64(ctx, in_place, NULL, 3, in_place, NULL, &count));
    CHECK(count == 2 && in_place[0] == -1 && in_place[1] == -2 && in_place[2] == -1 && in_place[3] == 2);
    OK(sturm_solve_complex_batch_f64(ctx, re, im, 3, 3, (double *)roots, NULL, counts, statuses));
    CHECK(statuses[0] == STURM_OK && statuses[1] == STURM_ERR_DOMAIN && counts[1] == 0 && counts[2] == 2);
    CHECK(roots[1] == -1 + 2 * I && roots[5] == 1 + I);
    re[0] = INFINITY;
    FAILS(sturm_solve_complex_f64(ctx, re, NULL, 3, in_place, NULL, &count), STURM_ERR_ARGUMENT, "infinite");
    CHECK(count == 2 && in_place[0] == -1);
}

int main(void) {
    sturm_ctx *ctx = sturm_ctx_new();
    from_text(ctx);
    from_doubles(ctx);
    sturm_ctx_free(ctx);
    return 0;
}
