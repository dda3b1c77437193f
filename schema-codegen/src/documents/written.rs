//! Parsed values as JSON text, and the way from that text back to the file.

use super::comments::string_length;
use crate::load::{Data, Json};
use crate::source::{FileId, Span};
use schema_runtime::__private::Num;
use serde_json::Value;

pub(super) enum Places {
    /// The JSON stands in the file, from this offset on.
    Same { file: FileId, start: usize },
    /// For each key and value, its offset in the JSON and its span in the file.
    Listed(Vec<(usize, Span)>),
}

impl Places {
    pub fn span_at(&self, json: &str, offset: usize) -> Span {
        match self {
            Places::Same { file, start } => {
                let length = token_length(json.as_bytes().get(offset..).unwrap_or_default());
                Span::new(*file, start + offset, start + offset + length)
            }
            Places::Listed(places) => {
                let after = places.partition_point(|(at, _)| *at <= offset);
                places.get(after.saturating_sub(1)).map(|(_, span)| *span).unwrap_or_default()
            }
        }
    }
}

fn token_length(bytes: &[u8]) -> usize {
    match bytes.first() {
        Some(b'"') => string_length(bytes),
        _ => {
            bytes.iter().take_while(|it| it.is_ascii_alphanumeric() || b"+-.".contains(it)).count()
        }
    }
}

pub(super) fn write(root: &Json) -> (String, Places) {
    let mut writer = Writer::default();
    writer.value(root);
    (writer.text, Places::Listed(writer.places))
}

#[derive(Default)]
struct Writer {
    text: String,
    places: Vec<(usize, Span)>,
}

impl Writer {
    fn token(&mut self, text: &str, span: Span) {
        self.places.push((self.text.len(), span));
        self.text += text;
    }

    fn value(&mut self, json: &Json) {
        let scalar = match &json.data {
            Data::Null => Value::Null,
            Data::Boolean(boolean) => Value::from(*boolean),
            Data::Number(Num::Int(int)) => Value::from(*int),
            Data::Number(Num::Big(big)) => Value::from(*big),
            Data::Number(Num::Float(float)) => Value::from(*float),
            Data::String(text) => Value::from(&**text),
            Data::Array(items) => {
                self.token("[", json.span);
                for (index, item) in items.iter().enumerate() {
                    self.text += if index == 0 { "" } else { "," };
                    self.value(item);
                }
                return self.text.push(']');
            }
            Data::Object(object) => {
                self.token("{", json.span);
                for (index, member) in object.iter().enumerate() {
                    self.text += if index == 0 { "" } else { "," };
                    self.token(&format!("{}:", Value::from(&*member.key)), member.key_span);
                    self.value(&member.value);
                }
                return self.text.push('}');
            }
        };
        self.token(&scalar.to_string(), json.span);
    }
}
