//! TOML text to values. Dates and times become strings in the form of RFC 3339.

use super::Fault;
use super::tree::{Content, Entry, Written, decimal};
use std::ops::Range;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

pub(super) fn parse(text: &str) -> Result<Written, Fault> {
    let root = DeTable::parse(text).map_err(|error| {
        Fault::syntax(
            error.span().unwrap_or_default(),
            format!("invalid TOML: {}", error.message()),
        )
    })?;
    table(root.get_ref(), 0..0)
}

fn table(table: &DeTable<'_>, span: Range<usize>) -> Result<Written, Fault> {
    let mut entries = Vec::new();
    for (key, written) in table {
        let (key, key_span) = (key.get_ref().as_ref().into(), key.span());
        entries.push(Entry { key, key_span, alias: None, value: value(written)? });
    }
    // The parser sorts keys, and `map_type` may keep the order of the file.
    entries.sort_by_key(|entry| entry.key_span.start);
    Ok(Written::new(span, Content::Object(entries.into())))
}

fn value(written: &Spanned<DeValue<'_>>) -> Result<Written, Fault> {
    let fault = |message| Fault::syntax(written.span(), message);
    let content = match written.get_ref() {
        DeValue::String(text) => Content::String(text.as_ref().into()),
        DeValue::Boolean(boolean) => Content::Boolean(*boolean),
        DeValue::Datetime(moment) => {
            // TOML may leave the seconds out.
            let mut moment = *moment;
            moment.time.iter_mut().for_each(|time| _ = time.second.get_or_insert(0));
            Content::String(moment.to_string().into())
        }
        DeValue::Integer(integer) => {
            let number = i128::from_str_radix(integer.as_str(), integer.radix());
            let number =
                number.map_err(|_| fault(format!("`{integer}` does not fit in 128 bits")))?;
            Content::Number(number.to_string().into())
        }
        DeValue::Float(float) => {
            decimal(float.as_str()).ok_or_else(|| fault(format!("JSON has no number `{float}`")))?
        }
        DeValue::Array(items) => Content::Array(items.iter().map(value).collect::<Result<_, _>>()?),
        DeValue::Table(inner) => return table(inner, written.span()),
    };
    Ok(Written::new(written.span(), content))
}
