//! Documents respelled as YAML and as TOML, which must get the errors of their JSON at their own lines.
//!
//! Each key and value is known by its offset in the compact JSON, which is where an error of that
//! text points.

use crate::json::Json;
use crate::laws::{Fault, describe};
use crate::shard::Observation;
use schema_probe::protocol::{Entry, Problem, Reply};
use std::collections::{BTreeMap, BTreeSet};

/// The parsers have limits of their own, which are not the subject here.
const MOST_LEVELS: usize = 60;
const LONGEST_KEY: usize = 1000;

#[derive(Default)]
pub(crate) struct Respelled {
    pub text: String,
    /// By offset.
    lines: BTreeMap<usize, usize>,
    breaks: usize,
}

/// A value with its offset.
struct Placed {
    at: usize,
    content: Content,
}

enum Content {
    /// A number, a boolean or `null`.
    Token(String),
    Text(String),
    Items(Vec<Placed>),
    Members(Vec<Member>),
}

struct Member {
    at: usize,
    key: String,
    value: Placed,
}

impl Placed {
    /// `None` for what only JSON can say, such as a key twice or half of a surrogate pair.
    fn of(json: &Json, next: &mut usize, depth: usize) -> Option<Placed> {
        let at = Some(*next).filter(|_| depth <= MOST_LEVELS)?;
        let content = match json {
            Json::Scalar(token) => {
                *next += token.len();
                match token.starts_with('"') {
                    true => Content::Text(serde_json::from_str(token).ok()?),
                    false => serde_json::from_str(token)
                        .ok()
                        .map(|_: serde_json::Value| Content::Token(token.clone()))?,
                }
            }
            Json::Array(items) => {
                let items = items.iter().map(|item| {
                    *next += 1;
                    Placed::of(item, next, depth + 1)
                });
                let items: Vec<_> = items.collect::<Option<_>>()?;
                *next += 1 + usize::from(items.is_empty());
                Content::Items(items)
            }
            Json::Object(members) => {
                let mut keys = BTreeSet::new();
                let members = members.iter().map(|(written, value)| {
                    let (at, key) = (*next + 1, serde_json::from_str::<String>(written).ok()?);
                    *next = at + written.len() + 1;
                    let is_fit = quoted(&key).len() < LONGEST_KEY && keys.insert(key.clone());
                    Some(Member { at, key, value: Placed::of(value, next, depth + 1)? })
                        .filter(|_| is_fit)
                });
                let members: Vec<_> = members.collect::<Option<_>>()?;
                *next += 1 + usize::from(members.is_empty());
                Content::Members(members)
            }
        };
        Some(Placed { at, content })
    }

    fn members(&self) -> Option<&[Member]> {
        if let Content::Members(members) = &self.content { Some(members) } else { None }
    }

    /// The items, if there are some and all are objects.
    fn tables(&self) -> Option<&[Placed]> {
        let Content::Items(items) = &self.content else { return None };
        (!items.is_empty() && items.iter().all(|item| item.members().is_some())).then_some(items)
    }
}

/// In double quotes, as both syntaxes take it.
fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}' => {
            format!("\\u{:04x}", u32::from(c))
        }
        _ if c.is_control() => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

/// Without quotes, where it is a plain word.
fn word(text: &str) -> String {
    let is_plain = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-')
        && !["true", "false", "null"].contains(&&*text.to_lowercase());
    if is_plain { text.to_owned() } else { quoted(text) }
}

impl Respelled {
    pub fn yaml(document: &Json) -> Option<Respelled> {
        let mut yaml = Respelled::default();
        yaml.write("# A comment\n");
        yaml.block(&Placed::of(document, &mut 0, 0)?, 0);
        Some(yaml)
    }

    pub fn toml(document: &Json) -> Option<Respelled> {
        let mut toml = Respelled::default();
        toml.table(&Placed::of(document, &mut 0, 0)?, "")?;
        Some(toml)
    }

    fn write(&mut self, text: &str) {
        self.breaks += text.matches('\n').count();
        self.text += text;
    }

    /// Notes that the key or value with this offset starts in the current line.
    fn mark(&mut self, at: usize) {
        self.lines.entry(at).or_insert(self.breaks + 1);
    }

    /// Writes a value from here to the end of its last line. Its further lines get the `indent`.
    fn block(&mut self, value: &Placed, indent: usize) {
        self.mark(value.at);
        let margin = |index: usize| " ".repeat(if index == 0 { 0 } else { indent });
        match &value.content {
            Content::Token(token) => self.write(&format!("{token}\n")),
            Content::Text(text) => self.write(&format!("{}\n", word(text))),
            Content::Items(items) if items.is_empty() => self.write("[]\n"),
            Content::Members(members) if members.is_empty() => self.write("{}\n"),
            Content::Items(items) => items.iter().enumerate().for_each(|(index, item)| {
                self.write(&format!("{}- ", margin(index)));
                self.block(item, indent + 2);
            }),
            Content::Members(members) => members.iter().enumerate().for_each(|(index, member)| {
                self.mark(member.at);
                let is_nested = match &member.value.content {
                    Content::Items(items) => !items.is_empty(),
                    Content::Members(members) => !members.is_empty(),
                    _ => false,
                };
                let gap =
                    if is_nested { format!("\n{}", " ".repeat(indent + 2)) } else { " ".into() };
                self.write(&format!("{}{}:{gap}", margin(index), word(&member.key)));
                self.block(&member.value, indent + 2);
            }),
        }
    }

