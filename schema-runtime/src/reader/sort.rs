//! Sorting in little code. Each use of the standard sort adds up to 10 KB to a program, and more
//! than once where it is inlined, which is much for paths that valid documents do not take.

/// The standard sort, compiled once.
#[inline(never)]
pub(super) fn sort_hashes(hashes: &mut [u64]) {
    hashes.sort_unstable();
}

/// A heapsort, which is not stable.
#[inline(never)]
pub(crate) fn sort_compactly<T>(items: &mut [T], is_less: impl Fn(&T, &T) -> bool) {
    // The first rounds build the heap, and each of the others takes its greatest item out.
    for round in (0..items.len() + items.len() / 2).rev() {
        let (mut parent, end) = (round.saturating_sub(items.len()), round.min(items.len()));
        if round < items.len() {
            items.swap(0, round);
        }
        while 2 * parent + 1 < end {
            let mut child = 2 * parent + 1;
            child += usize::from(child + 1 < end && is_less(&items[child], &items[child + 1]));
            if !is_less(&items[parent], &items[child]) {
                break;
            }
            items.swap(parent, child);
            parent = child;
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn sorts_as_the_standard_library() {
        for length in 0..50 {
            let mut ours: Vec<u32> = (0..length).map(|it| (it * 37 + length) % 23).collect();
            let mut theirs = ours.clone();
            super::sort_compactly(&mut ours, u32::lt);
            theirs.sort_unstable();
            assert_eq!(ours, theirs);
        }
    }
}
