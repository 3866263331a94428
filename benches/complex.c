/* sturm_solve_complex_f64 beside GSL's uncertified gsl_poly_complex_solve, and then at degrees past GSL's reach.
 *
 *     cc -O2 -Iinclude benches/complex.c target/release/libsturm.a -lgsl -lgslcblas -lm -o complex && ./complex
 *
 * It prints a Markdown table. An argument is the highest degree to run. The coefficients are uniform in (-1, 1). */
#define _POSIX_C_SOURCE 200809L
#include <complex.h>
#include <gsl/gsl_poly.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

#include "sturm.h"

enum { ROUNDS = 5, GSL_DEGREE = 100 };

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t);
    return t.tv_sec + t.tv_nsec * 1e-9;
}

static double uniform(void) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (double)(state >> 11) * 0x1p-52 - 1;
}

static void require(int condition, const char *fault, size_t degree) {
    if (!condition) {
        fprintf(stderr, "degree %zu: %s\n", degree, fault);
        exit(1);
    }
}

/* The roots have Vieta's sum, and each of the peer's is near one of them. */
static void check(const double *p, size_t n, const double complex *ours, const double complex *theirs) {
    long double complex sum = p[n - 1] / (long double)p[n];
    double size = 0;
    for (size_t i = 0; i < n; i++) sum += ours[i], size += cabs(ours[i]);
    require(cabsl(sum) <= 0x1p-52 * size, "the roots have the wrong sum", n);
    for (size_t i = 0; theirs && i < n; i++) {
        double nearest = INFINITY;
        for (size_t j = 0; j < n; j++) nearest = fmin(nearest, cabs(theirs[i] - ours[j]));
        require(nearest <= 1e-7 * (1 + cabs(theirs[i])), "GSL has another root", n);
    }
}

static void measure(size_t n) {
    size_t len = n + 1, rows = 1 + 200000 / (len * len), count;
    double *coeffs = malloc(rows * len * sizeof *coeffs), best[2] = {INFINITY, INFINITY};
    double complex *ours = malloc(2 * rows * n * sizeof *ours), *theirs = ours + rows * n;
    gsl_poly_complex_workspace *space = n <= GSL_DEGREE ? gsl_poly_complex_workspace_alloc(len) : NULL;
    for (size_t i = 0; i < rows * len; i++) coeffs[i] = uniform();
    for (int round = 0; round < ROUNDS; round++) {
        double start = now();
        for (size_t r = 0; r < rows; r++) {
            sturm_status status = sturm_solve_complex_f64(NULL, coeffs + r * len, NULL, len, (double *)(ours + r * n), NULL, &count);
            require(status == STURM_OK && count == n, "a root is missing", n);
        }
        double middle = now();
        for (size_t r = 0; space && r < rows; r++) gsl_poly_complex_solve(coeffs + r * len, len, space, (double *)(theirs + r * n));
        best[0] = fmin(best[0], middle - start);
        best[1] = fmin(best[1], now() - middle);
    }
    for (size_t r = 0; r < rows; r++) check(coeffs + r * len, n, ours + r * n, space ? theirs + r * n : NULL);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("| %zu | %.2f |", n, 1e6 * best[0] / rows);
    if (space) printf(" %.2f | %.2f | |\n", 1e6 * best[1] / rows, best[0] / best[1]);
    else printf(" | | %ld |\n", usage.ru_maxrss / 1024);
    if (space) gsl_poly_complex_workspace_free(space);
    free(coeffs);
    free(ours);
}

int main(int argc, char **argv) {
    static const size_t DEGREES[] = {2, 3, 4, 6, 10, 20, 100, 1000, 10000, 100000};
    size_t most = argc > 1 ? strtoul(argv[1], NULL, 10) : SIZE_MAX;
    puts("| degree | libsturm, µs | GSL, µs | libsturm / GSL | peak memory, MB |\n|--:|--:|--:|--:|--:|");
    for (size_t i = 0; i < sizeof DEGREES / sizeof *DEGREES && DEGREES[i] <= most; i++) measure(DEGREES[i]);
    return 0;
}
