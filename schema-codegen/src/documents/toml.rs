//! TOML text to [`Json`]. Dates and times become strings in the form of RFC 3339.

use crate::diagnostic::{Diagnostic, code};
use crate::load::{Data, Json, Member};
use crate::source::{FileId, Span};
use schema_runtime::__private::Num;
use std::ops::Range;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

pub(super) fn parse(file: FileId, text: &str) -> Result<Json, Diagnostic> {
    let root = DeTable::parse(text).map_err(|error| {
        syntax(file, error.span().unwrap_or_default(), format!("invalid TOML: {}", error.message()))
    })?;
    table(file, root.get_ref(), Span::new(file, 0, 0))
}

fn syntax(file: FileId, range: Range<usize>, message: String) -> Diagnostic {
    Diagnostic::error(code::SYNTAX, message).at(span(file, range), "")
}

fn span(file: FileId, range: Range<usize>) -> Span {
    Span::new(file, range.start, range.end)
}

fn table(file: FileId, table: &DeTable<'_>, place: Span) -> Result<Json, Diagnostic> {
    let mut members = Vec::new();
    for (key, written) in table {
        let (key, key_span) = (key.get_ref().as_ref().into(), span(file, key.span()));
        members.push(Member { key, key_span, value: value(file, written)?, shadowed: false });
    }
    Ok(Json::object(place, members))
}

fn value(file: FileId, written: &Spanned<DeValue<'_>>) -> Result<Json, Diagnostic> {
    let span = span(file, written.span());
    let data = match written.get_ref() {
        DeValue::String(text) => Data::String(text.as_ref().into()),
        DeValue::Boolean(boolean) => Data::Boolean(*boolean),
        DeValue::Datetime(moment) => {
            // TOML may leave the seconds out.
            let mut moment = *moment;
            moment.time.iter_mut().for_each(|time| _ = time.second.get_or_insert(0));
            Data::String(moment.to_string().into())
        }
        DeValue::Integer(integer) => {
            let (digits, radix) = (integer.as_str(), integer.radix());
            let number = i64::from_str_radix(digits, radix).map(Num::Int);
            let number = number.or_else(|_| u64::from_str_radix(digits, radix).map(Num::from_u64));
            let beyond =
                |_| syntax(file, written.span(), format!("`{integer}` does not fit in 64 bits"));
            Data::Number(number.map_err(beyond)?)
        }
        DeValue::Float(float) => {
            let number = float.as_str().parse::<f64>().ok().filter(|it| it.is_finite());
            let beyond = || syntax(file, written.span(), format!("JSON has no number `{float}`"));
            Data::Number(Num::Float(number.ok_or_else(beyond)?))
        }
        DeValue::Array(items) => {
            Data::Array(items.iter().map(|item| value(file, item)).collect::<Result<_, _>>()?)
        }
        DeValue::Table(inner) => return table(file, inner, span),
    };
    Ok(Json { span, data })
}
