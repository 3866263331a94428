/* Linked into the GP plugin by the tests, to press Ctrl-C in a chosen call and to weigh the heap. */
#include <malloc.h>
#include <signal.h>

#include <sturm.h>

static long calls_left;

/* The signal comes in the n-th enclosure from now. */
void interrupt_at(long n) { calls_left = n; }

long heap_bytes(void) {
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

__typeof__(sturm_real_enclosure) __real_sturm_real_enclosure;

/* The interrupted call is made so long that only a cancellation ends it soon. */
sturm_status __wrap_sturm_real_enclosure(sturm_ctx *ctx, const sturm_real *x, int64_t bits, sturm_real **lo,
                                         sturm_real **hi) {
    if (--calls_left == 0) {
        raise(SIGINT);
        bits = 20000000;
    }
    return __real_sturm_real_enclosure(ctx, x, bits, lo, hi);
}
