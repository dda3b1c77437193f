//! Keeps recursion within the stack.
//!
//! The limit on nesting is not enough, since one level may take any amount of stack: a struct can
//! have hundreds of fields, and a value can pass through hundreds of unions.

use std::cell::Cell;

/// What a call may use of its caller's stack. It leaves a quarter of the 2 MB of a Rust thread.
const BORROWED: usize = 3 << 19;
/// The stack of a second try. Only the part that is used takes memory.
const LARGE: usize = 256 << 20;

thread_local!(static IS_LARGE: Cell<bool> = const { Cell::new(false) });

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
    used > BORROWED && (used > LARGE - BORROWED || !IS_LARGE.get())
}

/// Runs a job on a large stack and waits for it. Does nothing if this is such a stack already, or
/// if no thread can be had.
#[cold]
pub(crate) fn on_large(job: &mut (dyn FnMut() + Send)) {
    if IS_LARGE.get() {
        return;
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(LARGE).spawn_scoped(scope, || {
            IS_LARGE.set(true);
            job();
        });
        // Only a function of the user's can panic.
        if let Ok(Err(panic)) = thread.map(std::thread::ScopedJoinHandle::join) {
            std::panic::resume_unwind(panic);
        }
    });
}
