//! A deterministic automaton that was built at compile time.

/// An automaton over classes of characters, with states of `WIDTH` little-endian bytes.
///
/// State 0 rejects and state 1 accepts, whatever follows; state 2 is the start.
/// Class 0 is the end of the text, and leads to state 0 or 1.
#[derive(Debug)]
pub struct Dfa<'a, const WIDTH: usize> {
    /// The class of each ASCII character.
    pub ascii: &'a [u8; 128],
    /// Sorted runs of the other characters: the first code point, in three big-endian bytes,
    /// and the class.
    pub wide: &'a [u8],
    /// The number of states.
    pub states: usize,
    /// The next state, at `class * states + state`: the product does not wait for the last step.
    pub next: &'a [u8],
}

impl<const WIDTH: usize> Dfa<'_, WIDTH> {
    /// Whether the pattern matches somewhere in `text`.
    // Inlined so that the tables and their sizes become constants of the caller's loop.
    #[inline(always)]
    pub fn is_match(&self, text: &str) -> bool {
        let mut state = 2;
        let mut at = 0;
        while let Some(&byte) = text.as_bytes().get(at) {
            let (class, length) = match self.ascii.get(usize::from(byte)) {
                Some(&class) => (class, 1),
                None => wide_class(self.wide, text, at),
            };
            state = self.step(state, class);
            if state < 2 {
                return state == 1;
            }
            at += length;
        }
        self.step(state, 0) == 1
    }

    #[inline(always)]
    fn step(&self, state: usize, class: u8) -> usize {
        let at = (usize::from(class) * self.states + state) * WIDTH;
        let high = if WIDTH == 2 { self.next[at + 1] } else { 0 };
        usize::from(u16::from_le_bytes([self.next[at], high]))
    }
}

/// The class and the length of the character that starts at `at`.
#[cold]
fn wide_class(wide: &[u8], text: &str, at: usize) -> (u8, usize) {
    let c = text.get(at..).and_then(|rest| rest.chars().next()).unwrap_or_default();
    let (runs, _) = wide.as_chunks::<4>();
    let after = runs.partition_point(|&run| u32::from_be_bytes(run) >> 8 <= u32::from(c));
    (runs[..after].last().map_or(0, |run| run[3]), c.len_utf8())
}
