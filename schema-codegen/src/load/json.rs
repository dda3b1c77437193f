//! JSON as it was written: with positions, in order, and with its duplicate keys.

use crate::graph::Literal;
use crate::source::Span;
use schema_runtime::__private::Num;
use std::sync::Arc;

/// Cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Json {
    pub span: Span,
    pub data: Data,
}

#[derive(Clone, Debug)]
pub(crate) enum Data {
    Null,
    Boolean(bool),
    Number(Num),
    String(Arc<str>),
    Array(Arc<[Json]>),
    Object(Arc<Object>),
}

#[derive(Debug)]
pub(crate) struct Object {
    members: Vec<Member>,
    /// The positions of the members that count, sorted by key. Empty in a small object.
    by_key: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub key: Arc<str>,
    pub key_span: Span,
    pub value: Json,
    /// Whether a later member has the same key, and so takes its place.
    pub shadowed: bool,
}

impl Object {
    /// Up to this many members, looking at each is quicker than an index.
    const SMALL: usize = 12;

    pub fn new(mut members: Vec<Member>) -> Object {
        let mut by_key = Vec::new();
        if members.len() <= Object::SMALL {
            for at in 0..members.len() {
                members[at].shadowed = members[at + 1..].iter().any(|m| m.key == members[at].key);
            }
        } else {
            by_key.extend(0..members.len());
            by_key.sort_by(|a, b| members[*a].key.cmp(&members[*b].key));
            for pair in by_key.windows(2) {
                members[pair[0]].shadowed = members[pair[0]].key == members[pair[1]].key;
            }
            by_key.retain(|at| !members[*at].shadowed);
        }
        Object { members, by_key }
    }

    /// The members that count: the last of each key.
    pub fn iter(&self) -> impl Iterator<Item = &Member> {
        self.members.iter().filter(|member| !member.shadowed)
    }

    /// Every member, the shadowed ones too.
    pub fn written(&self) -> &[Member] {
        &self.members
    }

    pub fn member(&self, key: &str) -> Option<&Member> {
        if self.by_key.is_empty() {
            return self.members.iter().rfind(|member| &*member.key == key);
        }
        let found = self.by_key.binary_search_by(|at| (*self.members[*at].key).cmp(key));
        found.ok().map(|index| &self.members[self.by_key[index]])
    }

    pub fn get(&self, key: &str) -> Option<&Json> {
        self.member(key).map(|member| &member.value)
    }
}

impl Json {
    pub fn object(span: Span, members: Vec<Member>) -> Json {
        Json { span, data: Data::Object(Arc::new(Object::new(members))) }
    }

    /// Whether it has the form of a schema: an object or a boolean.
    pub fn may_be_schema(&self) -> bool {
        matches!(self.data, Data::Object(_) | Data::Boolean(_))
    }

    /// The value of a member, if it is a string.
    pub fn text(&self, key: &str) -> Option<&str> {
        self.get(key)?.as_str()
    }

    /// Whether a member is `true`, in quotes or not.
    pub fn is_set(&self, key: &str) -> bool {
        self.get(key).is_some_and(|flag| {
            flag.as_bool().or(flag.as_str().map(|text| text.eq_ignore_ascii_case("true")))
                == Some(true)
        })
    }

    /// What a JSON pointer leads to.
    pub fn at(&self, path: &str) -> Option<&Json> {
        super::pointer::segments(path).try_fold(self, |json, segment| json.step(&segment))
    }

    pub fn as_bool(&self) -> Option<bool> {
        if let Data::Boolean(boolean) = self.data { Some(boolean) } else { None }
    }

    pub fn as_number(&self) -> Option<Num> {
        if let Data::Number(number) = self.data { Some(number) } else { None }
    }

    pub fn as_str(&self) -> Option<&str> {
        if let Data::String(text) = &self.data { Some(text) } else { None }
    }

    pub fn as_array(&self) -> Option<&[Json]> {
        if let Data::Array(items) = &self.data { Some(items) } else { None }
    }

    pub fn as_object(&self) -> Option<&Object> {
        if let Data::Object(object) = &self.data { Some(object) } else { None }
    }

    /// The value of a member, if this is an object that has it.
    pub fn get(&self, key: &str) -> Option<&Json> {
        self.as_object()?.get(key)
    }

    /// The members that count. None unless this is an object.
    pub fn members(&self) -> impl Iterator<Item = &Member> {
        self.as_object().into_iter().flat_map(Object::iter)
    }

    /// What one unescaped segment of a JSON pointer leads to.
    pub fn step(&self, segment: &str) -> Option<&Json> {
        let Some(items) = self.as_array() else { return self.get(segment) };
        let index = segment.parse::<usize>().ok().filter(|index| index.to_string() == segment)?;
        items.get(index)
    }

    /// About how many bytes a full copy takes.
    pub fn size(&self) -> usize {
        size_of::<Json>()
            + match &self.data {
                Data::String(text) => text.len(),
                Data::Array(items) => items.iter().map(Json::size).sum(),
                Data::Object(object) => object.iter().map(|m| m.key.len() + m.value.size()).sum(),
                _ => 0,
            }
    }

    pub fn to_literal(&self) -> Literal {
        match &self.data {
            Data::Null => Literal::Null,
            Data::Boolean(boolean) => Literal::Boolean(*boolean),
            Data::Number(number) => Literal::Number(*number),
            Data::String(text) => Literal::String(str::to_owned(text)),
            Data::Array(items) => Literal::Array(items.iter().map(Json::to_literal).collect()),
            Data::Object(object) => Literal::Object(
                object.iter().map(|m| (str::to_owned(&m.key), m.value.to_literal())).collect(),
            ),
        }
    }

    /// For messages: `-1`, `the string "a"`, `an array`.
    pub fn describe(&self) -> String {
        match &self.data {
            Data::String(text) if text.len() > 40 => "a string".to_owned(),
            Data::String(_) => format!("the string {}", self.to_literal()),
            Data::Array(items) if items.is_empty() => "an empty array".to_owned(),
            Data::Array(_) => "an array".to_owned(),
            Data::Object(_) => "an object".to_owned(),
            _ => self.to_literal().to_string(),
        }
    }
}
