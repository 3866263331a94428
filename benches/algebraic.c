/* libsturm's algebraic numbers against z3's. Run it through algebraic.py.
 *
 * Both libraries cache refinement, so every round starts from newly isolated roots. Times are CPU times. */
#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <z3.h>

#include "sturm.h"

enum { MOST = 1000, MOST_DEGREE = 32 };

#define REQUIRE(condition) \
    do { \
        if (!(condition)) { \
            fprintf(stderr, "line %d: failed: %s\n", __LINE__, #condition); \
            exit(1); \
        } \
    } while (0)
#define OK(call) REQUIRE((call) == STURM_OK)

/* One polynomial and one number, in each library's form. */
typedef struct { sturm_poly *ours; Z3_ast theirs; } Poly;
typedef struct { sturm_real *ours; Z3_ast theirs; } Number;
typedef struct { double ours, theirs; } Times;

typedef struct Row {
    const char *name;
    Times (*run)(const struct Row *);
    size_t count, degree;
    int variant;
} Row;

static Z3_context z3;
static uint64_t seed;
static Poly polys[MOST];
static Number numbers[MOST];

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

#define TIME(seconds, ...) \
    do { \
        double start = now(); \
        __VA_ARGS__; \
        (seconds) += now() - start; \
    } while (0)

static int64_t random_up_to(int64_t most) {
    seed = seed * 6364136223846793005u + 1442695040888963407u;
    return 1 + (int64_t)(seed >> 33) % most;
}

/* The constant and the lead have opposite signs, so there is a real root. */
static void random_coeffs(int64_t *coeffs, size_t degree) {
    for (size_t i = 1; i < degree; i++) coeffs[i] = random_up_to(201) - 101;
    coeffs[0] = -random_up_to(100);
    coeffs[degree] = random_up_to(100);
}

static Poly make_poly(const int64_t *coeffs, size_t degree) {
    Z3_sort real = Z3_mk_real_sort(z3);
    Z3_ast factors[MOST_DEGREE + 1], terms[MOST_DEGREE + 1];
    Poly poly;
    for (size_t i = 0; i <= degree; i++) {
        factors[i] = Z3_mk_bound(z3, 0, real);
        factors[0] = Z3_mk_int64(z3, coeffs[i], real);
        terms[i] = i == 0 ? factors[0] : Z3_mk_mul(z3, (unsigned)i + 1, factors);
    }
    poly.theirs = Z3_mk_add(z3, (unsigned)degree + 1, terms);
    OK(sturm_poly_from_i64(NULL, coeffs, degree + 1, &poly.ours));
    return poly;
}

/* numbers[i] becomes the largest root of polys[i]. */
static Times isolate(size_t count) {
    Times times = {0, 0};
    TIME(times.ours, for (size_t i = 0; i < count; i++) {
        sturm_roots *roots;
        OK(sturm_isolate_roots(NULL, polys[i].ours, NULL, NULL, 0, &roots));
        OK(sturm_roots_get(NULL, roots, sturm_roots_len(roots) - 1, &numbers[i].ours));
        sturm_roots_free(roots);
    });
    TIME(times.theirs, for (size_t i = 0; i < count; i++) {
        Z3_ast_vector roots = Z3_algebraic_roots(z3, polys[i].theirs, 0, NULL);
        Z3_ast_vector_inc_ref(z3, roots);
        numbers[i].theirs = Z3_ast_vector_get(z3, roots, Z3_ast_vector_size(z3, roots) - 1);
        Z3_inc_ref(z3, numbers[i].theirs);
        Z3_ast_vector_dec_ref(z3, roots);
    });
    return times;
}

static int our_order(const void *a, const void *b) {
    int32_t order;
    OK(sturm_real_cmp(NULL, numbers[*(const size_t *)a].ours, numbers[*(const size_t *)b].ours, &order));
    return order;
}

static int their_less(const void *a, const void *b) {
    return Z3_algebraic_lt(z3, numbers[*(const size_t *)a].theirs, numbers[*(const size_t *)b].theirs);
}

static int our_less(const void *a, const void *b) { return our_order(a, b) < 0; }

/* A stable merge sort, so that both libraries are asked the same questions. */
static void sort(size_t *items, size_t count, int (*less)(const void *, const void *)) {
    static size_t merged[MOST];
    size_t half = count / 2, left = 0, right = half;
    if (half == 0) return;
    sort(items, half, less);
    sort(items + half, count - half, less);
    for (size_t i = 0; i < count; i++) {
        int from_right = left == half || (right < count && less(&items[right], &items[left]));
        merged[i] = items[from_right ? right++ : left++];
    }
    for (size_t i = 0; i < count; i++) items[i] = merged[i];
}

enum { SORT_ONLY, ISOLATE_TOO, CLUSTERED };

static Times sorting(const Row *row) {
    size_t ours[MOST], theirs[MOST];
    int64_t centre[MOST_DEGREE + 1], coeffs[MOST_DEGREE + 1];
    random_coeffs(centre, row->degree);
    for (size_t i = 0; i < row->count; i++) {
        random_coeffs(coeffs, row->degree);
        /* Perturbations of one polynomial have roots that agree to about 50 bits. */
        for (size_t j = 0; row->variant == CLUSTERED && j <= row->degree; j++) coeffs[j] += centre[j] * (1LL << 50);
        polys[i] = make_poly(coeffs, row->degree);
        ours[i] = theirs[i] = i;
    }
    Times times = isolate(row->count);
    if (row->variant != ISOLATE_TOO) times = (Times){0, 0};
    TIME(times.ours, sort(ours, row->count, our_less));
    TIME(times.theirs, sort(theirs, row->count, their_less));
    for (size_t i = 0; i < row->count; i++) REQUIRE(ours[i] == theirs[i]);
    return times;
}

enum { UNRELATED, MULTIPLE };

static Times signs(const Row *row) {
    static Poly asked[MOST];
    int32_t ours[MOST], theirs[MOST];
    for (size_t i = 0; i < row->count; i++) {
        int64_t coeffs[MOST_DEGREE + 1], other[MOST_DEGREE + 1], product[MOST_DEGREE + 1] = {0};
        random_coeffs(coeffs, row->degree);
        random_coeffs(other, row->degree - 1);
        polys[i] = make_poly(coeffs, row->degree);
        if (row->variant == MULTIPLE) {
            for (size_t j = 0; j <= row->degree; j++)
                for (size_t k = 0; k < row->degree; k++) product[j + k] += coeffs[j] * other[k];
            asked[i] = make_poly(product, 2 * row->degree - 1);
        } else {
            asked[i] = make_poly(other, row->degree - 1);
        }
    }
    isolate(row->count);
    Times times = {0, 0};
    TIME(times.ours, for (size_t i = 0; i < row->count; i++)
        OK(sturm_poly_sign_at(NULL, asked[i].ours, numbers[i].ours, &ours[i])));
    TIME(times.theirs, for (size_t i = 0; i < row->count; i++)
        theirs[i] = Z3_algebraic_eval(z3, asked[i].theirs, 1, &numbers[i].theirs));
    for (size_t i = 0; i < row->count; i++) {
        REQUIRE(ours[i] == theirs[i] && (row->variant == UNRELATED || ours[i] == 0));
        sturm_poly_free(asked[i].ours);
    }
    return times;
}

/* z3's number as one of ours, from its polynomial and its place among the roots. */
static sturm_real *imported(Z3_ast number) {
    sturm_real *result;
    if (Z3_is_numeral_ast(z3, number)) {
        OK(sturm_real_parse(NULL, Z3_get_numeral_string(z3, number), &result));
        return result;
    }
    Z3_ast_vector coeffs = Z3_algebraic_get_poly(z3, number);
    Z3_ast_vector_inc_ref(z3, coeffs);
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    fputs("root(0", stream);
    for (unsigned i = 0; i < Z3_ast_vector_size(z3, coeffs); i++)
        fprintf(stream, " + (%s)*x^%u", Z3_get_numeral_string(z3, Z3_ast_vector_get(z3, coeffs, i)), i);
    fprintf(stream, ", %u)", Z3_algebraic_get_i(z3, number));
    fclose(stream);
    Z3_ast_vector_dec_ref(z3, coeffs);
    OK(sturm_real_parse(NULL, text, &result));
    free(text);
    return result;
}

enum { SUM, PRODUCT };

/* z3 factors every result, so ours are reduced to their minimal polynomials too. */
static Times arithmetic(const Row *row) {
    Times times = {0, 0};
    for (size_t i = 0; i < row->count; i++) {
        int64_t coeffs[MOST_DEGREE + 1];
        random_coeffs(coeffs, row->degree);
        polys[i] = make_poly(coeffs, row->degree);
    }
    isolate(row->count);
    for (const Number *pair = numbers; pair < numbers + row->count; pair += 2) {
        sturm_real *lazy, *ours, *expected;
        Z3_ast theirs;
        int32_t order;
        TIME(times.ours,
             OK((row->variant == SUM ? sturm_real_add : sturm_real_mul)(NULL, pair[0].ours, pair[1].ours, &lazy));
             OK(sturm_real_reduced(NULL, lazy, &ours)));
        TIME(times.theirs,
             theirs = (row->variant == SUM ? Z3_algebraic_add : Z3_algebraic_mul)(z3, pair[0].theirs, pair[1].theirs));
        expected = imported(theirs);
        OK(sturm_real_cmp(NULL, ours, expected, &order));
        REQUIRE(order == 0);
        sturm_real_free(lazy);
        sturm_real_free(ours);
        sturm_real_free(expected);
    }
    return times;
}

#include "lifting.h"

static const Row ROWS[] = {
    {"sort 1,000 roots", sorting, 1000, 3, SORT_ONLY},
    {"sort 1,000 roots", sorting, 1000, 10, SORT_ONLY},
    {"sort 1,000 roots that agree to 50 bits", sorting, 1000, 10, CLUSTERED},
    {"isolate and sort 1,000 roots", sorting, 1000, 10, ISOLATE_TOO},
    {"1,000 signs at a root", signs, 1000, 3, UNRELATED},
    {"1,000 signs at a root", signs, 1000, 10, UNRELATED},
    {"100 signs at a root that are 0", signs, 100, 10, MULTIPLE},
    {"100 sums", arithmetic, 200, 2, SUM},
    {"100 sums", arithmetic, 200, 5, SUM},
    {"10 sums", arithmetic, 20, 7, SUM},
    {"100 products", arithmetic, 200, 2, PRODUCT},
    {"100 products", arithmetic, 200, 5, PRODUCT},
    {"10 products", arithmetic, 20, 7, PRODUCT},
    {"a sign at 2 roots", sign_at_point, 2, 3, NONZERO},
    {"a sign at 3 roots", sign_at_point, 3, 3, NONZERO},
    {"a sign at 4 roots", sign_at_point, 4, 3, NONZERO},
    {"a sign at 2 roots that is 0", sign_at_point, 2, 3, ZERO},
    {"a sign at 3 roots that is 0", sign_at_point, 3, 3, ZERO},
    {"a sign at 4 roots that is 0", sign_at_point, 4, 3, ZERO},
    {"a simple root over 2 roots", roots_over_point, 2, 3, SIMPLE},
    {"a simple root over 3 roots", roots_over_point, 3, 3, SIMPLE},
    {"a simple root over 4 roots", roots_over_point, 4, 3, SIMPLE},
    {"a double root over 2 roots", roots_over_point, 2, 3, DOUBLE},
    {"a double root over 3 roots", roots_over_point, 3, 3, DOUBLE},
    {"a double root over 4 roots", roots_over_point, 4, 3, DOUBLE},
};

static Times best_of(const Row *row, int rounds) {
    Times best = {DBL_MAX, DBL_MAX};
    for (int round = 0; round < rounds; round++) {
        Z3_config config = Z3_mk_config();
        z3 = Z3_mk_context(config);
        seed = 1;
        Times times = row->run(row);
        if (times.ours < best.ours) best.ours = times.ours;
        if (times.theirs < best.theirs) best.theirs = times.theirs;
        for (size_t i = 0; i < row->count; i++) {
            sturm_poly_free(polys[i].ours);
            sturm_real_free(numbers[i].ours);
            Z3_dec_ref(z3, numbers[i].theirs);
        }
        Z3_del_context(z3);
        Z3_del_config(config);
    }
    return best;
}

int main(int argc, char **argv) {
    int behind = 0;
    REQUIRE(argc == 2 && atoi(argv[1]) > 0);
    printf("| task | degree | libsturm, ms | z3 %s, ms | lead |\n|---|--:|--:|--:|--:|\n", Z3_get_full_version());
    for (const Row *row = ROWS; row < ROWS + sizeof ROWS / sizeof *ROWS; row++) {
        Times best = best_of(row, atoi(argv[1]));
        printf("| %s | %zu | %.3f | %.3f | %.1f |\n", row->name, row->degree, 1e3 * best.ours, 1e3 * best.theirs,
               best.theirs / best.ours);
        fflush(stdout);
        behind |= best.theirs <= best.ours;
    }
    return behind ? 3 : 0;
}
