//! Values that suit a format, or the name of a member.

use super::random::Random;
use crate::graph::Notes;
use heck::ToSnakeCase;
use schema_runtime::__private::Num;

/// For where nothing is known.
pub(super) const PLAIN: [&str; 8] =
    ["example", "sample", "demo", "alpha", "beta", "gamma", "delta", "omega"];

type Texts = &'static [&'static str];

const DATE_TIMES: Texts = &["2024-05-17T09:30:00Z", "2025-01-08T16:45:12Z", "2023-11-02T00:00:00Z"];
const DATES: Texts = &["2024-05-17", "2025-01-08", "2023-11-02"];
const EMAILS: Texts = &["ada@example.com", "grace@example.org", "alan@example.net"];
const HOSTS: Texts = &["example.com", "api.example.com", "www.example.org"];
const IPV4: Texts = &["192.0.2.1", "198.51.100.7", "203.0.113.42"];
const URLS: Texts =
    &["https://example.com/", "https://example.com/docs", "https://example.org/a/1"];
const UUIDS: Texts = &[
    "3f2b8c1e-5d4a-4e7b-9c60-1a2b3c4d5e6f",
    "7c9e6679-7425-40de-944b-e07fc1f90ae7",
    "b5d1a0c4-92e3-4f68-8a17-6c0de2f4b391",
];
const COLORS: Texts = &["#336699", "#ff8800", "#22aa55"];
const PHONES: Texts = &["+12025550123", "+12025550187"];
const REGEXES: Texts = &["^[a-z]+$", "^v[0-9]+"];
const SECRETS: Texts = &["not-a-real-secret", "change-me"];

