//! What the rules ask about characters, from the Unicode tables.

use std::borrow::Cow;

use icu_normalizer::ComposingNormalizerBorrowed;
use icu_properties::CodePointSetData;
use icu_properties::props::{
    BidiClass, CanonicalCombiningClass, ChangesWhenNfkcCasefolded, EnumeratedProperty,
    GeneralCategory, GeneralCategoryGroup, JoiningType, Script,
};

use super::{Direction, MAX_NAME, Writing};

const NFC: ComposingNormalizerBorrowed<'_> = ComposingNormalizerBorrowed::new_nfc();

/// `name` in normal form C; `None` where it is too long for that to be a name.
pub(in crate::format) fn normalized(name: &str) -> Option<Cow<'_, str>> {
    // No character is composed of more than four, of four bytes each.
    (name.len() <= 16 * MAX_NAME).then(|| NFC.normalize(name))
}

pub(super) fn is_normalized(label: &[char]) -> bool {
    NFC.normalize_iter(label.iter().copied()).eq(label.iter().copied())
}

pub(super) fn is_mark(c: char) -> bool {
    GeneralCategoryGroup::Mark.contains(GeneralCategory::for_char(c))
}

pub(super) fn is_virama(c: char) -> bool {
    CanonicalCombiningClass::for_char(c) == CanonicalCombiningClass::Virama
}

/// Folding also removes the ignorable characters, so they count as unstable.
pub(super) fn is_stable_letter_or_digit(c: char) -> bool {
    use GeneralCategory as Category;
    matches!(
        Category::for_char(c),
        Category::LowercaseLetter
            | Category::UppercaseLetter
            | Category::OtherLetter
            | Category::ModifierLetter
            | Category::DecimalNumber
            | Category::NonspacingMark
            | Category::SpacingMark
    ) && !CodePointSetData::new::<ChangesWhenNfkcCasefolded>().contains(c)
}

pub(super) fn is_written_in(c: char, writing: Writing) -> bool {
    let script = Script::for_char(c);
    match writing {
        Writing::Greek => script == Script::Greek,
        Writing::Hebrew => script == Script::Hebrew,
        Writing::Japanese => matches!(script, Script::Hiragana | Script::Katakana | Script::Han),
    }
}

/// Whether the letters on both sides of a place would be written joined.
pub(super) fn would_join(before: &[char], after: &[char]) -> bool {
    let joining =
        |&c: &char| Some(JoiningType::for_char(c)).filter(|&kind| kind != JoiningType::Transparent);
    let (left, right) = (before.iter().rev().find_map(joining), after.iter().find_map(joining));
    matches!(left, Some(JoiningType::LeftJoining | JoiningType::DualJoining))
        && matches!(right, Some(JoiningType::RightJoining | JoiningType::DualJoining))
}

/// RFC 5893, section 2.
pub(super) fn direction(label: &[char]) -> Direction {
    use BidiClass as Class;
    let classes = || label.iter().map(|&c| Class::for_char(c));
    let has = |wanted| classes().any(|class| class == wanted);
    let has_right_to_left =
        has(Class::RightToLeft) || has(Class::ArabicLetter) || has(Class::ArabicNumber);
    let last = classes().rfind(|&class| class != Class::NonspacingMark);
    // The classes that the rule forbids in both directions belong to no valid character.
    let is_orderly = match classes().next() {
        Some(Class::LeftToRight) => {
            !has_right_to_left && matches!(last, Some(Class::LeftToRight | Class::EuropeanNumber))
        }
        Some(Class::RightToLeft | Class::ArabicLetter) => {
            let mixes_digits = has(Class::EuropeanNumber) && has(Class::ArabicNumber);
            let ends_well = matches!(
                last,
                Some(
                    Class::RightToLeft
                        | Class::ArabicLetter
                        | Class::EuropeanNumber
                        | Class::ArabicNumber
                )
            );
            ends_well && !mixes_digits && !has(Class::LeftToRight)
        }
        _ => false,
    };
    Direction { has_right_to_left, is_orderly }
}
