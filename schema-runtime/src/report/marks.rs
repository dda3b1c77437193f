//! Which members or items of one value have been evaluated.

/// A set of positions. It allocates only for a position past 127 that follows a gap.
#[derive(Clone, Default)]
pub(super) struct Marks {
    /// Every position below this one is in the set.
    below: usize,
    first: [u64; 2],
    rest: Vec<u64>,
}

impl Marks {
    pub fn has(&self, position: usize) -> bool {
        let index = position / 64;
        let word = self.first.get(index).or_else(|| self.rest.get(index - self.first.len()));
        position < self.below || word.is_some_and(|word| word >> (position % 64) & 1 == 1)
    }

    pub fn set(&mut self, position: usize) {
        if position == self.below {
            self.below += 1;
        } else if position > self.below {
            *self.word(position / 64) |= 1 << (position % 64);
        }
    }

    pub fn set_all(&mut self) {
        self.below = usize::MAX;
    }

    pub fn join(&mut self, other: &Marks) {
        self.below = self.below.max(other.below);
        for (index, word) in other.first.iter().chain(&other.rest).enumerate() {
            *self.word(index) |= word;
        }
    }

    fn word(&mut self, index: usize) -> &mut u64 {
        let Some(index) = index.checked_sub(self.first.len()) else {
            return &mut self.first[index];
        };
        if self.rest.len() <= index {
            self.rest.resize(index + 1, 0);
        }
        &mut self.rest[index]
    }
}

#[cfg(test)]
mod tests {
    use super::Marks;

    #[test]
    fn joins_runs_and_scattered_positions() {
        let (mut left, mut right) = (Marks::default(), Marks::default());
        [0, 1, 70].into_iter().for_each(|position| left.set(position));
        [3, 128, 300].into_iter().for_each(|position| right.set(position));
        left.join(&right);
        let marked: Vec<usize> = (0..1000).filter(|position| left.has(*position)).collect();
        assert_eq!(marked, [0, 1, 3, 70, 128, 300]);
    }
}
