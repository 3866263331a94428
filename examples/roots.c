/* Prints the real roots of x^3 - 7x + 7, each to 30 digits. */
#include <stdio.h>

#include "sturm.h"

int main(void) {
    const int64_t coeffs[] = {7, -7, 0, 1}; /* coeffs[i] belongs to x^i */
    sturm_ctx *ctx = sturm_ctx_new();
    sturm_poly *poly = NULL;
    sturm_roots *roots = NULL;

    sturm_status status = sturm_poly_from_i64(ctx, coeffs, 4, &poly);
    if (!status) status = sturm_isolate_roots(ctx, poly, NULL, NULL, 0, &roots);
    for (size_t i = 0; !status && i < sturm_roots_len(roots); i++) {
        sturm_real *root = NULL;
        char *digits = NULL;
        status = sturm_roots_get(ctx, roots, i, &root);
        if (!status) status = sturm_real_to_decimal(ctx, root, 30, &digits);
        if (!status) puts(digits);
        sturm_string_free(digits);
        sturm_real_free(root);
    }
    if (status) fprintf(stderr, "%s\n", sturm_ctx_message(ctx));

    sturm_roots_free(roots);
    sturm_poly_free(poly);
    sturm_ctx_free(ctx);
    return status;
}
