//! Lists that stay on the stack while they are short.

use super::sort::sort_hashes;

pub(crate) struct Buffer<T, const N: usize> {
    inline: [T; N],
    len: usize,
    /// Holds everything once `inline` has overflowed.
    spilled: Vec<T>,
}

impl<T: Copy + Default, const N: usize> Buffer<T, N> {
    #[inline]
    pub fn new() -> Self {
        Buffer { inline: [T::default(); N], len: 0, spilled: Vec::new() }
    }

    #[inline]
    pub fn extend(&mut self, items: &[T]) {
        let end = self.len + items.len();
        match self.inline.get_mut(self.len..end) {
            Some(room) => room.copy_from_slice(items),
            None => self.spill(items),
        }
        self.len = end;
    }

    #[cold]
    fn spill(&mut self, items: &[T]) {
        if self.spilled.is_empty() {
            self.spilled.extend_from_slice(&self.inline[..self.len]);
        }
        self.spilled.extend_from_slice(items);
    }

    #[inline]
    pub fn as_mut_slice(&mut self) -> &mut [T] {
        self.inline.get_mut(..self.len).unwrap_or(&mut self.spilled)
    }

    pub fn into_vec(self) -> Vec<T> {
        self.inline.get(..self.len).map_or(self.spilled, <[T]>::to_vec)
    }
}

impl<const N: usize> Buffer<u64, N> {
    #[inline]
    pub fn has_repeat(&mut self) -> bool {
        let hashes = self.as_mut_slice();
        if hashes.len() <= 16 {
            return (1..hashes.len()).any(|index| hashes[..index].contains(&hashes[index]));
        }
        sort_hashes(hashes);
        hashes.windows(2).any(|pair| pair[0] == pair[1])
    }
}

/// Hashes among which a repeat is looked for.
pub(super) struct Hashes(Buffer<u64, 1024>);

impl Hashes {
    #[inline]
    pub fn new() -> Self {
        Hashes(Buffer::new())
    }

    /// Returns false once a repeat is known. A million equal items thus take no million hashes.
    #[inline]
    pub fn add(&mut self, hash: u64) -> bool {
        if !self.0.spilled.is_empty() {
            grow_gently(&mut self.0.spilled);
        }
        self.0.extend(&[hash]);
        !(self.0.len >= 1 << 14 && self.0.len.is_power_of_two() && self.has_repeat())
    }

    #[inline]
    pub fn has_repeat(&mut self) -> bool {
        self.0.has_repeat()
    }

    /// The hashes that occur more than once, sorted.
    pub fn into_repeated(self) -> Vec<u64> {
        let (mut hashes, mut previous) = (self.0.into_vec(), None);
        sort_hashes(&mut hashes);
        hashes.retain(|hash| previous.replace(*hash) == Some(*hash));
        hashes.dedup();
        hashes
    }
}

/// Makes room for one more item. A long list grows by a quarter, so that its size follows the
/// document's closely.
#[inline]
pub(crate) fn grow_gently<T>(list: &mut Vec<T>) {
    if list.len() == list.capacity() && list.len() >= 1 << 12 {
        list.reserve_exact(list.len() / 4);
    }
}
