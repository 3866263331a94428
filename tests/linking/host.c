/* A host with arithmetic of its own, in functions of which Cargo's archive has copies.
 *
 * It prints the same when it is linked with libsturm as when it is built with -DALONE. */
#include <complex.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>

#ifndef ALONE
#include <sturm.h>

static int sturm_works(void) {
    sturm_poly *poly = NULL;
    size_t count = 0;
    if (sturm_poly_parse(NULL, "x^5 - 3x + 1", &poly) == STURM_OK) sturm_count_roots(NULL, poly, NULL, NULL, 0, &count);
    sturm_poly_free(poly);
    return count == 3;
}
#endif

int other_catches_its_panic(void);

int main(void) {
    volatile double minus_one = -1, zero = 0, tiny = 0x1p-1074;
    int failures = 0;

    errno = 0;
    failures += !isnan(sqrt(minus_one)) || errno != EDOM;
    errno = 0;
    failures += !isnan(fmod(minus_one, zero)) || errno != EDOM;
    for (int i = 2; i < 40; i++) {
        /* Complex division is in the compiler's runtime. */
        double complex quotient = (i + 3 * I) / (0.7 * minus_one + i * I), small = i * tiny / (tiny + tiny * I);
        printf("%a %a %a %a\n", cbrt(i), creal(quotient), cimag(quotient), creal(small));
    }
#ifndef ALONE
    failures += !sturm_works();
#endif
#ifdef WITH_OTHER
    failures += !other_catches_its_panic();
#endif
    return failures;
}
