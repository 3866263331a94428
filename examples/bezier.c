/* Intersects two cubic Bezier curves exactly, and gives both parameters of each crossing.
 *
 * P(s) = Q(t) is two equations in s and t. The control points are doubles, and the answer is exact for them: no
 * crossing is missed or found twice, and curves that only touch meet once. Pieces of one curve that overlap give
 * STURM_ERR_DOMAIN. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "sturm.h"

typedef struct {
    double control[4][2];
} bezier;

static sturm_ctx *ctx;

static void check(sturm_status status) {
    if (status != STURM_OK) {
        fprintf(stderr, "%s\n", sturm_ctx_message(ctx));
        exit(1);
    }
}

/* One coordinate of P(s) - Q(t). Terms may repeat, and the library adds them without rounding. */
static sturm_mpoly *difference(const bezier *p, const bezier *q, int axis) {
    /* Row i has the coefficients of the i-th Bernstein polynomial. */
    static const int BASIS[4][4] = {{1, -3, 3, -1}, {0, 3, -6, 3}, {0, 0, 3, -3}, {0, 0, 0, 1}};
    static const char *const NAMES[] = {"s", "t"};
    double coeffs[64];
    uint32_t exponents[64][2] = {{0}};
    size_t len = 0;
    sturm_mpoly *numbered, *named;
    for (int curve = 0; curve < 2; curve++) {
        for (int i = 0; i < 4; i++) {
            double c = curve == 0 ? p->control[i][axis] : -q->control[i][axis];
            for (int power = i; power < 4; power++) {
                /* Three times a double may round, so it goes in as once and twice. */
                int weight = BASIS[i][power], parts = weight % 3 == 0 ? 2 : 1;
                for (int part = 1; part <= parts; part++) {
                    coeffs[len] = c * (parts == 2 ? weight / 3 * part : weight);
                    exponents[len++][curve] = (uint32_t)power;
                }
            }
        }
    }
    check(sturm_mpoly_from_f64(ctx, coeffs, &exponents[0][0], len, 2, &numbered));
    check(sturm_mpoly_with_variables(ctx, numbered, NAMES, 2, &named));
    sturm_mpoly_free(numbered);
    return named;
}

/* Writes the nearest doubles to s and t for each crossing, by ascending s. Returns their number. */
static size_t intersect(const bezier *p, const bezier *q, double crossings[9][2]) {
    sturm_mpoly *x = difference(p, q, 0), *y = difference(p, q, 1);
    const sturm_mpoly *equations[2] = {x, y};
    sturm_points *all, *inside;
    check(sturm_solve_system(ctx, equations, 2, &all));
    check(sturm_points_satisfying(ctx, all, "0 <= s <= 1 and 0 <= t <= 1", 0, &inside));
    size_t count = sturm_points_len(inside);
    for (size_t i = 0; i < count; i++) {
        for (size_t variable = 0; variable < 2; variable++) {
            sturm_real *parameter;
            check(sturm_points_get(ctx, inside, i, variable, &parameter));
            check(sturm_real_to_f64(ctx, parameter, &crossings[i][variable]));
            sturm_real_free(parameter);
        }
    }
    sturm_points_free(inside);
    sturm_points_free(all);
    sturm_mpoly_free(x);
    sturm_mpoly_free(y);
    return count;
}

static size_t show(const char *name, const bezier *p, const bezier *q) {
    enum { ROUNDS = 20 };
    double crossings[9][2];
    size_t count = 0;
    clock_t start = clock();
    for (int round = 0; round < ROUNDS; round++) count = intersect(p, q, crossings);
    printf("%s: %zu, in %.0f microseconds\n", name, count, 1e6 * (double)(clock() - start) / CLOCKS_PER_SEC / ROUNDS);
    for (size_t i = 0; i < count; i++) printf("  s = %-20.17g t = %.17g\n", crossings[i][0], crossings[i][1]);
    return count;
}

int main(void) {
    const bezier across = {{{0.1, 0.02}, {0.3, 3.1}, {0.7, -2.1}, {0.9, 0.97}}};
    const bezier upward = {{{0.03, 0.1}, {3.2, 0.4}, {-2.2, 0.6}, {0.98, 0.9}}};
    /* The top of the arch is the bottom of the bowl. */
    const bezier arch = {{{0, 0}, {0, 4}, {4, 4}, {4, 0}}}, bowl = {{{-1, 6}, {1, 2}, {3, 2}, {5, 6}}};
    ctx = sturm_ctx_new();
    size_t crossing = show("crossings", &across, &upward), touching = show("points of contact", &arch, &bowl);
    sturm_ctx_free(ctx);
    return crossing == 9 && touching == 1 ? 0 : 1;
}
