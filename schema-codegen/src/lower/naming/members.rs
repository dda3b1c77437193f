//! Distinct names for the fields of a record and the variants of an enum.

use super::styles::telling_style;
use super::words::{Speller, Symbols, legal_type, words_of};
use crate::analyze::group_by;
use crate::edition::COMPARED_BRANCHES;
use crate::graph::Literal;
use crate::lower::{Field, Payload, Role, Variant};
use rustc_hash::{FxHashMap, FxHashSet};

/// Hands out names that are still free.
#[derive(Default)]
pub(super) struct Taken {
    names: FxHashSet<String>,
    last_numbers: FxHashMap<String, usize>,
}

impl Taken {
    pub fn has(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub fn try_take(&mut self, name: &str) -> bool {
        self.names.insert(name.to_owned())
    }

    /// The name, or else the name with the first number from 2 that frees it.
    pub fn take(&mut self, name: &str, separator: &str) -> String {
        let ends_in_digit = name.ends_with(|last: char| last.is_ascii_digit());
        let separator = if name.ends_with('_') {
            ""
        } else if ends_in_digit {
            "_"
        } else {
            separator
        };
        let mut candidate = name.to_owned();
        while !self.try_take(&candidate) {
            let number = self.last_numbers.entry(name.to_owned()).or_insert(1);
            *number += 1;
            candidate = format!("{name}{separator}{number}");
        }
        candidate
    }
}

/// Each field comes with its key or label as its name.
pub(in crate::lower) fn name_fields(fields: &mut [Field], speller: Speller) {
    let mut taken = Taken::default();
    let words: Vec<String> =
        fields.iter().map(|field| speller.field_word(&field.name, Symbols::Dropped)).collect();
    // `extra` never moves, and then a key that is a Rust name already goes before one that is turned into it.
    let mut order: Vec<usize> = (0..fields.len()).collect();
    order.sort_by_key(|index| {
        let field = &fields[*index];
        let has_symbols = field.name.starts_with(|first: char| !first.is_alphanumeric());
        (!matches!(field.role, Role::Entries(None)), words[*index] != field.name, has_symbols)
    });
    let styles = styles_of(&words, |index| Some(&fields[index].name), speller);
    for index in order {
        let (field, word) = (&mut fields[index], &words[index]);
        let styled = styles
            .get(&index)
            .map(|style| format!("{}_{}", word.trim_end_matches('_'), speller.snake(style)));
        let spelled = if field.name == *word {
            format!("{word}_")
        } else {
            speller.field_word(&field.name, Symbols::Spelled)
        };
        field.name = if taken.has(word) && taken.try_take(&spelled) {
            spelled
        } else if let Some(styled) =
            styled.filter(|it| taken.has(word) && !words.contains(it) && taken.try_take(it))
        {
            styled
        } else {
            taken.take(word, "_")
        };
    }
}

/// A name for each value: its title, where it has one, or else its own spelling.
pub(in crate::lower) fn value_variants(
    values: &[Literal],
    titles: &[Option<String>],
    speller: Speller,
) -> Vec<String> {
    let is_upper_twin = |text: &String| {
        let lower = text.to_lowercase();
        *text != lower && *text == text.to_uppercase() && values.contains(&Literal::String(lower))
    };
    let name = |index: usize, symbols| match (&values[index], titles.get(index)) {
        (_, Some(Some(title))) => title.clone(),
        (Literal::String(text), _) if symbols == Symbols::Spelled && is_upper_twin(text) => {
            legal_type(speller.camel(text, symbols) + "Upper")
        }
        (Literal::String(text), _) => legal_type(speller.camel(text, symbols)),
        (Literal::Number(number), _) => {
            let text = number.whole().map_or_else(|| number.to_string(), |whole| whole.to_string());
            legal_type(speller.camel(&text.replace('-', " minus "), Symbols::Dropped))
        }
        (other, _) => speller.camel(&other.to_string(), symbols),
    };
    let plain: Vec<String> = (0..values.len()).map(|index| name(index, Symbols::Dropped)).collect();
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    plain.iter().for_each(|name| *counts.entry(name).or_default() += 1);
    let mut taken = variant_names();
    let chosen: Vec<String> = plain
        .iter()
        .enumerate()
        .map(|(index, plain)| {
            if counts[plain.as_str()] == 1 { plain.clone() } else { name(index, Symbols::Spelled) }
        })
        .collect();
    let text =
        |index: usize| if let Literal::String(text) = &values[index] { Some(text) } else { None };
    let mut styles = styles_of(&chosen, text, speller);
    // `"true"` beside `true`.
    let of_other_types: FxHashSet<&String> = chosen
        .iter()
        .zip(0..)
        .filter(|(_, at)| text(*at).is_none())
        .map(|(name, _)| name)
        .collect();
    let is_quoted = |at: &usize| text(*at).is_some() && of_other_types.contains(&chosen[*at]);
    let quoted = (0..chosen.len()).filter(|at| speller.avoids_numbers && is_quoted(at));
    styles.extend(quoted.map(|at| (at, "String".to_owned())));
    // The first spelling keeps the plain name, unless another has no style to be named for.
    let keeps_name = |index: usize| {
        let mut namesakes = (0..chosen.len()).filter(|other| chosen[*other] == chosen[index]);
        namesakes.clone().all(|other| styles.contains_key(&other))
            && namesakes.next() == Some(index)
    };
    let styled = |(index, name): (usize, &String)| match styles.get(&index) {
        Some(style) if !keeps_name(index) => format!("{name}{style}"),
        _ => name.clone(),
    };
    let chosen = Vec::from_iter(chosen.iter().enumerate().map(styled));
    // Numbered names wait, so that none takes the name that a later value has by itself.
    let is_first: Vec<bool> = chosen.iter().map(|name| taken.try_take(name)).collect();
    chosen
        .into_iter()
        .zip(is_first)
        .map(|(name, is_first)| if is_first { name } else { take_variant(&mut taken, &name) })
        .collect()
}

/// For each name that is there more than once, the words for how its own text is spelled.
fn styles_of<'t>(
    names: &[String],
    text: impl Fn(usize) -> Option<&'t String>,
    speller: Speller,
) -> FxHashMap<usize, String> {
    let mut styles = FxHashMap::default();
    let namesakes = group_by(names.iter().zip(0..).filter(|_| speller.avoids_numbers));
    for (_, indices) in
        namesakes.into_iter().filter(|(_, all)| (2..=COMPARED_BRANCHES).contains(&all.len()))
    {
        for index in &indices {
            let others =
                indices.iter().filter(|other| *other != index).filter_map(|other| text(*other));
            let others = Vec::from_iter(others.map(String::as_str));
            styles
                .extend(text(*index).and_then(|own| Some((*index, telling_style(own, &others)?))));
        }
    }
    styles
}

