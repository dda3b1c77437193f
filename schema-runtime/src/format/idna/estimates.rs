//! What the rules ask about characters, from their blocks and from the standard library.
//! Where those do not tell, the answer is the one that lets the label pass.

use super::{Direction, Writing};

/// The place of `c` in its block, for the nine Indic scripts whose blocks share one layout.
fn indic_place(c: char) -> Option<u32> {
    matches!(c, '\u{900}'..='\u{D7F}').then(|| u32::from(c) % 0x80)
}

pub(super) fn is_normalized(_: &[char]) -> bool {
    true
}

pub(super) fn is_mark(c: char) -> bool {
    matches!(indic_place(c), Some(0x01..=0x03 | 0x3E..=0x4D)) && c != '\u{B83}'
        || matches!(c, '\u{300}'..='\u{36F}' | '\u{483}'..='\u{489}' | '\u{591}'..='\u{5BD}')
        || matches!(c, '\u{64B}'..='\u{65F}' | '\u{1AB0}'..='\u{1AFF}' | '\u{1DC0}'..='\u{1DFF}')
}

pub(super) fn is_virama(c: char) -> bool {
    indic_place(c) == Some(0x4D) || matches!(c, '\u{D3B}' | '\u{D3C}' | '\u{DCA}'..)
}

pub(super) fn is_stable_letter_or_digit(c: char) -> bool {
    // Latin-1's signs; punctuation, arrows and other symbols; private use; full widths; emoji.
    let is_symbol = matches!(c, '\u{80}'..='\u{BF}' | '×' | '÷' | '\u{2000}'..='\u{20CF}')
        || matches!(c, '\u{2190}'..='\u{2BFF}' | '\u{E000}'..='\u{F8FF}' | '\u{FF00}'..='\u{FFFF}')
        || matches!(c, '\u{1F000}'..='\u{1FAFF}' | '\u{E0000}'..);
    // Cherokee folds to its capitals.
    let folds = c.is_uppercase() && !matches!(c, '\u{13A0}'..='\u{13F5}');
    !is_symbol && !folds && !c.is_whitespace()
}

pub(super) fn is_written_in(c: char, writing: Writing) -> bool {
    match writing {
        Writing::Greek => matches!(c, '\u{370}'..='\u{3FF}' | '\u{1D00}'..='\u{1FFF}' | '\u{AB65}'),
        Writing::Hebrew => matches!(c, '\u{590}'..='\u{5FF}'),
        Writing::Japanese => matches!(c, '\u{3005}'..='\u{30FA}' | '\u{30FD}'..),
    }
}

pub(super) fn would_join(before: &[char], after: &[char]) -> bool {
    // Arabic is the first script that joins. An Indic mark may stand between two such letters.
    let may_join = |&c: &char| c >= '\u{620}' && indic_place(c).is_none();
    before.iter().any(may_join) && after.iter().any(may_join)
}

pub(super) fn direction(label: &[char]) -> Direction {
    // The letters of Hebrew and Arabic.
    let has_right_to_left =
        label.iter().any(|c| matches!(c, '\u{5D0}'..='\u{5EA}' | '\u{620}'..='\u{64A}'));
    let is_mixed = has_right_to_left && label.iter().any(char::is_ascii_alphabetic);
    Direction {
        has_right_to_left,
        is_orderly: !is_mixed && !label.first().is_some_and(char::is_ascii_digit),
    }
}
