/* The rows of algebraic.c with several coordinates: signs at, and roots over, `count` irrationals of one degree. */
#include <string.h>

enum { MOST_VARIABLES = 5, LONGEST_TEXT = 4000 };
enum { NONZERO, ZERO, SIMPLE, DOUBLE };

static const char CAP_MILLISECONDS[] = "2000";
static const char *const VARIABLES[MOST_VARIABLES] = {"a", "b", "c", "d", "e"};

/* Appends a polynomial in brackets, with every term up to a total degree in the first `count` variables. */
static void append_dense(char *text, size_t count, unsigned degree) {
    unsigned cells = 1;
    for (size_t k = 0; k < count; k++) cells *= degree + 1;
    strcat(text, "(0");
    for (unsigned cell = 0; cell < cells; cell++) {
        char term[100];
        unsigned total = 0, rest = cell;
        int len = sprintf(term, " %c %d", random_up_to(2) == 1 ? '+' : '-', (int)random_up_to(20));
        for (size_t k = 0; k < count; k++, rest /= degree + 1) {
            total += rest % (degree + 1);
            if (rest % (degree + 1) > 0) len += sprintf(term + len, "*%s^%u", VARIABLES[k], rest % (degree + 1));
        }
        if (total <= degree) strcat(text, term);
    }
    strcat(text, ")");
}

static Z3_ast exported(const sturm_mpoly *poly) {
    static uint32_t exponents[MOST * MOST_VARIABLES];
    static Z3_ast terms[MOST];
    size_t len = sturm_mpoly_len(poly), count = sturm_mpoly_variable_count(poly);
    Z3_sort real = Z3_mk_real_sort(z3);
    OK(sturm_mpoly_exponents(NULL, poly, exponents, MOST * MOST_VARIABLES));
    for (size_t i = 0; i < len; i++) {
        sturm_real *c;
        char *text;
        Z3_ast factors[MOST_DEGREE + 1];
        unsigned n = 1;
        OK(sturm_mpoly_term(NULL, poly, exponents + i * count, count, &c));
        OK(sturm_real_to_string(NULL, c, &text));
        factors[0] = Z3_mk_numeral(z3, text, real);
        for (size_t k = 0; k < count; k++)
            for (uint32_t power = 0; power < exponents[i * count + k]; power++) factors[n++] = Z3_mk_bound(z3, (unsigned)k, real);
        terms[i] = n == 1 ? factors[0] : Z3_mk_mul(z3, n, factors);
        sturm_string_free(text);
        sturm_real_free(c);
    }
    return Z3_mk_add(z3, (unsigned)len, terms);
}

/* Isolates the coordinates. For a zero value the second is twice the first. */
static void make_point(const Row *row, const sturm_real **ours, Z3_ast *theirs) {
    int64_t first[MOST_DEGREE + 1], coeffs[MOST_DEGREE + 1];
    for (size_t i = 0; i < row->count; i++) {
        random_coeffs(i == 0 ? first : coeffs, row->degree);
        for (size_t k = 0; i == 1 && row->variant == ZERO && k <= row->degree; k++) coeffs[k] = first[k] * (1 << (row->degree - k));
        polys[i] = make_poly(i == 0 ? first : coeffs, row->degree);
    }
    isolate(row->count);
    for (size_t i = 0; i < row->count; i++) {
        ours[i] = numbers[i].ours;
        theirs[i] = numbers[i].theirs;
        REQUIRE(!Z3_is_numeral_ast(z3, theirs[i]));
    }
}

static Times sign_at_point(const Row *row) {
    const sturm_real *ours[MOST_VARIABLES];
    Z3_ast theirs[MOST_VARIABLES];
    char text[LONGEST_TEXT] = "";
    sturm_mpoly *poly;
    int32_t our_sign, their_sign;
    Times times = {0, 0};
    make_point(row, ours, theirs);
    if (row->variant == ZERO) strcat(text, "(b - 2a)*");
    append_dense(text, row->count, row->variant == ZERO ? 2 : 3);
    OK(sturm_mpoly_parse(NULL, text, VARIABLES, row->count, &poly));
    Z3_ast asked = exported(poly);
    TIME(times.ours, OK(sturm_mpoly_sign_at(NULL, poly, ours, row->count, &our_sign)));
    TIME(times.theirs, their_sign = Z3_algebraic_eval(z3, asked, (unsigned)row->count, theirs));
    REQUIRE(our_sign == their_sign && (our_sign == 0) == (row->variant == ZERO));
    sturm_mpoly_free(poly);
    return times;
}

/* The root is planted. z3 may reach its cap on time, and then counts at the cap. */
static Times roots_over_point(const Row *row) {
    const sturm_real *ours[MOST_VARIABLES];
    Z3_ast theirs[MOST_VARIABLES];
    char planted[LONGEST_TEXT] = "", text[2 * LONGEST_TEXT];
    sturm_mpoly *poly, *linear;
    sturm_roots *our_roots;
    sturm_real *root, *expected;
    Z3_ast_vector their_roots;
    size_t multiplicity, times_planted = row->variant == DOUBLE ? 2 : 1;
    int32_t order;
    Times times = {0, 0};
    make_point(row, ours, theirs);
    append_dense(planted, row->count, 1);
    sprintf(text, "(%s - %s)^%zu", VARIABLES[row->count], planted, times_planted);
    OK(sturm_mpoly_parse(NULL, text, VARIABLES, row->count + 1, &poly));
    OK(sturm_mpoly_parse(NULL, planted, VARIABLES, row->count, &linear));
    Z3_ast asked = exported(poly);
    TIME(times.ours, OK(sturm_mpoly_roots_at(NULL, poly, row->count, ours, row->count, &our_roots)));
    Z3_set_error_handler(z3, NULL);
    Z3_update_param_value(z3, "timeout", CAP_MILLISECONDS);
    TIME(times.theirs, their_roots = Z3_algebraic_roots(z3, asked, (unsigned)row->count, theirs));
    if (Z3_get_error_code(z3) == Z3_OK) {
        Z3_ast_vector_inc_ref(z3, their_roots);
        REQUIRE(Z3_ast_vector_size(z3, their_roots) == 1);
        expected = imported(Z3_ast_vector_get(z3, their_roots, 0));
        Z3_ast_vector_dec_ref(z3, their_roots);
    } else {
        OK(sturm_mpoly_eval(NULL, linear, ours, row->count, &expected));
    }
    OK(sturm_roots_get(NULL, our_roots, 0, &root));
    OK(sturm_roots_multiplicity(NULL, our_roots, 0, &multiplicity));
    OK(sturm_real_cmp(NULL, root, expected, &order));
    REQUIRE(sturm_roots_len(our_roots) == 1 && multiplicity == times_planted && order == 0);
    sturm_real_free(root);
    sturm_real_free(expected);
    sturm_roots_free(our_roots);
    sturm_mpoly_free(poly);
    sturm_mpoly_free(linear);
    return times;
}
