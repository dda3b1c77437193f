//! The option `defaults = "fill"`.

use schema_runtime::prelude::*;
use serde_json::json;

macro_rules! service {
    ($module:ident, $edition:tt) => {
        mod $module {
            use super::*;

            schema_macros::include_schema!("end-to-end/config/service.json", edition = $edition, defaults = "fill");

            #[test]
            fn a_member_with_a_default_is_no_option() {
                let service = Service::from_yaml("name: a").unwrap();
                let plain: (i64, &str, bool) = (service.port, &service.log.level, service.log.file.rotate);
                assert_eq!(plain, (8080, "info", true));
                assert!(service.tls.is_none() && service.labels.is_none() && service.parent.next.is_none());
                assert_eq!(service, Service::new("a".to_owned()));
                assert_eq!(service, serde_json::from_str(r#"{"name": "a"}"#).unwrap());
                assert_eq!(service, Service::from_value(&json!({"name": "a"})).unwrap());
                assert!(Service::from_yaml("port: 1").is_err() && Service::from_yaml("{name: a, port: null}").is_err());
            }

            #[test]
            fn what_was_filled_is_valid_and_written() {
                let given = json!({
                    "name": "a", "log": {"level": "warn"}, "tls": {"cert": "c"},
                    "source": {"url": "u"}, "peers": [{}, {"weight": 1}], "queue": {"kind": "disk"}
                });
                let service = Service::from_value(&given).unwrap();
                let filled = json!({
                    "name": "a", "port": 8080, "debug": false, "parent": {"depth": 0}, "log": {"level": "warn", "file": {"rotate": true}},
                    "tls": {"cert": "c", "verify": true}, "source": {"url": "u", "retries": 3},
                    "peers": [{}, {"weight": 1}], "queue": {"kind": "disk", "path": "data"}
                });
                assert_eq!(serde_json::to_value(&service).unwrap(), filled);
                assert_eq!(Service::from_json(service.to_json().unwrap()).unwrap(), service);
            }

            #[test]
            fn an_absent_tag_reads_as_its_default() {
                let queue = serde_json::to_value(Service::from_yaml("name: a").unwrap().queue).unwrap();
                assert_eq!(queue, json!({"kind": "memory", "size": 100}));
            }
        }
    };
}

service!(first, 1);
service!(second, 2);
service!(third, 3);

#[test]
fn explain_says_why_a_field_stays_an_option() {
    let mut builder = schema_codegen::Builder::new("end-to-end/config/service.json");
    let text = builder.edition(3).defaults("fill").explain().unwrap();
    let below = |field: &str| text.lines().skip_while(|line| !line.contains(field)).nth(1).unwrap();
    assert!(below("port: i64").contains("filled with 8080"), "{text}");
    assert!(below("file: String").contains("could make a document invalid"), "{text}");
    assert!(below("weight: Option<i64>").contains("`uniqueItems`"), "{text}");
    assert!(below("next: Option<").contains("not filled"), "{text}");
}