pub(in crate::lower) fn make_variants_distinct(variants: &mut [Variant]) {
    let mut taken = variant_names();
    // A constant's name does not depend on what else the enum holds.
    let (constants, others): (Vec<_>, Vec<_>) =
        variants.iter_mut().partition(|variant| matches!(variant.payload, Payload::Constant(_)));
    let mut repeated: Vec<&mut Variant> = constants.into_iter().chain(others).collect();
    repeated.retain(|variant| !taken.try_take(&variant.name));
    for variant in repeated {
        let numbered = take_variant(&mut taken, &variant.name);
        variant.wanted_name = Some(std::mem::replace(&mut variant.name, numbered));
    }
}

/// `DoorEvent` and `SiteEvent` become `Door` and `Site`. A last word goes if most labels end in it,
/// and a first word only if all start with it, since that one more often tells them apart.
pub(super) fn drop_shared_words(labels: &mut [&mut String]) {
    let mut words: Vec<Vec<String>> = labels
        .iter()
        .map(|label| words_of(label).into_iter().map(str::to_owned).collect())
        .collect();
    let count = words.len();
    loop {
        let endings =
            group_by(words.iter().filter_map(|own| Some((own.last()?.clone(), own.len()))));
        let is_shared = |lengths: &[usize]| {
            let longer = lengths.iter().filter(|length| **length > 1).count();
            longer > 1 && longer * 3 > count * 2
        };
        let Some((ending, _)) = endings.into_iter().find(|(_, lengths)| is_shared(lengths)) else {
            break;
        };
        words
            .iter_mut()
            .filter(|own| own.len() > 1)
            .for_each(|own| drop(own.pop_if(|last| *last == ending)));
    }
    while count > 1 && words.iter().all(|own| own.len() > 1 && own[0] == words[0][0]) {
        words.iter_mut().for_each(|own| drop(own.remove(0)));
    }
    labels.iter_mut().zip(words).for_each(|(label, own)| **label = own.concat());
}

/// In `Tool`, `SearchTool` becomes `Search`. In `ToolChoiceParam`, `ToolChoiceAuto` becomes `Auto`.
pub(super) fn drop_words_of_enum(label: &mut String, name: &str) {
    let (own, of_enum) = (words_of(label), words_of(name));
    let shared = own.iter().zip(&of_enum).take_while(|(ours, theirs)| ours == theirs).count();
    let left = match own.strip_suffix(&of_enum[..]) {
        Some(start) => start,
        None if shared == of_enum.len() || shared > 1 => &own[shared..],
        None => return,
    };
    if !left.is_empty() {
        *label = left.concat();
    }
}

fn variant_names() -> Taken {
    let mut taken = Taken::default();
    taken.try_take("Self");
    taken
}

fn take_variant(taken: &mut Taken, name: &str) -> String {
    taken.take(if name == "Self" { "Self_" } else { name }, "")
}
