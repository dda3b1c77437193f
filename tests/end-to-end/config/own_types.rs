//! The recipes for `format_type`, and when its formats are checked.

use schema_codegen::{Builder, Level};
use schema_runtime::ErrorKind;
use schema_runtime::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Moment(#[serde(with = "time::serde::rfc3339")] pub time::OffsetDateTime);

macro_rules! recipe {
    ($test:ident: $($moment:ident)::+ $(<$($zone:ident)::+>)?, $($day:ident)::+) => {
        #[test]
        fn $test() {
            schema_macros::include_schema!(name = Event, edition = 3, {
                "type": "object",
                "properties": {
                    "at": { "type": "string", "format": "date-time" },
                    "day": { "type": "string", "format": "date", "default": "2024-02-29" },
                    "id": { "type": "string", "format": "uuid" },
                    "link": { "type": "string", "format": "uri" }
                }
            }, format_type = {
                "date-time": $($moment)::+ $(<$($zone)::+>)?, "date": $($day)::+, "uuid": uuid::Uuid, "uri": url::Url
            });
            let json = r#"{"at":"2024-05-01T10:00:00Z","day":"2024-02-29","id":"67e55044-10b1-426f-9247-bb680e5fe0c8","link":"https://example.com/a"}"#;
            let event = Event::from_json(json).unwrap();
            assert_eq!(event.to_json().unwrap(), json);
            let toml = "at = 2024-05-01 10:00:00Z\nday = 2024-02-29\nid = '67e55044-10b1-426f-9247-bb680e5fe0c8'\nlink = 'https://example.com/a'";
            assert_eq!(Event::from_toml(toml).unwrap(), event);
            assert_eq!(Event::from_yaml("at: 2024-05-01t12:00:00.5+02:00").unwrap().with_defaults().day, event.day);

            let errors = Event::from_yaml("at: 2024-05-01\nday: 2023-02-29\nid: '1'\nlink: a b").unwrap_err();
            assert_eq!(errors.iter().filter(|it| matches!(it.kind(), ErrorKind::Format { .. })).count(), 4);
        }
    };
}

recipe!(with_chrono: chrono::DateTime<chrono::FixedOffset>, chrono::NaiveDate);
recipe!(with_jiff: jiff::Timestamp, jiff::civil::Date);
recipe!(with_time: crate::own_types::Moment, time::Date);

/// The codes of the warnings for a schema with three formats.
fn warnings(edition: u32, options: &[(&str, &str)]) -> Vec<String> {
    let schema = r#"{"type": "object", "properties": {"a": {"type": "string", "format": "date-time"},
        "b": {"type": "string", "format": "uuid"}, "c": {"type": "string", "format": "sku"}}}"#;
    let mut builder = Builder::inline("event.json", schema);
    options.iter().for_each(|(name, value)| _ = builder.option(name, value));
    let generated = builder.edition(edition).generate_quietly().unwrap();
    let warnings = generated.findings().iter().filter(|it| it.level() == Level::Warning);
    warnings.map(|it| it.code().to_owned()).collect()
}

#[test]
fn formats_that_are_not_checked_get_one_warning_from_edition_3() {
    let (moment, id) =
        (("format_type", "date-time=jiff::Timestamp"), ("format_type", "uuid=uuid::Uuid"));
    assert_eq!(warnings(3, &[]), ["unchecked-format"]);
    assert_eq!(warnings(3, &[moment]), ["unchecked-format"]);
    for options in [&[moment, id][..], &[("formats", "assert")], &[("formats", "ignore")]] {
        assert_eq!(warnings(3, options), [""; 0]);
    }
    assert_eq!(warnings(2, &[]), [""; 0]);
    assert_eq!(
        warnings(3, &[("format_type", "date-time=time::OffsetDateTime"), id]),
        ["unfit-format-type"]
    );
}
