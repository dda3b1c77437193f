//! Keeps recursion within the stack.
//!
//! The limit on nesting is not enough, since one level may take any amount of stack: a struct can
//! have hundreds of fields, and a value can pass through hundreds of unions.

use std::cell::Cell;

/// What a call may use of its caller's stack: half of the 1 MB of the main thread on Windows.
const BORROWED: usize = 512 << 10;
/// The stack of a second try at a verdict. Only the part that is used takes memory.
const FOR_JUDGING: usize = 256 << 20;
/// The same for reading and writing. It is small enough that the caller's own stack can drop what
/// was read.
const FOR_VALUES: usize = 6 << 20;

thread_local!(static ALLOWED: Cell<usize> = const { Cell::new(BORROWED) });

/// Where the stack ends now.
#[inline]
pub(crate) fn position() -> usize {
    let local = 0u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}

/// Whether a call that began at `base` must go no deeper.
#[inline]
pub(crate) fn is_used_up(base: usize) -> bool {
    let used = position().abs_diff(base);
    used > BORROWED && used > ALLOWED.get()
}

/// The same for a call that has small frames and cannot move to another stack.
#[inline]
pub(crate) fn is_nearly_full(base: usize) -> bool {
    position().abs_diff(base) > BORROWED + BORROWED / 2
}

/// Runs a job here, on the caller's word that this thread has a large stack.
pub(crate) fn as_large<T>(job: impl FnOnce() -> T) -> T {
    let outer = ALLOWED.replace(FOR_JUDGING);
    let result = job();
    ALLOWED.set(outer);
    result
}

/// Runs a job on a large stack and waits for it. Does nothing if this is such a stack already, or
/// if no thread can be had.
pub(crate) fn on_large(job: &mut (dyn FnMut() + Send)) {
    on_thread(FOR_JUDGING, job);
}

/// [`on_large`] for a job that makes or looks at a generated value. `None` if it did not run.
///
/// `is_plain` is the generator's word that the value holds no type of the user's. Asking rustc for
/// `Send` and `Sync` instead would pass its recursion limit on large schemas.
#[cold]
#[inline]
pub(crate) fn with_value<T>(is_plain: bool, job: impl Fn() -> T) -> Option<T> {
    struct Plain<'j>(&'j mut dyn FnMut());
    // SAFETY: the job holds only references to a document and to generated types without a type
    // of the user's. Those consist of numbers, strings, collections and `Value`, which are all
    // `Send` and `Sync`. The calling thread waits until the job has ended.
    #[allow(unsafe_code)]
    unsafe impl Send for Plain<'_> {}

    let mut result = None;
    if is_plain {
        let mut keep = || result = Some(job());
        let plain = &mut Plain(&mut keep);
        let run = |plain: &mut Plain<'_>| (plain.0)();
        on_thread(FOR_VALUES, &mut || run(plain));
    }
    result
}

#[cold]
fn on_thread(bytes: usize, job: &mut (dyn FnMut() + Send)) {
    if ALLOWED.get() >= bytes {
        return;
    }
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(bytes + 2 * BORROWED);
        let thread = builder.spawn_scoped(scope, || {
            ALLOWED.set(bytes);
            job();
        });
        // Only a function of the user's can panic.
        if let Ok(Err(panic)) = thread.map(std::thread::ScopedJoinHandle::join) {
            std::panic::resume_unwind(panic);
        }
    });
}
