/* Reading and writing text and files, and the limits on them. */
#include "check.h"

static sturm_ctx *ctx;

static void polynomials(void) {
    const char *strings[] = {"-5", "-2/3", "0", "1e2"}, *bad[] = {"1", "1,5"}, *missing[] = {"1", NULL};
    sturm_poly *p, *untouched = NULL;
    char *text;

    OK(sturm_poly_parse(ctx, "t\xc2\xb3 = 2t + 5", &p));
    OK(sturm_poly_to_string(ctx, p, &text));
    CHECK(text_is(text, "x^3 - 2*x - 5"));
    OK(sturm_poly_to_string_in(ctx, p, "rate", &text));
    CHECK(text_is(text, "rate^3 - 2*rate - 5"));
    OK(sturm_poly_to_svg(ctx, p, NULL, NULL, 0, "a < b", &text));
    CHECK(strstr(text, "a &lt; b") && strstr(text, "2.09455"));
    sturm_string_free(text);
    FAILS(sturm_poly_to_string_in(ctx, p, "a+b", &text), STURM_ERR_ARGUMENT, "variable");
    sturm_poly_free(p);

    OK(sturm_poly_from_strings(ctx, strings, 4, &p));
    CHECK(poly_is(p, "100x^3 - 2x/3 - 5"));
    OK(sturm_poly_from_strings(ctx, NULL, 0, &p));
    CHECK(poly_is(p, "0"));
    OK(sturm_poly_parse_with(ctx, "[1, 0, -2]", STURM_PARSE_DESCENDING, &p));
    CHECK(poly_is(p, "x^2 - 2"));
    OK(sturm_poly_parse_with(ctx, "0.1 1", STURM_PARSE_ASCENDING | STURM_PARSE_AS_DOUBLES, &p));
    CHECK(poly_is(p, "x + 3602879701896397/2^55"));

    FAILS(sturm_poly_from_strings(ctx, bad, 2, &untouched), STURM_ERR_PARSE, "coefficient 1");
    FAILS(sturm_poly_from_strings(ctx, missing, 2, &untouched), STURM_ERR_ARGUMENT, "NULL");
    FAILS(sturm_poly_parse(ctx, "x^2 + y", &untouched), STURM_ERR_PARSE, "column 7");
    FAILS(sturm_poly_parse(ctx, "x\xff", &untouched), STURM_ERR_PARSE, "UTF-8");
    FAILS(sturm_poly_parse(ctx, "x/0", &untouched), STURM_ERR_DOMAIN, "zero");
    FAILS(sturm_poly_parse(ctx, NULL, &untouched), STURM_ERR_ARGUMENT, "NULL");
    FAILS(sturm_poly_parse_with(ctx, "1", 3, &untouched), STURM_ERR_ARGUMENT, "flags");
    FAILS(sturm_poly_parse_with(ctx, "1", 8, &untouched), STURM_ERR_ARGUMENT, "flags");
    CHECK(untouched == NULL);
}

static void numbers_and_intervals(void) {
    sturm_real *x, *lo, *hi;
    uint32_t flags;
    char *text;

    OK(sturm_real_parse(ctx, "1/2 + 1/3", &x));
    OK(sturm_real_to_string(ctx, x, &text));
    CHECK(text_is(text, "5/6"));
    sturm_real_free(x);
    OK(sturm_real_parse(ctx, "root(t^2 - 2, 2)", &x));
    OK(sturm_real_to_string(ctx, x, &text));
    CHECK(text_is(text, "root(x^2 - 2, 2)"));
    sturm_real_free(x);
    FAILS(sturm_real_parse(ctx, "root(x^2 - 2, 3)", &x), STURM_ERR_DOMAIN, "no root");

    OK(sturm_interval_parse(ctx, "(1/3, inf)", &lo, &hi, &flags));
    CHECK(real_is(lo, "1/3") && hi == NULL && flags == (STURM_OPEN_LO | STURM_OPEN_HI));
    OK(sturm_interval_parse_with(ctx, "[0.1, 1]", STURM_PARSE_AS_DOUBLES, &lo, &hi, &flags));
    CHECK(real_is(lo, "3602879701896397/2^55") && real_is(hi, "1") && flags == 0);
    FAILS(sturm_interval_parse_with(ctx, "[0, 1]", STURM_PARSE_ASCENDING, &lo, &hi, &flags), STURM_ERR_ARGUMENT, "order");
    OK(sturm_real_parse_with(ctx, "0.1", STURM_PARSE_AS_DOUBLES, &x));
    CHECK(real_is(x, "3602879701896397/2^55"));
    OK(sturm_interval_parse(ctx, "[0, 2.5)", &lo, &hi, &flags));
    CHECK(real_is(lo, "0") && real_is(hi, "5/2") && flags == STURM_OPEN_HI);
    FAILS(sturm_interval_parse(ctx, "[2, 1]", &lo, &hi, &flags), STURM_ERR_ARGUMENT, "reversed");
}

