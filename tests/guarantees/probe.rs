//! Watches the library from outside, by standing in for `malloc` and `clock_gettime`.
//!
//! A call with a time limit reads the clock whenever it checks its context, so the processor time between two
//! readings is how long a cancellation could wait there. Unlike wall time, it does not grow with the machine's load.

use std::ffi::{c_int, c_void};
use std::io::Read;
use std::os::fd::AsRawFd;
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicUsize, Ordering::Relaxed};

/// Bytes that `malloc` has handed out and not got back.
pub static LIVE: AtomicI64 = AtomicI64::new(0);
pub static PEAK: AtomicI64 = AtomicI64::new(0);
pub static ALLOCATIONS: AtomicUsize = AtomicUsize::new(0);
/// The process stops, and shows where, when more bytes than this are live.
pub static MOST_BYTES: AtomicI64 = AtomicI64::new(i64::MAX);

/// Readings of the clock. From the `LATE_FROM`-th on, it is a day ahead.
pub static READINGS: AtomicUsize = AtomicUsize::new(0);
pub static LATE_FROM: AtomicUsize = AtomicUsize::new(usize::MAX);

/// The size of a call, its input and its peak together, past which the wait for a check may grow in proportion.
/// Freeing is not interrupted, and nor is one pass over a number or a text.
const LARGE_CALL_BYTES: f64 = 100e6;
/// How the output of a process starts if a wait was too long.
pub const UNCHECKED: &str = "the context went unchecked for too long\n";

/// The live bytes that are not the watched call's.
static OTHER_BYTES: AtomicI64 = AtomicI64::new(0);
static IS_WATCHING: AtomicBool = AtomicBool::new(false);
// All in microseconds of processor time.
static LAST_CHECK: AtomicI64 = AtomicI64::new(0);
static LONGEST_GAP: AtomicI64 = AtomicI64::new(0);
static MOST_GAP: AtomicI64 = AtomicI64::new(0);
static STOP_AT: AtomicI64 = AtomicI64::new(0);
/// The wall time at which processor time was last read, which costs a system call.
static LAST_LOOK: AtomicI64 = AtomicI64::new(0);
static CANCEL: [AtomicUsize; 2] = [const { AtomicUsize::new(0) }; 2];

unsafe extern "C" {
    fn __libc_malloc(size: usize) -> *mut c_void;
    fn __libc_calloc(count: usize, size: usize) -> *mut c_void;
    fn __libc_realloc(block: *mut c_void, size: usize) -> *mut c_void;
    fn __libc_memalign(alignment: usize, size: usize) -> *mut c_void;
    fn __libc_free(block: *mut c_void);
    fn backtrace_symbols_fd(frames: *const *mut c_void, len: c_int, file: c_int);
    fn setitimer(which: c_int, new: *const libc::itimerval, old: *mut libc::itimerval) -> c_int;
}

/// Counts a block that `allocate` puts in the place of `old`.
unsafe fn counted(old: *mut c_void, allocate: impl FnOnce() -> *mut c_void) -> *mut c_void {
    // SAFETY: each block is NULL or comes from the allocator.
    let size = |block| unsafe { libc::malloc_usable_size(block) } as i64;
    let before = size(old);
    let block = allocate();
    let growth = size(block) - before;
    let live = LIVE.fetch_add(growth, Relaxed) + growth;
    ALLOCATIONS.fetch_add(1, Relaxed);
    if growth > 0 && PEAK.fetch_max(live, Relaxed).max(live) > MOST_BYTES.load(Relaxed) {
        stop(b"memory passed twice the limit\n");
    }
    block
}

macro_rules! stand_in {
    ($($name:ident($($parameter:ident: $kind:ty),*) -> $result:ty $body:block)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($parameter: $kind),*) -> $result {
            // SAFETY: the arguments go on to the function that this one stands in for.
            unsafe { $body }
        }
    )*};
}

const NONE: *mut c_void = std::ptr::null_mut();

stand_in! {
    malloc(size: usize) -> *mut c_void { counted(NONE, || __libc_malloc(size)) }
    calloc(count: usize, size: usize) -> *mut c_void { counted(NONE, || __libc_calloc(count, size)) }
    realloc(block: *mut c_void, size: usize) -> *mut c_void { counted(block, || __libc_realloc(block, size)) }
    posix_memalign(out: *mut *mut c_void, alignment: usize, size: usize) -> c_int {
        *out = counted(NONE, || __libc_memalign(alignment, size));
        if (*out).is_null() { libc::ENOMEM } else { 0 }
    }
    free(block: *mut c_void) -> () {
        LIVE.fetch_sub(libc::malloc_usable_size(block) as i64, Relaxed);
        __libc_free(block);
    }
    clock_gettime(clock: libc::clockid_t, out: *mut libc::timespec) -> c_int {
        *out = real_clock(clock);
        if IS_WATCHING.load(Relaxed) {
            note_check(microseconds(*out));
        }
        if READINGS.fetch_add(1, Relaxed) >= LATE_FROM.load(Relaxed) {
            (*out).tv_sec += 86_400;
        }
        0
    }
}

fn real_clock(clock: libc::clockid_t) -> libc::timespec {
    static REAL: AtomicUsize = AtomicUsize::new(0);
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the next symbol of that name is the C library's function, which has this type.
    unsafe {
        if REAL.load(Relaxed) == 0 {
            REAL.store(libc::dlsym(libc::RTLD_NEXT, c"clock_gettime".as_ptr()) as usize, Relaxed);
        }
        let real: extern "C" fn(libc::clockid_t, &mut libc::timespec) =
            std::mem::transmute(REAL.load(Relaxed));
        real(clock, &mut time);
    }
    time
}

