//! From any text to the words of an ASCII identifier.

use heck::{ToSnakeCase, ToUpperCamelCase};

/// Longer names come from sentences, and are cut.
const MOST_CHARACTERS: usize = 64;

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn for gen if \
    impl in let loop macro match mod move mut override priv pub ref return static struct trait true try type typeof unsafe unsized \
    use virtual where while yield self super crate";

const SYMBOLS: [(char, &str); 35] = [
    ('+', "plus"),
    ('-', "minus"),
    ('*', "star"),
    ('/', "slash"),
    ('\\', "backslash"),
    ('|', "pipe"),
    ('~', "tilde"),
    ('!', "not"),
    ('=', "equal"),
    ('<', "less"),
    ('>', "greater"),
    ('%', "percent"),
    ('&', "and"),
    ('@', "at"),
    ('#', "hash"),
    ('$', "dollar"),
    ('^', "caret"),
    ('?', "question"),
    ('.', "dot"),
    (',', "comma"),
    (':', "colon"),
    (';', "semicolon"),
    ('_', "underscore"),
    (' ', "space"),
    ('"', "quote"),
    ('\'', "apostrophe"),
    ('`', "backtick"),
    ('(', "open paren"),
    (')', "close paren"),
    ('[', "open bracket"),
    (']', "close bracket"),
    ('{', "open brace"),
    ('}', "close brace"),
    ('\n', "newline"),
    ('\t', "tab"),
];

/// Whether punctuation only separates words, or is a word itself.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Symbols {
    Dropped,
    Spelled,
}

/// Non-ASCII identifiers would raise lints that only the user's crate root can allow.
fn to_ascii(text: &str, symbols: Symbols) -> String {
    let characters: Vec<char> = text.chars().take(4 * MOST_CHARACTERS).collect();
    let mut ascii = String::new();
    for (index, character) in characters.iter().enumerate() {
        let beside = |at: Option<usize>, test: fn(&char) -> bool| {
            at.and_then(|at| characters.get(at)).is_some_and(test)
        };
        let between = |test| beside(index.checked_sub(1), test) && beside(Some(index + 1), test);
        let symbol = SYMBOLS.iter().find(|(symbol, _)| symbol == character).map(|(_, word)| *word);
        let letters = deunicode::deunicode_char(*character)
            .filter(|letters| letters.chars().any(|letter| letter.is_ascii_alphanumeric()));
        match (symbol, letters) {
            (Some(word), _)
                if symbols == Symbols::Spelled
                    && !(" _-".contains(*character) && between(char::is_ascii_alphabetic)) =>
            {
                ascii += &format!(" {word} ")
            }
            (Some(_), _) => ascii.push(' '),
            (None, Some(letters)) if character.is_alphanumeric() => ascii += letters,
            (None, _) if symbols == Symbols::Spelled => {
                ascii += &format!(" u{:04x} ", u32::from(*character))
            }
            (None, _) => ascii.push(' '),
        }
    }
    match (ascii.chars().any(|character| character.is_ascii_alphanumeric()), symbols) {
        (true, _) => ascii,
        (false, Symbols::Dropped) => to_ascii(text, Symbols::Spelled),
        (false, Symbols::Spelled) => "empty".to_owned(),
    }
}

/// In `UpperCamelCase`. It may start with a digit, so it is only for the end of a name.
pub(super) fn camel(text: &str, symbols: Symbols) -> String {
    let mut name = String::new();
    for word in to_ascii(text, symbols).split(|character: char| !character.is_ascii_alphanumeric())
    {
        // `1.10` and `11.0` must not both become `110`.
        if name.ends_with(|last: char| last.is_ascii_digit())
            && word.starts_with(|first: char| first.is_ascii_digit())
        {
            name.push('_');
        }
        name += &word.to_upper_camel_case();
    }
    name.truncate(MOST_CHARACTERS);
    name
}

/// A name for a type or a variant.
pub(in crate::lower) fn type_word(text: &str) -> String {
    legal_type(camel(text, Symbols::Dropped))
}

pub(super) fn legal_type(name: String) -> String {
    if name.starts_with(|first: char| first.is_ascii_digit()) { format!("N{name}") } else { name }
}

pub(in crate::lower) fn snake(text: &str) -> String {
    snake_with(text, Symbols::Dropped)
}

fn snake_with(text: &str, symbols: Symbols) -> String {
    let mut name = to_ascii(text, symbols).to_snake_case();
    name.truncate(MOST_CHARACTERS);
    name
}

/// A name for a field. A keyword gets a trailing underscore, which works in every edition.
pub(super) fn field_word(text: &str, symbols: Symbols) -> String {
    match snake_with(text, symbols) {
        name if name.starts_with(|first: char| first.is_ascii_digit()) => format!("n{name}"),
        name if KEYWORDS.split_ascii_whitespace().any(|keyword| keyword == name) => {
            format!("{name}_")
        }
        name => name,
    }
}
