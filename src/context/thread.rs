//! A thread that leaves nothing behind in the host.
//!
//! On Unix the standard library's threads take a key for thread-local storage at each loading of this library, never
//! give it back, and abort once there are none. They also put a destructor on the thread that starts them, which
//! keeps the library loaded.
#![allow(unsafe_code)]

/// The standard library's default. That of the system may be as little as 128 KiB.
const STACK_BYTES: usize = 2 << 20;

type Job<'a> = Box<dyn FnOnce() + Send + 'a>;

/// A running thread, which is joined when this is dropped.
pub(super) struct Thread(Option<system::Handle>);

impl Thread {
    /// `None` if the system has no thread to give. A panic that leaves `job` may abort the process.
    ///
    /// # Safety
    ///
    /// The result must be dropped before anything that `job` borrows.
    pub unsafe fn start(job: Job<'_>) -> Option<Self> {
        // SAFETY: only the lifetime changes, and the caller has the thread joined within the true one.
        let job = unsafe { std::mem::transmute::<Job<'_>, Job<'static>>(job) };
        system::start(job).map(|handle| Self(Some(handle)))
    }
}

impl Drop for Thread {
    fn drop(&mut self) {
        if let Some(handle) = self.0.take() {
            system::join(handle);
        }
    }
}

#[cfg(unix)]
mod system {
    use std::ffi::c_void;
    use std::mem::MaybeUninit;
    use std::ptr;

    use super::{Job, STACK_BYTES};

    pub struct Handle(libc::pthread_t);

    extern "C" fn run(job: *mut c_void) -> *mut c_void {
        // SAFETY: `start` gave this box to this thread alone.
        let job = unsafe { Box::from_raw(job.cast::<Job<'static>>()) };
        job();
        ptr::null_mut()
    }

    pub fn start(job: Job<'static>) -> Option<Handle> {
        let (mut attributes, mut thread) = (MaybeUninit::uninit(), MaybeUninit::uninit());
        // SAFETY: the attributes are used only between their making and their end. The box goes to the thread if that
        // starts, which also sets `thread`, and is taken back if not.
        unsafe {
            if libc::pthread_attr_init(attributes.as_mut_ptr()) != 0 {
                return None;
            }
            let job = Box::into_raw(Box::new(job));
            let has_started = libc::pthread_attr_setstacksize(attributes.as_mut_ptr(), STACK_BYTES) == 0
                && libc::pthread_create(thread.as_mut_ptr(), attributes.as_ptr(), run, job.cast()) == 0;
            libc::pthread_attr_destroy(attributes.as_mut_ptr());
            if !has_started {
                drop(Box::from_raw(job));
                return None;
            }
            Some(Handle(thread.assume_init()))
        }
    }

    pub fn join(thread: Handle) {
        // SAFETY: a handle is joined once, and its thread is never detached.
        unsafe { libc::pthread_join(thread.0, ptr::null_mut()) };
    }
}

#[cfg(not(unix))]
mod system {
    use super::{Job, STACK_BYTES};

    pub type Handle = std::thread::JoinHandle<()>;

    pub fn start(job: Job<'static>) -> Option<Handle> {
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn(job).ok()
    }

    pub fn join(thread: Handle) {
        drop(thread.join());
    }
}
