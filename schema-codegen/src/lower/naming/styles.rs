//! Words for how a key or a value is spelled, which tell `userId` from `user_id` and `user-id`.

/// What separates its words, and then its case. Either is empty where it is the usual one.
pub(super) fn style_words(text: &str) -> [&'static str; 2] {
    let separators = [
        ('_', "Snake"),
        ('-', "Kebab"),
        ('.', "Dotted"),
        (' ', "Spaced"),
        ('/', "Slashed"),
        (':', "Colon"),
    ];
    let separator = separators.into_iter().find(|(sign, _)| text.contains(*sign));
    let letters = || text.chars().filter(|letter| letter.is_alphabetic());
    let starts_upper = letters().next().is_some_and(char::is_uppercase);
    let ends_upper = letters().rev().take_while(|letter| letter.is_uppercase()).count() > 1;
    let case = match (starts_upper, letters().skip(1).any(char::is_uppercase)) {
        _ if !text.contains(char::is_alphanumeric) => "Symbol",
        (true, _) if !letters().any(char::is_lowercase) => "Upper",
        (true, true) if separator.is_some() => "Title",
        (_, true) if ends_upper => "Acronym",
        (true, true) => "Pascal",
        (true, false) => "Capitalized",
        (false, true) => "Camel",
        (false, false) => "",
    };
    [separator.map_or("", |(_, word)| word), case]
}

/// The fewest words that tell one spelling from the others, which have the same letters.
pub(super) fn telling_style(text: &str, others: &[&str]) -> Option<String> {
    let own = style_words(text);
    let is_telling = |words: &std::ops::Range<usize>| {
        !own[words.clone()].concat().is_empty()
            && others.iter().all(|other| style_words(other)[words.clone()] != own[words.clone()])
    };
    [0..1, 1..2, 0..2].into_iter().find(is_telling).map(|words| own[words].concat())
}
