/* GMP's integers in and out of libsturm by limbs, with no strings. GMP then checks the answers. */
#include <stdio.h>
#include <stdlib.h>

#include <gmp.h>
#include <sturm.h>

static sturm_ctx *ctx;

static void require(int holds, const char *otherwise) {
    if (holds) return;
    fprintf(stderr, "%s\n", otherwise);
    exit(1);
}

static void check(sturm_status status) { require(status == STURM_OK, sturm_ctx_message(ctx)); }

#if GMP_NUMB_BITS != 64
#error "with limbs of another size, copy them with mpz_export(limbs, &len, -1, 8, 0, 0, z) and mpz_import"
#endif

/* In: a view of GMP's own limbs. */
static sturm_integer view(const mpz_t z) {
    sturm_integer integer = {(const uint64_t *)mpz_limbs_read(z), mpz_size(z), mpz_sgn(z)};
    return integer;
}

typedef sturm_status limbs_of(sturm_ctx *, const sturm_real *, uint64_t *, size_t, size_t *);

/* Out: ask for the length, then have the limbs written into the mpz_t. */
static void receive(mpz_t z, limbs_of *part, const sturm_real *x) {
    size_t len;
    check(part(ctx, x, NULL, 0, &len));
    check(part(ctx, x, (uint64_t *)mpz_limbs_write(z, (mp_size_t)len + 1), len, &len));
    mpz_limbs_finish(z, (mp_size_t)len);
}

static void to_mpq(mpq_t q, const sturm_real *x) {
    int32_t sign;
    check(sturm_real_sign(ctx, x, &sign));
    receive(mpq_numref(q), sturm_real_numerator_limbs, x);
    receive(mpq_denref(q), sturm_real_denominator_limbs, x);
    if (sign < 0) mpq_neg(q, q);
}

int main(void) {
    enum { BITS = 10000 };
    mpz_t a, b, c[4];
    mpq_t got, expected;
    mpz_inits(a, b, c[0], c[1], c[2], c[3], NULL);
    mpq_inits(got, expected, NULL);
    ctx = sturm_ctx_new();

    /* (b*x + a)(x^2 - 2), where a = 3^200 and b = 100! + 1. */
    mpz_ui_pow_ui(a, 3, 200);
    mpz_fac_ui(b, 100);
    mpz_add_ui(b, b, 1);
    mpz_mul_si(c[0], a, -2);
    mpz_mul_si(c[1], b, -2);
    mpz_set(c[2], a);
    mpz_set(c[3], b);

    const sturm_integer coeffs[] = {view(c[0]), view(c[1]), view(c[2]), view(c[3])};
    sturm_poly *poly;
    sturm_roots *roots;
    sturm_real *middle, *last, *lo, *hi;
    check(sturm_poly_from_limbs(ctx, coeffs, 4, &poly));
    check(sturm_isolate_roots(ctx, poly, NULL, NULL, 0, &roots));
    printf("%zu real roots\n", sturm_roots_len(roots));

    check(sturm_roots_get(ctx, roots, 1, &middle));
    to_mpq(got, middle);
    mpz_neg(mpq_numref(expected), a);
    mpq_set_den(expected, b);
    require(mpq_equal(got, expected), "the second root is wrong");
    puts("the second is -3^200/(100! + 1)");

    check(sturm_roots_get(ctx, roots, 2, &last));
    check(sturm_real_enclosure(ctx, last, BITS, &lo, &hi));
    to_mpq(got, lo);
    mpz_ui_pow_ui(a, 2, 2 * BITS + 1);
    mpz_sqrt(a, a);
    mpq_set_z(expected, a);
    mpq_div_2exp(expected, expected, BITS);
    require(mpq_equal(got, expected), "the third root is wrong");
    printf("the third agrees with mpz_sqrt to %d bits\n", BITS);

    sturm_real_free(middle);
    sturm_real_free(last);
    sturm_real_free(lo);
    sturm_real_free(hi);
    sturm_roots_free(roots);
    sturm_poly_free(poly);
    sturm_ctx_free(ctx);
    mpq_clears(got, expected, NULL);
    mpz_clears(a, b, c[0], c[1], c[2], c[3], NULL);
    return 0;
}
