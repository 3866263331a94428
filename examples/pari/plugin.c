/* sturmroots(T, {[a, b]}) for GP: polrootsreal's answer, with every root correctly rounded. */
#include <math.h>

#include <pari/pari.h>
#include <sturm.h>

#ifndef LONG_IS_64BIT
#error "this plugin passes PARI's words as 64-bit limbs"
#endif

/* The input, as limbs on PARI's stack. An infinite end is NULL, and a finite one a numerator and a denominator. */
typedef struct {
    sturm_integer *coeffs, *lo, *hi;
    long len, prec;
} problem;

/* Every handle in use. PARI's errors leave by longjmp, so they are all freed in one place. */
typedef struct {
    sturm_ctx *ctx;
    sturm_poly *poly;
    sturm_roots *roots;
    sturm_real *lo, *hi, *root, *below, *above;
} job;

/* PARI holds signals back while there are handles. One that is waiting cancels the job. */
static void watch_signals(void *ctx, double fraction) {
    (void)fraction;
    if (PARI_SIGINT_pending) sturm_ctx_cancel(ctx);
}

#define CALL(j, function, ...) \
    do { \
        if (PARI_SIGINT_pending) pari_err(e_MISC, "interrupted"); \
        if (function((j)->ctx, __VA_ARGS__)) pari_err(e_MISC, "%s", sturm_ctx_message((j)->ctx)); \
    } while (0)

static void drop(sturm_real **x) {
    sturm_real_free(*x);
    *x = NULL;
}

static void release(job *j) {
    drop(&j->lo), drop(&j->hi), drop(&j->root), drop(&j->below), drop(&j->above);
    sturm_roots_free(j->roots);
    sturm_poly_free(j->poly);
    sturm_ctx_free(j->ctx);
}

/* The exact value of an integer, a fraction or a t_REAL. */
static GEN exact(GEN x) {
    long shift;
    if (typ(x) == t_INT || typ(x) == t_FRAC) return x;
    if (typ(x) != t_REAL) pari_err_TYPE("sturmroots", x);
    if (!signe(x)) return gen_0;
    x = mantissa_real(x, &shift);
    return gmul2n(x, -shift);
}

/* int_W hides the order of the words, which depends on PARI's kernel. */
static sturm_integer limbs_of(GEN n) {
    long len = lgefint(n) - 2;
    uint64_t *limbs = (uint64_t *)new_chunk(len + 1);
    for (long i = 0; i < len; i++) limbs[i] = *int_W(n, i);
    return (sturm_integer){limbs, len, signe(n)};
}

static sturm_integer *limbs_of_each(GEN vector) {
    sturm_integer *integers = (sturm_integer *)stack_malloc(lg(vector) * sizeof *integers);
    for (long i = 1; i < lg(vector); i++) integers[i - 1] = limbs_of(gel(vector, i));
    return integers;
}

static sturm_integer *read_end(GEN x, long direction) {
    if (typ(x) == t_INFINITY && inf_get_sign(x) == direction) return NULL;
    x = exact(x);
    return limbs_of_each(mkvec2(numer_i(x), denom_i(x)));
}

static problem read_problem(GEN T, GEN ab, long prec) {
    if (typ(T) != t_POL) T = scalarpol(exact(T), 0);
    problem p = {.len = lgpol(T), .prec = prec};
    GEN coeffs = cgetg(p.len + 1, t_VEC);
    for (long i = 0; i < p.len; i++) gel(coeffs, i + 1) = exact(gel(T, i + 2));
    p.coeffs = limbs_of_each(Q_remove_denom(coeffs, NULL));
    if (ab) {
        if (typ(ab) != t_VEC || lg(ab) != 3) pari_err_TYPE("sturmroots", ab);
        p.lo = read_end(gel(ab, 1), -1);
        p.hi = read_end(gel(ab, 2), 1);
    }
    return p;
}

typedef sturm_status part_of(sturm_ctx *, const sturm_real *, uint64_t *, size_t, size_t *);

