//! Finds the word that a misspelt one was meant to be.

/// Longer words are not compared, which bounds the work.
const LONGEST: usize = 48;

/// The first of the candidates that are closest to `word`, if a slip of the hand explains it.
pub(crate) fn nearest(
    word: &str,
    candidates: impl Iterator<Item = &'static str>,
) -> Option<&'static str> {
    if word.len() > LONGEST {
        return None;
    }
    let tolerance = (word.chars().count() / 3).min(3);
    candidates
        .filter(|other| other.len() <= LONGEST && other.len().abs_diff(word.len()) <= tolerance)
        .filter(|other| *other != word)
        .map(|other| {
            (edit_distance(word.as_bytes(), other.as_bytes(), u8::eq_ignore_ascii_case), other)
        })
        .filter(|(distance, _)| *distance <= tolerance)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, other)| other)
}

/// How many insertions, deletions, changes and swaps of neighbours turn one word into the other.
pub fn edit_distance<T>(left: &[T], right: &[T], is_same: impl Fn(&T, &T) -> bool) -> usize {
    let same = |i: usize, j: usize| is_same(&left[i - 1], &right[j - 1]);
    // For each prefix of `right`, its distances from the last three prefixes of `left`.
    let mut columns = vec![[0; 3]; right.len() + 1];
    for i in 0..=left.len() {
        let (row, above, two_above) = (i % 3, (i + 2) % 3, (i + 1) % 3);
        for j in 0..=right.len() {
            if i == 0 || j == 0 {
                columns[j][row] = i + j;
                continue;
            }
            let changed = columns[j - 1][above] + usize::from(!same(i, j));
            let mut best = changed.min(columns[j][above] + 1).min(columns[j - 1][row] + 1);
            if i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j) {
                best = best.min(columns[j - 2][two_above] + 1);
            }
            columns[j][row] = best;
        }
    }
    columns[right.len()][left.len() % 3]
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn suggests_only_near_words() {
        let suggest = |word| nearest(word, ["rail", "air", "ferry", "US"].into_iter());
        assert_eq!(suggest("rial"), Some("rail"));
        assert_eq!(suggest("fery"), Some("ferry"));
        assert_eq!(suggest("us"), Some("US"));
        assert_eq!(suggest("UK"), None);
        assert_eq!(suggest("bus"), Some("US"));
        assert_eq!(suggest("bicycle"), None);
        assert_eq!(suggest(""), None);
    }
}