fn microseconds(time: libc::timespec) -> i64 {
    time.tv_sec * 1_000_000 + time.tv_nsec / 1000
}

fn processor_time() -> i64 {
    microseconds(real_clock(libc::CLOCK_PROCESS_CPUTIME_ID))
}

fn note_check(wall_time: i64) {
    if wall_time - LAST_LOOK.load(Relaxed) < 200 {
        return;
    }
    LAST_LOOK.store(wall_time, Relaxed);
    let now = processor_time();
    LONGEST_GAP.fetch_max(now - LAST_CHECK.swap(now, Relaxed), Relaxed);
    if now > STOP_AT.load(Relaxed) {
        // The last gap runs from here to the call's return.
        IS_WATCHING.store(false, Relaxed);
        match CANCEL.each_ref().map(|word| word.load(Relaxed)) {
            [_, 0] => LATE_FROM.store(0, Relaxed),
            // SAFETY: `watch` stored a function of this type.
            [function, ctx] => unsafe { std::mem::transmute::<usize, extern "C" fn(usize)>(function)(ctx) },
        }
    }
}

/// Ends the process if the gap is longer than a call of this size is allowed. Returns the share that it takes.
fn judge(gap: i64) -> f64 {
    let size = (PEAK.load(Relaxed) - OTHER_BYTES.load(Relaxed)) as f64;
    let share = gap as f64 / (MOST_GAP.load(Relaxed) as f64 * (size / LARGE_CALL_BYTES).max(1.0));
    if share > 1.0 {
        stop(UNCHECKED.as_bytes());
    }
    share
}

extern "C" fn on_tick(_: c_int) {
    judge(processor_time() - LAST_CHECK.load(Relaxed));
}

/// Ends the process with a reason and the addresses on the stack, which `addr2line` turns into lines.
fn stop(reason: &[u8]) -> ! {
    MOST_BYTES.store(i64::MAX, Relaxed);
    let mut frames = [NONE; 40];
    // SAFETY: each buffer has the length that is passed with it.
    unsafe {
        libc::write(2, reason.as_ptr().cast(), reason.len());
        backtrace_symbols_fd(frames.as_ptr(), libc::backtrace(frames.as_mut_ptr(), 40), 2);
        libc::_exit(1)
    }
}

/// Runs a call whose context has a distant time limit, and interrupts it after `budget` seconds: by `cancel`, a
/// function and its context, or else by putting the clock forward. Returns the longest time between checks, and its
/// share of the time allowed, which is `most_gap` unless the call is large. The process stops if the share passes 1.
pub fn watch(
    budget: f64,
    most_gap: f64,
    input_bytes: usize,
    cancel: Option<[usize; 2]>,
    call: impl FnOnce(),
) -> (f64, f64) {
    let set_ticks = |tv_usec| {
        let period = libc::timeval { tv_sec: 0, tv_usec };
        let timer = libc::itimerval { it_interval: period, it_value: period };
        // SAFETY: the handler touches only atomics until it ends the process. The first backtrace loads the
        // unwinder, which the handler could not do.
        unsafe {
            libc::backtrace([NONE].as_mut_ptr(), 1);
            libc::signal(libc::SIGPROF, on_tick as *const () as usize);
            setitimer(libc::ITIMER_PROF, &timer, std::ptr::null_mut());
        }
    };
    CANCEL.iter().zip(cancel.unwrap_or_default()).for_each(|(word, value)| word.store(value, Relaxed));
    MOST_GAP.store((most_gap * 1e6) as i64, Relaxed);
    LAST_CHECK.store(processor_time(), Relaxed);
    STOP_AT.store(processor_time() + (budget * 1e6) as i64, Relaxed);
    OTHER_BYTES.store(LIVE.load(Relaxed) - input_bytes as i64, Relaxed);
    set_ticks(10_000);
    IS_WATCHING.store(true, Relaxed);
    call();
    let last_gap = processor_time() - LAST_CHECK.load(Relaxed);
    IS_WATCHING.store(false, Relaxed);
    set_ticks(0);
    LATE_FROM.store(usize::MAX, Relaxed);
    let gap = LONGEST_GAP.swap(0, Relaxed).max(last_gap);
    (gap as f64 / 1e6, judge(gap))
}

/// Runs `body` in a forked process, and returns all that it printed: as an error if it crashed, panicked or hung.
pub fn in_child(body: impl FnOnce()) -> Result<String, String> {
    let (mut reader, writer) = std::io::pipe().unwrap();
    // SAFETY: the child runs `body` and exits. The C library keeps its allocator usable across a fork.
    let child = unsafe {
        let child = libc::fork();
        if child == 0 {
            libc::dup2(writer.as_raw_fd(), 1);
            libc::dup2(writer.as_raw_fd(), 2);
            libc::alarm(1200);
            libc::_exit(std::panic::catch_unwind(std::panic::AssertUnwindSafe(body)).is_err().into());
        }
        child
    };
    assert!(child > 0, "cannot fork");
    drop(writer);
    let (mut printed, mut status) = (String::new(), 0);
    reader.read_to_string(&mut printed).unwrap();
    // SAFETY: the process is our child.
    unsafe { libc::waitpid(child, &mut status, 0) };
    match status {
        0 => Ok(printed),
        _ if libc::WIFSIGNALED(status) => {
            Err(format!("killed by signal {}\n{printed}", libc::WTERMSIG(status)))
        }
        _ => Err(printed),
    }
}

pub fn on_small_stack<T: Send>(body: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(128 << 10).spawn_scoped(scope, body).unwrap().join().unwrap()
    })
}
