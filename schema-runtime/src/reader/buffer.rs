//! A list that stays on the stack while it is short.

pub(super) struct Buffer<T, const N: usize> {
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
}

impl<const N: usize> Buffer<u64, N> {
    #[inline]
    pub fn has_repeat(&mut self) -> bool {
        let hashes = self.as_mut_slice();
        if hashes.len() <= 16 {
            return (1..hashes.len()).any(|index| hashes[..index].contains(&hashes[index]));
        }
        hashes.sort_unstable();
        hashes.windows(2).any(|pair| pair[0] == pair[1])
    }
}
