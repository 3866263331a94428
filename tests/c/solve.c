/* The solver for doubles: answers, errors, batches and the host's floating-point mode. */
#include <fenv.h>
#include <float.h>
#include <math.h>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#include "check.h"

static const double TINY = 4.9406564584124654e-324;
/* (x - 1)(x - 2.5)^2, with a leading zero. */
static const double TOUCHING[] = {-6.25, 11.25, -6, 1, 0};

static void answers(sturm_ctx *ctx) {
    double roots[4], first = 7;
    uint32_t times[4], multiplicity;
    size_t count;
    OK(sturm_solve_f64(ctx, TOUCHING, 5, -INFINITY, INFINITY, roots, times, &count));
    CHECK(count == 2 && roots[0] == 1 && times[0] == 1 && roots[1] == 2.5 && times[1] == 2);
    OK(sturm_solve_f64(NULL, TOUCHING, 5, 2.5, 2.5, roots, NULL, &count));
    CHECK(count == 1 && roots[0] == 2.5);
    OK(sturm_solve_f64(ctx, TOUCHING, 5, INFINITY, INFINITY, roots, NULL, &count));
    CHECK(count == 0);
    OK(sturm_solve_f64(ctx, TOUCHING, 1, -1, 1, NULL, NULL, &count));
    CHECK(count == 0);

    const size_t counts[] = {2, 1, 1, 0, 3, 2, 1, 0};
    for (uint32_t flags = 0; flags < 8; flags++) {
        OK(sturm_count_roots_f64(ctx, TOUCHING, 5, 1, 2.5, flags, &count));
        CHECK(count == counts[flags]);
    }
    OK(sturm_first_root_f64(ctx, TOUCHING, 5, 3, INFINITY, 0, &first, &multiplicity));
    CHECK(first == 7 && multiplicity == 0);
    OK(sturm_first_root_f64(ctx, TOUCHING, 5, 1, INFINITY, 0, &first, &multiplicity));
    CHECK(first == 1 && multiplicity == 1);
    OK(sturm_first_root_f64(ctx, TOUCHING, 5, 1, INFINITY, STURM_OPEN_LO, &first, &multiplicity));
    CHECK(first == 2.5 && multiplicity == 2);

    /* The roots may overwrite the coefficients, from before them, from their start or from within them. */
    for (size_t start = 0; start < 4; start++) {
        double shared[7] = {0};
        memcpy(shared + 1, TOUCHING, sizeof TOUCHING);
        OK(sturm_solve_f64(ctx, shared + 1, 5, -INFINITY, INFINITY, shared + start, times, &count));
        CHECK(count == 2 && shared[start] == 1 && shared[start + 1] == 2.5 && times[1] == 2);
    }

    /* One root underflows and the other overflows. */
    const double extreme[] = {TINY, DBL_MAX, -TINY};
    OK(sturm_solve_f64(ctx, extreme, 3, -INFINITY, INFINITY, roots, NULL, &count));
    CHECK(count == 2 && roots[0] == 0 && signbit(roots[0]) && roots[1] == INFINITY);
    OK(sturm_solve_f64(ctx, extreme, 3, 0, DBL_MAX, roots, NULL, &count));
    CHECK(count == 0);

    /* x(x - 1)^2 = 1e-60 has two roots that round to 1. */
    const double split[] = {-1e-60, 1, -2, 1};
    OK(sturm_solve_f64(ctx, split, 4, 0.5, 2, roots, times, &count));
    CHECK(count == 2 && roots[0] == 1 && roots[1] == 1 && times[0] == 1 && times[1] == 1);
}

static void errors(sturm_ctx *ctx) {
    const double not_a_number[] = {1, NAN}, infinite[] = {-INFINITY, 1}, zero[] = {0, -0.0};
    double roots[4] = {7};
    uint32_t multiplicity = 7;
    size_t count = 7;
    FAILS(sturm_solve_f64(ctx, not_a_number, 2, 0, 1, roots, NULL, &count), STURM_ERR_ARGUMENT, "1 is NaN");
    FAILS(sturm_solve_f64(ctx, infinite, 2, 0, 1, roots, NULL, &count), STURM_ERR_ARGUMENT, "0 is infinite");
    FAILS(sturm_solve_f64(ctx, zero, 2, 0, 1, roots, NULL, &count), STURM_ERR_DOMAIN, "zero");
    FAILS(sturm_solve_f64(ctx, NULL, 0, 0, 1, NULL, NULL, &count), STURM_ERR_DOMAIN, "zero");
    FAILS(sturm_solve_f64(ctx, TOUCHING, 5, NAN, 1, roots, NULL, &count), STURM_ERR_ARGUMENT, "NaN");
    FAILS(sturm_solve_f64(ctx, TOUCHING, 5, 2, 1, roots, NULL, &count), STURM_ERR_ARGUMENT, "reversed");
    FAILS(sturm_solve_f64(ctx, NULL, 5, 0, 1, roots, NULL, &count), STURM_ERR_ARGUMENT, "coeffs is NULL");
    FAILS(sturm_solve_f64(ctx, TOUCHING, 5, 0, 1, NULL, NULL, &count), STURM_ERR_ARGUMENT, "roots is NULL");
    FAILS(sturm_solve_f64(ctx, TOUCHING, 5, 0, 1, roots, NULL, NULL), STURM_ERR_ARGUMENT, "count is NULL");
    FAILS(sturm_solve_f64(ctx, TOUCHING, SIZE_MAX, 0, 1, roots, NULL, &count), STURM_ERR_ARGUMENT, "length");
    FAILS(sturm_count_roots_f64(ctx, TOUCHING, 5, 0, 1, 8, &count), STURM_ERR_ARGUMENT, "unknown flag");
    FAILS(sturm_first_root_f64(ctx, TOUCHING, 5, 0, 1, STURM_WITH_MULTIPLICITY, roots, &multiplicity),
          STURM_ERR_ARGUMENT, "counts only");
    FAILS(sturm_first_root_f64(ctx, TOUCHING, 5, 0, 1, 0, roots, NULL), STURM_ERR_ARGUMENT, "multiplicity");
    sturm_ctx_cancel(ctx);
    FAILS(sturm_solve_f64(ctx, TOUCHING, 5, 0, 1, roots, NULL, &count), STURM_ERR_CANCELLED, "cancelled");
    sturm_ctx_reset(ctx);
    CHECK(roots[0] == 7 && multiplicity == 7 && count == 7);
}

