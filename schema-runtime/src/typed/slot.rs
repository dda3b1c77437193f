//! Room for a value while it is read.
//!
//! Reading recurses with the document, so what a frame holds is on the stack once for each level.
//! Large values therefore wait on the heap, and are moved only by functions that have returned
//! before the next level begins.

/// The largest value that waits on the stack.
const SMALL: usize = 2048;

/// Reads a value into a new slot, and hands it to `keep`.
#[inline]
pub(super) fn read_then<T, End>(
    read: impl FnOnce(&mut Option<T>) -> Option<End>,
    keep: impl FnOnce(T) -> Option<()>,
) -> Option<End> {
    if size_of::<T>() <= SMALL { on_stack(read, keep) } else { on_heap(read, keep) }
}

#[inline]
fn on_stack<T, End>(
    read: impl FnOnce(&mut Option<T>) -> Option<End>,
    keep: impl FnOnce(T) -> Option<()>,
) -> Option<End> {
    let mut slot = None;
    let end = read(&mut slot)?;
    hand_over(&mut slot, keep)?;
    Some(end)
}

#[inline]
fn hand_over<T>(slot: &mut Option<T>, keep: impl FnOnce(T) -> Option<()>) -> Option<()> {
    keep(slot.take()?)
}

fn on_heap<T, End>(
    read: impl FnOnce(&mut Option<T>) -> Option<End>,
    keep: impl FnOnce(T) -> Option<()>,
) -> Option<End> {
    let mut slot = apart(|| Box::new(None));
    let end = read(&mut slot)?;
    apart(|| hand_over(&mut slot, keep))?;
    Some(end)
}

#[inline(never)]
fn apart<T>(run: impl FnOnce() -> T) -> T {
    run()
}

/// Fills a slot outside the caller's frame, where an unoptimized build would keep several copies.
#[inline]
pub fn build<T>(slot: &mut Option<T>, make: impl FnOnce() -> Option<T>) -> Option<&mut T> {
    let fill = || *slot = make();
    if size_of::<T>() <= SMALL {
        fill()
    } else {
        apart(fill)
    }
    slot.as_mut()
}
