//! Finding what a misspelt word was meant to be.

use schema_runtime::__private::edit_distance;

/// Longer words are compared only for case, since the distance takes quadratic time.
const MAX_WORD: usize = 200;

/// The first of the candidates closest to `word`, if any is close. For a word that is known to be
/// wrong, where a far-fetched guess does no harm.
pub(crate) fn nearest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let letters = |text: &str| text.chars().flat_map(char::to_lowercase).collect::<Vec<_>>();
    let word = letters(word);
    let allowed = (word.len() / 3).clamp(1, 3).min(word.len() / 2);
    let scored = (candidates.into_iter())
        .filter_map(|other| Some((edits_within(&word, &letters(other), allowed)?, other)));
    scored.min_by_key(|(edits, _)| *edits).map(|(_, other)| other)
}

/// The closest other word that a slip of the hand, of case or of punctuation explains. For a word
/// that may be right, where the guess itself is the finding.
pub(crate) fn nearest_slip<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    const LONGEST: usize = 40;
    let letters = |text: &str| -> Vec<char> {
        text.chars().filter(|c| c.is_alphanumeric()).map(|c| c.to_ascii_lowercase()).collect()
    };
    let written = letters(word);
    if written.is_empty() || written.len() > LONGEST {
        return None;
    }
    let score = |other: &'a str| {
        let meant = letters(other);
        let allowed = match written.len().max(meant.len()) {
            0..=3 => 0,
            4..=8 => 1,
            _ => 2,
        };
        Some((edits_within(&written, &meant, allowed)?, other))
    };
    let is_comparable = |other: &&str| *other != word && other.len().abs_diff(word.len()) <= 4;
    candidates.into_iter().filter(is_comparable).filter_map(score).min().map(|(_, other)| other)
}

fn edits_within(word: &[char], other: &[char], allowed: usize) -> Option<usize> {
    if word == other {
        return Some(0);
    }
    let is_comparable = word.len() <= MAX_WORD && word.len().abs_diff(other.len()) <= allowed;
    is_comparable.then(|| edit_distance(word, other, char::eq)).filter(|edits| *edits <= allowed)
}

/// A help text: the nearest candidate, or else the first few.
pub(crate) fn did_you_mean(word: &str, candidates: &[&str]) -> String {
    const SHOWN: usize = 20;
    if let Some(near) = nearest(word, candidates.iter().copied()) {
        return format!("did you mean `{near}`?");
    }
    let shown: Vec<_> = candidates.iter().take(SHOWN).map(|name| format!("`{name}`")).collect();
    match candidates.len() {
        0 => "there is nothing to choose from".to_owned(),
        1..=SHOWN => format!("choose from {}", shown.join(", ")),
        count => format!("choose from {} and {} more", shown.join(", "), count - SHOWN),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggests_only_near_words() {
        assert_eq!(nearest("nmae", ["map", "name"]), Some("name"));
        assert_eq!(nearest("STRING", ["string"]), Some("string"));
        assert_eq!(nearest("colour", ["map", "name"]), None);
        assert_eq!(did_you_mean("colour", &["a", "b"]), "choose from `a`, `b`");
    }
}