static GEN magnitude(job *j, part_of *part, const sturm_real *x) {
    size_t len;
    CALL(j, part, x, NULL, 0, &len);
    if (!len) return gen_0;
    uint64_t *limbs = (uint64_t *)new_chunk(len);
    CALL(j, part, x, limbs, len, &len);
    GEN n = cgetipos(len + 2);
    for (size_t i = 0; i < len; i++) *int_W(n, i) = limbs[i];
    return n;
}

/* The root is cut toward 0 with at least one bit to spare, and itor rounds on the first spare bit. */
static GEN rounded_root(job *j, long prec) {
    long bits = prec2nbits(prec);
    int32_t sign;
    double nearest;
    CALL(j, sturm_real_sign, j->root, &sign);
    if (!sign) return real_0(prec);
    CALL(j, sturm_real_to_f64, j->root, &nearest);
    long scale = bits + 2 - (isinf(nearest) ? 1023 : nearest == 0 ? -1075 : ilogb(nearest));
    for (;; scale += labs(scale) + bits) {
        drop(&j->below), drop(&j->above);
        CALL(j, sturm_real_enclosure, j->root, scale, &j->below, &j->above);
        const sturm_real *cut = sign > 0 ? j->below : j->above;
        GEN numer = magnitude(j, sturm_real_numerator_limbs, cut);
        long shift = expi(magnitude(j, sturm_real_denominator_limbs, cut));
        if (signe(numer) && expi(numer) - shift + scale >= bits)
            return shiftr(itor(sign > 0 ? numer : negi(numer), prec), -shift);
    }
}

static GEN solve(job *j, const problem *p) {
    j->ctx = sturm_ctx_new();
    CALL(j, sturm_ctx_set_progress, watch_signals, j->ctx);
    CALL(j, sturm_poly_from_limbs, p->coeffs, p->len, &j->poly);
    if (p->lo) CALL(j, sturm_real_from_limbs, &p->lo[0], &p->lo[1], &j->lo);
    if (p->hi) CALL(j, sturm_real_from_limbs, &p->hi[0], &p->hi[1], &j->hi);
    CALL(j, sturm_isolate_roots, j->poly, j->lo, j->hi, 0, &j->roots);

    GEN column = coltrunc_init(sturm_poly_degree(j->poly) + 1);
    for (size_t i = 0; i < sturm_roots_len(j->roots); i++) {
        size_t multiplicity;
        drop(&j->root);
        CALL(j, sturm_roots_get, j->roots, i, &j->root);
        CALL(j, sturm_roots_multiplicity, j->roots, i, &multiplicity);
        pari_sp top = avma;
        GEN root = gerepileuptoleaf(top, rounded_root(j, p->prec));
        while (multiplicity--) vectrunc_append(column, root);
    }
    return column;
}

/* The roots, or NULL if the user interrupted and then chose to continue.
 *
 * Ctrl-C leaves by a longjmp that pari_CATCH does not see, so a signal is let through only after the release. */
static GEN attempt(const problem *p) {
    job *j = (job *)stack_calloc(sizeof *j);
    volatile GEN column = NULL, error = NULL;
    BLOCK_SIGINT_START
    pari_CATCH(CATCH_ALL) {
        if (!PARI_SIGINT_pending) error = pari_err_last();
    } pari_TRY {
        column = solve(j, p);
    } pari_ENDCATCH
    release(j);
    BLOCK_SIGINT_END
    if (error) pari_err(0, error);
    /* A caller that holds signals back itself would have every attempt cancelled. */
    if (!column && PARI_SIGINT_pending) pari_err(e_MISC, "interrupted");
    return column;
}

GEN sturmroots(GEN T, GEN ab, long prec) {
    pari_sp top = avma;
    problem p = read_problem(T, ab, prec);
    for (pari_sp start = avma;; set_avma(start)) {
        GEN column = attempt(&p);
        if (column) return gerepilecopy(top, column);
    }
}