/// Each row has its names, and their values.
const FORMATS: &[(&str, Texts)] = &[
    ("date-time datetime timestamp", DATE_TIMES),
    ("date", DATES),
    ("time", &["09:30:00Z", "16:45:12+01:00", "09:30:00"]),
    ("partial-time time-local", &["09:30:00", "16:45:12"]),
    ("date-time-local partial-date-time", &["2024-05-17T09:30:00", "2025-01-08T16:45:12"]),
    ("duration", &["PT30M", "P1D", "PT1H30M"]),
    ("email idn-email", EMAILS),
    ("hostname idn-hostname host-name", HOSTS),
    ("ipv4 ip-address ip", IPV4),
    ("ipv6", &["2001:db8::1", "2001:db8::8:800", "2001:db8:1::2"]),
    ("mac", &["00:00:5e:00:53:01", "00:00:5e:00:53:2a"]),
    ("cidr", &["192.0.2.0/24", "198.51.100.0/24"]),
    ("uri iri url uri-reference iri-reference uriref", URLS),
    ("uri-template", &["https://example.com/users/{id}", "https://example.com/search{?q}"]),
    ("uuid guid", UUIDS),
    ("json-pointer", &["/items/0", "/name", "/a/b"]),
    ("relative-json-pointer", &["0/name", "1/items/0"]),
    ("regex", REGEXES),
    ("color", COLORS),
    ("style", &["color: red", "margin: 0"]),
    ("phone", PHONES),
    ("byte base64 base64url", &["ZXhhbXBsZQ==", "c2FtcGxl"]),
    ("json", &[r#"{"key":"value"}"#, r#"{"enabled":true}"#]),
    ("base64-json", &["eyJrZXkiOiJ2YWx1ZSJ9"]),
    ("password", SECRETS),
    ("int32 int64 uint32 uint64 int-or-string", &["42", "7", "1024"]),
    ("decimal", &["19.99", "4.5"]),
];

const NAMED_TEXTS: &[(&str, Texts)] = &[
    ("email mail", EMAILS),
    ("url uri href link homepage website endpoint schema repository", URLS),
    ("host hostname domain server", HOSTS),
    ("ip", IPV4),
    ("uuid guid uid", UUIDS),
    ("at time timestamp created updated modified", DATE_TIMES),
    ("date day birthday", DATES),
    ("timeout interval duration delay", &["30s", "5m", "1h"]),
    ("version", &["1.0.0", "2.3.1", "0.4.2"]),
    ("id identifier", &["a1b2c3", "x7k9p2", "m4n8q5"]),
    ("path dir directory folder root cwd", &["src", "docs/guide", "build/output"]),
    ("file filename", &["notes.txt", "config.json", "src/main.rs"]),
    ("glob include exclude ignore", &["src/**", "*.json", "docs/*.md"]),
    ("pattern regex regexp", REGEXES),
    (
        "description summary comment note message text body reason",
        &["A short text.", "Some more words."],
    ),
    ("title label heading subject", &["Getting started", "Weekly report", "First steps"]),
    (
        "author owner maintainer contributor person",
        &["Ada Lovelace", "Grace Hopper", "Alan Turing"],
    ),
    ("user username login first_name given_name", &["ada", "grace", "alan"]),
    ("last_name family_name surname", &["Lovelace", "Hopper", "Turing"]),
    ("password secret token", SECRETS),
    ("phone telephone mobile", PHONES),
    ("street address", &["12 Main Street", "3 Station Road"]),
    ("city", &["Lisbon", "Toronto", "Nairobi"]),
    ("country", &["US", "DE", "JP"]),
    ("zip postcode postal_code zip_code", &["10115", "94103"]),
    ("currency", &["USD", "EUR", "JPY"]),
    ("language lang locale", &["en", "de", "fr"]),
    ("timezone time_zone", &["UTC", "Europe/Paris"]),
    ("color colour", COLORS),
    ("command cmd script run", &["make test", "echo hello"]),
    ("branch", &["main", "develop"]),
    ("license licence", &["MIT", "Apache-2.0"]),
    ("mime mime_type media_type content_type", &["application/json", "text/plain"]),
];

const NAMED_NUMBERS: &[(&str, &[i64])] = &[
    ("port", &[8080, 443, 5432]),
    ("year", &[2024, 1999]),
    ("age", &[36, 28, 54]),
    ("id", &[1001, 42, 317]),
    ("timeout interval duration delay seconds ttl", &[30, 60, 300]),
    ("width height size length bytes", &[640, 256, 1024]),
    ("amount price total cost", &[250, 20, 1200]),
    ("percent percentage limit", &[50, 10, 100]),
    ("status status_code", &[200, 404]),
    ("at time timestamp created updated", &[1_715_938_200, 1_736_354_712]),
];

/// What a schema and its place suggest for a scalar.
pub(super) struct Hints<'a> {
    /// The key of the member, or of the array that the value is in.
    pub name: Option<&'a str>,
    pub format: Option<&'a str>,
}

impl Hints<'_> {
    pub const NONE: Hints<'static> = Hints { name: None, format: None };

    /// The best first.
    pub fn texts(&self, random: &mut Random) -> Vec<&'static str> {
        let by_format = self.format.map(of_format);
        let by_name = self.name.map(|name| of_name(NAMED_TEXTS, name));
        by_format.into_iter().chain(by_name).flat_map(|it| random.rotated(it)).copied().collect()
    }

    /// The best first.
    pub fn numbers(&self, is_integer: bool, random: &mut Random) -> Vec<Num> {
        let Some(name) = self.name else { return Vec::new() };
        let named = random.rotated(of_name(NAMED_NUMBERS, name)).into_iter().copied();
        let mut numbers: Vec<Num> = named.map(Num::Int).collect();
        let small = 1 + random.below(9) as i64;
        if !is_integer && random.below(2) == 0 {
            numbers.push(Num::Float(small as f64 + 0.5));
        }
        numbers.push(Num::Int(small));
        numbers
    }
}

/// The row of the formats that `contentEncoding` and `contentMediaType` amount to.
pub(super) fn content_format(notes: &Notes) -> Option<&'static str> {
    let is_base64 =
        notes.content_encoding.as_deref().is_some_and(|it| it.eq_ignore_ascii_case("base64"));
    match (is_base64, notes.content_media_type.as_deref().is_some_and(|it| it.ends_with("json"))) {
        (true, true) => Some("base64-json"),
        (true, false) => Some("base64"),
        (false, true) => Some("json"),
        (false, false) => None,
    }
}

pub(super) fn of_format(format: &str) -> Texts {
    look_up(FORMATS, format).unwrap_or_default()
}

/// Goes by the last words of the name, since `userEmails` are emails.
fn of_name<T>(table: &[(&str, &'static [T])], name: &str) -> &'static [T] {
    let name = name.to_snake_case();
    let mut endings = name.rmatch_indices('_').take(2).map(|(index, _)| &name[index + 1..]);
    let (last, last_two) = (endings.next(), endings.next());
    let endings = [Some(&*name), last_two, last].into_iter().flatten();
    let mut words = endings.flat_map(|word| [word, word.strip_suffix('s').unwrap_or(word)]);
    words.find_map(|word| look_up(table, word)).unwrap_or_default()
}

fn look_up<T: Copy>(table: &[(&str, T)], word: &str) -> Option<T> {
    let row = table.iter().find(|(names, _)| names.split(' ').any(|name| name == word));
    row.map(|(_, values)| *values)
}
