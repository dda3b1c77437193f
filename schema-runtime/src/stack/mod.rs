//! Keeps recursion within the stack.
//!
//! The limit on nesting is not enough, since one level may take any amount of stack: a struct can
//! have hundreds of fields, and a value can pass through hundreds of unions.

mod caller;

pub use caller::{user_format, user_keyword};

use std::cell::Cell;
use std::marker::PhantomData;
use std::sync::Arc;

/// What a call may use of its caller's stack: half of the 1 MB of the main thread on Windows.
const BORROWED: usize = 512 << 10;
/// The stack of a second try at a verdict. Only the part that is used takes memory.
const FOR_JUDGING: usize = 256 << 20;
/// The same for reading and writing. It is small enough that the caller's own stack can drop what
/// was read.
const FOR_VALUES: usize = 6 << 20;

thread_local! {
    static ALLOWED: Cell<usize> = const { Cell::new(BORROWED) };
    /// While a type of the user's is read or written, where the outermost call began.
    static OUTERMOST: Cell<Option<usize>> = const { Cell::new(None) };
}

/// The generator's word that a type holds no type of the user's, and so is `Send` and `Sync`.
/// Asking rustc instead would pass its recursion limit on large schemas.
pub struct Sendable<T>(PhantomData<fn() -> T>);

impl<T> Sendable<T> {
    /// # Safety
    /// `T` must be `Send` and `Sync`.
    #[allow(unsafe_code)]
    pub const unsafe fn new() -> Self {
        Sendable(PhantomData)
    }
}

#[inline]
fn is_large() -> bool {
    ALLOWED.get() > BORROWED
}

/// Where the stack ends now.
#[inline]
pub(crate) fn position() -> usize {
    let local = 0u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}

/// Whether a call that began at `base` must go no deeper.
#[inline]
pub(crate) fn is_used_up(base: usize) -> bool {
    used_since(base) > ALLOWED.get()
}

/// The same for a call that has small frames and cannot move to another stack.
#[inline]
pub(crate) fn is_nearly_full(base: usize) -> bool {
    used_since(base) > BORROWED + BORROWED / 2
}

#[inline]
fn used_since(base: usize) -> usize {
    position().abs_diff(OUTERMOST.get().unwrap_or(base))
}

/// Runs the code of a user's type, which may read or write a generated type in turn. Such calls
/// share the allowance of the one that began at `base`.
pub(crate) fn through_user_type<T>(base: usize, job: impl FnOnce() -> T) -> T {
    struct Restore(Option<usize>);
    impl Drop for Restore {
        fn drop(&mut self) {
            OUTERMOST.set(self.0);
        }
    }
    let outer = Restore(OUTERMOST.get());
    OUTERMOST.set(outer.0.or(Some(base)));
    job()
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

/// [`on_large`] for a job that makes or looks at a `V`. `None` if it did not run.
///
/// # Safety
/// Apart from values of `V`, all that the job holds and returns must be `Send` and `Sync`.
#[cold]
#[inline]
#[allow(unsafe_code)]
pub(crate) unsafe fn with_value<V, T>(
    sendable: Option<Sendable<V>>,
    job: impl Fn() -> T,
) -> Option<T> {
    struct Plain<'j>(&'j mut dyn FnMut());
    // SAFETY: a `Sendable` stands for `V`, and the caller for the rest.
    unsafe impl Send for Plain<'_> {}

    let mut result = None;
    if sendable.is_some() {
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
    let line = Arc::new(caller::Line::default());
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(bytes + 2 * BORROWED);
        let thread = builder.spawn_scoped(scope, || {
            ALLOWED.set(bytes);
            line.work(job);
        });
        let Ok(thread) = thread else { return };
        line.serve();
        if let Err(panic) = thread.join() {
            std::panic::resume_unwind(panic);
        }
    });
}
