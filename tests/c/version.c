/* The header's version and the library's agree. */
#include "check.h"

#if STURM_VERSION_NUMBER < 1000
#error "the version must be usable by the preprocessor"
#endif

int main(void) {
    char expected[40];
    int len = sprintf(expected, "%d.%d.%d", STURM_VERSION_MAJOR, STURM_VERSION_MINOR, STURM_VERSION_PATCH);
    CHECK(strncmp(sturm_version(), expected, (size_t)len) == 0);
    CHECK(sturm_version_number() == STURM_VERSION_NUMBER);
    return 0;
}