static void files(void) {
    const char csv[] = "name;x^2;x;1\r\nfirst;1;0;-2\r\nsecond;1;1,500;3\r\nthird;1;2;3;4\r\n", pol[] = "dri 0 1 -2 1";
    sturm_document *document;
    sturm_poly *p;
    size_t line;
    uint32_t flags;
    char *text;

    OK(sturm_document_read(ctx, csv, strlen(csv), STURM_PARSE_DESCENDING, &document));
    CHECK(sturm_document_len(document) == 3);
    OK(sturm_document_get(ctx, document, 0, &p));
    CHECK(poly_is(p, "x^2 - 2"));
    OK(sturm_document_text(ctx, document, 0, &text, &flags));
    CHECK(text_is(text, "      1;0;-2") && flags == STURM_PARSE_DESCENDING);
    FAILS(sturm_document_text(ctx, document, 2, &text, &flags), STURM_ERR_PARSE, "the row has 5 cells");
    OK(sturm_document_label(ctx, document, 1, &text));
    CHECK(text_is(text, "second"));
    OK(sturm_document_notes(ctx, document, &text));
    CHECK(text_is(text, "line 1 is taken for a heading"));
    OK(sturm_document_line(ctx, document, 1, &line));
    CHECK(line == 3);
    FAILS(sturm_document_get(ctx, document, 1, &p), STURM_ERR_PARSE, "column 11: a comma");
    FAILS(sturm_document_get(ctx, document, 3, &p), STURM_ERR_ARGUMENT, "out of range");
    sturm_document_free(document);
    OK(sturm_document_read(ctx, pol, strlen(pol), STURM_PARSE_DESCENDING | STURM_PARSE_AS_DOUBLES, &document));
    OK(sturm_document_text(ctx, document, 0, &text, &flags));
    OK(sturm_poly_parse_with(ctx, text, flags, &p));
    CHECK(poly_is(p, "x - 2") && flags == STURM_PARSE_AS_DOUBLES);
    sturm_string_free(text);
    sturm_document_free(document);
    FAILS(sturm_document_read(ctx, NULL, 0, 0, &document), STURM_ERR_PARSE, "empty");
}

static void limits(void) {
    sturm_poly *p;

    OK(sturm_ctx_set_degree_limit(ctx, 10));
    OK(sturm_ctx_set_coefficient_limit(ctx, 64));
    OK(sturm_ctx_set_nesting_limit(ctx, 2));
    FAILS(sturm_poly_parse(ctx, "x^11", &p), STURM_ERR_LIMIT, "degree limit of 10");
    FAILS(sturm_poly_parse(ctx, "x - 2^65", &p), STURM_ERR_LIMIT, "size limit of 64");
    FAILS(sturm_poly_parse(ctx, "(((x)))", &p), STURM_ERR_LIMIT, "nesting limit of 2");
    OK(sturm_poly_parse(ctx, "((x^10)) - 2^60", &p));
    sturm_poly_free(p);
    OK(sturm_ctx_set_degree_limit(ctx, 0));
    OK(sturm_ctx_set_coefficient_limit(ctx, 0));
    OK(sturm_ctx_set_nesting_limit(ctx, 0));
    OK(sturm_poly_parse(ctx, "(((x^11))) - 2^65", &p));
    sturm_poly_free(p);
}

static void cancel(void *data, double fraction) {
    CHECK(fraction == -1 || (fraction >= 0 && fraction <= 1));
    sturm_ctx_cancel(data);
}

static void progress(void) {
    sturm_poly *p;

    OK(sturm_ctx_set_progress(ctx, cancel, ctx));
    FAILS(sturm_poly_parse(ctx, "x - 3^160000000", &p), STURM_ERR_CANCELLED, "cancelled");
    OK(sturm_ctx_set_progress(ctx, NULL, NULL));
}

static void quotients(void) {
    const char *quotient = "(x^2 - 1)/(x - 1)";
    sturm_real *one = real("1"), *three = real("3"), *x;
    sturm_roots *roots;
    sturm_pieces *set;
    sturm_poly *p;

    OK(sturm_expression_isolate_roots(ctx, quotient, 0, NULL, NULL, 0, STURM_METHOD_AUTO, &roots));
    OK(sturm_roots_get(ctx, roots, 0, &x));
    CHECK(sturm_roots_len(roots) == 1 && real_is(x, "-1"));
    sturm_roots_free(roots);
    OK(sturm_expression_solve(ctx, quotient, 0, STURM_RELATION_GT, &set));
    CHECK(sturm_pieces_len(set) == 2);
    sturm_pieces_free(set);
    OK(sturm_solve_condition(ctx, "|1/x| > 0,5", STURM_PARSE_DECIMAL_COMMA, &set));
    CHECK(sturm_pieces_len(set) == 2);
    sturm_pieces_free(set);
    OK(sturm_expression_eval(ctx, quotient, 0, three, &x));
    CHECK(real_is(x, "4"));
    FAILS(sturm_expression_eval(ctx, quotient, 0, one, &x), STURM_ERR_DOMAIN, "zero");
    FAILS(sturm_poly_parse(ctx, quotient, &p), STURM_ERR_PARSE, "denominator, x - 1");
    sturm_real_free(one);
    sturm_real_free(three);
}

int main(void) {
    ctx = sturm_ctx_new();
    polynomials();
    numbers_and_intervals();
    quotients();
    files();
    limits();
    progress();
    sturm_ctx_free(ctx);
    return 0;
}