    /// Writes the body of a table, and then the tables inside it.
    fn table(&mut self, table: &Placed, path: &str) -> Option<()> {
        self.mark(table.at);
        let has_header = |it: &&Member| it.value.members().is_some() || it.value.tables().is_some();
        let (nested, plain): (Vec<_>, Vec<_>) = table.members()?.iter().partition(has_header);
        for member in plain {
            self.write("\n");
            self.mark(member.at);
            self.write(&format!("{} = ", word(&member.key)));
            self.inline(&member.value, "\n  ")?;
        }
        for Member { at, key, value } in nested {
            let path = format!("{path}{}", word(key));
            let header =
                if value.tables().is_some() { format!("[[{path}]]") } else { format!("[{path}]") };
            for table in value.tables().unwrap_or(std::slice::from_ref(value)) {
                self.write(&format!("\n\n{header}"));
                [*at, value.at].into_iter().for_each(|at| self.mark(at));
                self.table(table, &format!("{path}."))?;
            }
        }
        Some(())
    }

    /// `gap` goes before each item of an array.
    fn inline(&mut self, value: &Placed, gap: &str) -> Option<()> {
        self.mark(value.at);
        match &value.content {
            Content::Token(token) => {
                let is_integer = token.bytes().skip(1).all(|byte| byte.is_ascii_digit());
                let is_beyond = is_integer && token.parse::<i64>().is_err() || token == "-0";
                (token != "null" && !is_beyond).then(|| self.write(token))?;
            }
            Content::Text(text) => self.write(&quoted(text)),
            Content::Items(items) => {
                self.write("[");
                for item in items {
                    self.write(gap);
                    self.inline(item, gap)?;
                    self.write(",");
                }
                self.write("]");
            }
            Content::Members(members) => {
                self.write("{");
                for (index, member) in members.iter().enumerate() {
                    self.mark(member.at);
                    self.write(&format!(
                        "{} {} = ",
                        if index == 0 { "" } else { "," },
                        word(&member.key)
                    ));
                    self.inline(&member.value, " ")?;
                }
                self.write(" }");
            }
        }
        Some(())
    }
}

/// How the errors of the YAML and of the TOML differ from those of the JSON.
pub(crate) fn faults(document: &Json, observation: &Observation) -> Vec<Fault> {
    let refusal = |wanted: Entry| {
        observation.replies.iter().find_map(|(entry, reply)| match reply {
            Reply::Refused(problems) if *entry == wanted => Some(problems),
            _ => None,
        })
    };
    let Some(of_json) = refusal(Entry::FromJson { pretty: false }) else { return Vec::new() };
    let fault = |(entry, respelled): (Entry, Option<Respelled>)| {
        let (found, Respelled { text, lines, .. }) = (refusal(entry)?, respelled?);
        let placed = |it: &Problem, line| (line, it.pointer.clone(), it.message.clone());
        let line_of = |it: &Problem| lines.get(&it.position?.1).copied();
        let mut wanted = Vec::from_iter(of_json.iter().map(|it| placed(it, line_of(it))));
        let mut given =
            Vec::from_iter(found.iter().map(|it| placed(it, it.position.map(|at| at.0))));
        let is_in_order = given.is_sorted_by_key(|(line, ..)| *line);
        [&mut wanted, &mut given].into_iter().for_each(|list| list.sort());
        let message = match wanted.iter().zip(&given).find(|(wanted, given)| wanted != given) {
            Some((wanted, given)) => {
                format!("its errors differ: {given:?} for {wanted:?} in {text:.600}")
            }
            None if wanted.len() != given.len() => {
                format!("its errors differ: {}", describe(found))
            }
            None if !is_in_order => format!("its errors are out of order: {}", describe(found)),
            None => return None,
        };
        Some(Fault { entry, message })
    };
    let both = [
        (Entry::FromYaml, Respelled::yaml(document)),
        (Entry::FromToml, Respelled::toml(document)),
    ];
    both.into_iter().filter_map(fault).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use schema_probe::protocol::ProblemKind;

    #[test]
    fn an_error_in_another_line_is_a_fault() {
        let json = r#"{"a":{"b":[1,"x y"]},"c":true}"#;
        let document = Json::parse(json).unwrap();
        let yaml = "# A comment\na:\n  b:\n    - 1\n    - \"x y\"\nc: true\n";
        assert_eq!(Respelled::yaml(&document).unwrap().text, yaml);
        let refusal = |line, offset| {
            let (pointer, message, rule) = Default::default();
            let (position, kind) = (Some((line, offset)), ProblemKind::Other);
            Reply::Refused(vec![Problem { pointer, message, rule, position, kind }])
        };
        let count = |line| {
            let of_json =
                (Entry::FromJson { pretty: false }, refusal(1, json.find("\"x").unwrap()));
            let replies = vec![of_json, (Entry::FromYaml, refusal(line, 0))];
            faults(&document, &Observation { replies, crash: None }).len()
        };
        assert_eq!([4, 5].map(count), [1, 0]);
    }
}