enum { ROWS = 2501, LEN = 4 };
static double coeffs[ROWS][LEN];

typedef struct {
    double roots[ROWS][LEN - 1];
    uint32_t times[ROWS][LEN - 1];
    size_t counts[ROWS];
    sturm_status statuses[ROWS];
} results;

static results expected, found;

static void solve_rows_alone(void) {
    const double odd[][LEN] = {
        {1, NAN, 1, 1}, {0, 0, 0, 0}, {-6.25, 11.25, -6, 1}, {-2, 0, 1, 0}, {-3 * TINY, 0, 0, TINY}, {TINY, 1, 1, 1},
    };
    for (int row = 0; row < ROWS; row++) {
        for (int i = 0; i < LEN; i++) coeffs[row][i] = row < 6 ? odd[row][i] : sin(row * (i + 1.5));
        expected.statuses[row] = sturm_solve_f64(NULL, coeffs[row], LEN, -3, INFINITY, expected.roots[row],
                                                 expected.times[row], &expected.counts[row]);
    }
    CHECK(expected.statuses[0] == STURM_ERR_ARGUMENT && expected.statuses[1] == STURM_ERR_DOMAIN);
    CHECK(expected.counts[2] == 2 && expected.roots[5][0] == -TINY);
}

static void check_batch(sturm_ctx *ctx) {
    memset(&found, 0, sizeof found);
    OK(sturm_solve_batch_f64(ctx, *coeffs, LEN, ROWS, -3, INFINITY, *found.roots, *found.times, found.counts,
                             found.statuses));
    CHECK(memcmp(&found, &expected, sizeof found) == 0);
}

static void batch_errors(sturm_ctx *ctx) {
    double *roots = *found.roots;
    size_t *counts = found.counts;
    sturm_status *statuses = found.statuses;
    OK(sturm_solve_batch_f64(ctx, NULL, LEN, 0, 0, 1, NULL, NULL, NULL, NULL));
    OK(sturm_solve_batch_f64(ctx, NULL, 0, 3, 0, 1, NULL, NULL, counts, statuses));
    CHECK(statuses[2] == STURM_ERR_DOMAIN && counts[2] == 0);
    FAILS(sturm_solve_batch_f64(ctx, *coeffs, LEN, 2, 1, 0, roots, NULL, counts, statuses), STURM_ERR_ARGUMENT,
          "reversed");
    FAILS(sturm_solve_batch_f64(ctx, *coeffs, LEN, 2, 0, 1, roots, NULL, counts, NULL), STURM_ERR_ARGUMENT,
          "statuses is NULL");
    FAILS(sturm_solve_batch_f64(ctx, *coeffs, LEN, SIZE_MAX / 2, 0, 1, roots, NULL, counts, statuses),
          STURM_ERR_ARGUMENT, "rows");
}

/* In the mode that is in force, the answers are those of the default mode. */
static void check_mode(sturm_ctx *ctx) {
    check_batch(ctx);
    for (int row = 2; row < 40; row++) {
        double roots[LEN - 1] = {0};
        size_t count;
        OK(sturm_solve_f64(NULL, coeffs[row], LEN, -3, INFINITY, roots, NULL, &count));
        CHECK(count == expected.counts[row] && memcmp(roots, expected.roots[row], sizeof roots) == 0);
    }
    size_t count;
    FAILS(sturm_count_roots_f64(ctx, TOUCHING, 5, TINY, 0, 0, &count), STURM_ERR_ARGUMENT, "reversed");
}

static void modes(sturm_ctx *ctx) {
    const int roundings[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    for (int i = 0; i < 4; i++) {
        CHECK(fesetround(roundings[i]) == 0);
        check_mode(ctx);
        CHECK(fegetround() == roundings[i]);
    }
#ifdef __SSE2__
    const unsigned flush = 0x8040, upward = 0x4000, control = 0xffc0, host = _mm_getcsr();
    _mm_setcsr(host | flush | upward);
    /* Read back, since an emulator may drop some of the bits. */
    const unsigned set = _mm_getcsr();
    check_mode(ctx);
    CHECK((_mm_getcsr() & control) == (set & control));
    _mm_setcsr(host);
#endif
}

int main(void) {
    sturm_ctx *ctx = sturm_ctx_new();
    answers(ctx);
    errors(ctx);
    solve_rows_alone();
    check_batch(ctx);
    batch_errors(ctx);
    OK(sturm_ctx_set_threads(ctx, 2));
    modes(ctx);
    sturm_ctx_free(ctx);
    return 0;
}
