//! From any text to the words of an ASCII identifier.

use crate::edition::{Edition, LongWords, NAME_LETTERS};
use heck::{ToSnakeCase, ToUpperCamelCase};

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
fn to_ascii(text: &str, symbols: Symbols, most_letters: usize) -> String {
    let characters: Vec<char> = text.chars().take(4 * most_letters).collect();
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
        (false, Symbols::Dropped) => to_ascii(text, Symbols::Spelled, most_letters),
        (false, Symbols::Spelled) => "empty".to_owned(),
    }
}

/// Spells text as parts of identifiers.
#[derive(Clone, Copy)]
pub(in crate::lower) struct Speller {
    long_words: LongWords,
    drops_apostrophes: bool,
    pub(super) avoids_numbers: bool,
}

impl Speller {
    pub fn of(edition: &Edition) -> Speller {
        Speller {
            long_words: edition.long_words,
            drops_apostrophes: edition.apostrophes_join_letters,
            avoids_numbers: edition.words_before_numbers,
        }
    }

    /// In `UpperCamelCase`. It may start with a digit, so it is only for the end of a name.
    pub(super) fn camel(self, text: &str, symbols: Symbols) -> String {
        let mut name = String::new();
        if is_snake_case(text) {
            for word in text.split('_') {
                push_word(&mut name, &word[..1].to_ascii_uppercase());
                name += &word[1..];
            }
            return name;
        }
        for word in self.ascii(text, symbols).split(|letter: char| !letter.is_ascii_alphanumeric())
        {
            push_word(&mut name, &word.to_upper_camel_case());
        }
        self.bounded(name, |letter| letter.is_ascii_uppercase())
    }

    /// A name for a type or a variant.
    pub fn type_word(self, text: &str) -> String {
        legal_type(self.camel(text, Symbols::Dropped))
    }

    pub fn snake(self, text: &str) -> String {
        self.snake_with(text, Symbols::Dropped)
    }

    /// A name for a field. A keyword gets a trailing underscore, which works in every edition.
    pub(super) fn field_word(self, text: &str, symbols: Symbols) -> String {
        match self.snake_with(text, symbols) {
            name if name.starts_with(|first: char| first.is_ascii_digit()) => format!("n{name}"),
            name if KEYWORDS.split_ascii_whitespace().any(|keyword| keyword == name) => {
                format!("{name}_")
            }
            name => name,
        }
    }

    fn snake_with(self, text: &str, symbols: Symbols) -> String {
        if is_snake_case(text) {
            return text.to_owned();
        }
        self.bounded(self.ascii(text, symbols).to_snake_case(), |letter| letter == b'_')
    }

    fn ascii(self, text: &str, symbols: Symbols) -> String {
        let (LongWords::CutAt(most) | LongWords::EndBefore(most)) = self.long_words;
        if self.drops_apostrophes
            && symbols == Symbols::Dropped
            && text.contains(char::is_alphanumeric)
        {
            return to_ascii(&text.replace(['\'', '’'], ""), symbols, most);
        }
        to_ascii(text, symbols, most)
    }

    fn bounded(self, mut name: String, starts_word: fn(u8) -> bool) -> String {
        let end = match self.long_words {
            LongWords::EndBefore(most) if name.len() > most => {
                (1..=most).rfind(|end| starts_word(name.as_bytes()[*end])).unwrap_or(most)
            }
            LongWords::CutAt(most) | LongWords::EndBefore(most) => most,
        };
        name.truncate(end);
        name
    }
}

/// Most keys are, and need none of the slow steps. No edition cuts a key of this length.
fn is_snake_case(text: &str) -> bool {
    let is_word = |word: &str| !word.is_empty() && word.bytes().all(|it| it.is_ascii_lowercase());
    text.len() <= NAME_LETTERS && text.split('_').all(is_word)
}

/// `1.10` and `11.0` must not both become `110`.
pub(super) fn push_word(name: &mut String, word: &str) {
    if name.ends_with(|last: char| last.is_ascii_digit())
        && word.starts_with(|first: char| first.is_ascii_digit())
    {
        name.push('_');
    }
    *name += word;
}

pub(super) fn legal_type(name: String) -> String {
    if name.starts_with(|first: char| first.is_ascii_digit()) { format!("N{name}") } else { name }
}

/// The words of a name in `UpperCamelCase`.
pub(in crate::lower) fn words_of(name: &str) -> Vec<&str> {
    let starts = name.char_indices().filter(|(at, letter)| *at == 0 || letter.is_uppercase());
    let bounds: Vec<usize> = starts.map(|(at, _)| at).chain([name.len()]).collect();
    bounds.windows(2).map(|pair| &name[pair[0]..pair[1]]).collect()
}
