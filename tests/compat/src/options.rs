//! Every option: in the macro, in build.rs and on the command line.

use schema_runtime::serde_json::{self, json};
use schema_runtime::{Schema, Value};
use std::process::{Command, Output, Stdio};

pub fn is_upper(text: &str) -> bool {
    text == text.to_uppercase()
}

pub fn without(instance: &Value, key: &Value) -> Result<(), String> {
    match key.as_str().and_then(|key| instance.get(key)) {
        Some(_) => Err(format!("{key} is not allowed")),
        None => Ok(()),
    }
}

mod by_macro {
    schema_macros::include_schema!(
        "schemas/order.json",
        "schemas/refund.yaml",
        name = "Purchase",
        draft = 7,
        formats = "assert",
        map = "https://example.com/=schemas/vendor",
        exact_types,
        unknown_fields = ignore,
        types = true,
        allow = "invalid-default",
        deny = ["warnings"],
        derive = [Eq, "money=Copy"],
        attribute = "money=#[repr(align(32))]",
        visibility = pub(crate),
        rename = { "state": Status },
        replace = { "grade": char },
        format_type = { "ipv4": std::net::Ipv4Addr },
        format = { "upper": crate::options::is_upper },
        keyword = { "x-without": crate::options::without },
    );
}

mod by_build_script {
    include!(concat!(env!("OUT_DIR"), "/shop.rs"));
}

macro_rules! every_option_holds {
    ($shop:ident) => {
        #[test]
        fn $shop() {
            use $shop::{Money, Purchase, PurchaseObject, Refund, Status};
            let total = Money { cents: 5 };
            let (host, code) = (std::net::Ipv4Addr::LOCALHOST, "A".to_owned());
            let order = PurchaseObject { total, grade: 'B', state: Status::Paid, host, code };
            let document = serde_json::to_value(&order).unwrap();
            assert_eq!(Purchase::from_value(&document), Ok(Purchase::Object(order)));
            assert_eq!(Purchase::from_json("5"), Ok(Purchase::Other(json!(5))));
            assert_eq!((Refund::new(total).amount, align_of::<Money>()), (total, 32));
            for key in ["grade", "host", "code", "secret"] {
                let mut invalid = document.clone();
                invalid[key] = json!("z");
                assert!(!Purchase::is_valid(&invalid), "{key}");
            }
        }
    };
}
every_option_holds!(by_macro);
every_option_holds!(by_build_script);

#[test]
fn inline_schemas() {
    schema_macros::include_schema!({ "minimum": 1 }, name = Braced, types = false);
    schema_macros::include_schema!(inline = "enum: [a]", name = Text, visibility = private);
    assert_eq!(Braced::from_json("1"), Ok(Braced));
    assert_eq!(Text::from_json(r#""a""#), Ok(Text::A));
}

fn program(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_compat-schema-codegen"));
    command.args(arguments.split_whitespace()).stdin(Stdio::null());
    command
}

#[track_caller]
fn run(command: &mut Command, status: i32) -> String {
    let Output { status: found, stdout, stderr } = command.output().unwrap();
    assert_eq!(found.code(), Some(status), "{}", String::from_utf8_lossy(&stderr));
    String::from_utf8(stdout).unwrap()
}

#[test]
fn by_command_line() {
    let arguments = "generate schemas/order.json schemas/refund.yaml --name Purchase --draft 7
        --formats assert --map https://example.com/=schemas/vendor --exact-types
        --unknown-fields ignore --allow invalid-default --deny warnings --derive Eq
        --derive money=Copy --attribute money=#[repr(align(32))] --visibility pub(crate)
        --rename state=Status --replace grade=char --format-type ipv4=std::net::Ipv4Addr
        --format upper=crate::options::is_upper --keyword x-without=crate::options::without";
    assert_eq!(run(&mut program(arguments), 0), include_str!(concat!(env!("OUT_DIR"), "/shop.rs")));
}

#[test]
fn the_other_commands_and_flags() {
    let output = concat!(env!("CARGO_TARGET_TMPDIR"), "/compat-money.rs");
    run(program("generate schemas/vendor/money.json --no-types -o").arg(output), 0);
    run(program("generate schemas/vendor/money.json --no-types --check --output").arg(output), 0);
    run(program("generate schemas/vendor/money.json --check -o").arg(output), 1);
    let money = std::fs::File::open("schemas/vendor/money.json").unwrap();
    assert!(run(program("explain - --name Cash").stdin(money), 0).contains("Cash"));
    assert!(run(&mut program("--version"), 0).contains(env!("CARGO_PKG_VERSION")));
    run(&mut program("--help"), 0);
    run(&mut program("check"), 2);
    run(&mut program("check schemas/vendor/money.json"), 0);

    let printed = run(&mut program("check schemas/faulty.json --json"), 1);
    let finding = &serde_json::from_str::<Value>(&printed).unwrap()[0];
    let fields = ["level", "code", "file", "line", "column", "pointer"].map(|key| &finding[key]);
    assert_eq!(
        json!(fields),
        json!(["error", "invalid-keyword", "schemas/faulty.json", 1, 15, "/minItems"])
    );
    assert!(finding["message"].is_string() && finding.get("help").is_some());
}

#[test]
fn trying_documents() {
    let validate = "validate schemas/vendor/money.json documents/coins.jsonl --edition 2";
    let printed = run(program(validate).args(["--json", "--why", "--type", "money"]), 1);
    let entries: Vec<Value> = serde_json::from_str(&printed).unwrap();
    let fields = |entry: &Value| json!([entry["file"], entry["line"], entry["valid"]]);
    assert_eq!(fields(&entries[0]), json!(["documents/coins.jsonl", 1, true]));
    assert_eq!(fields(&entries[1]), json!(["documents/coins.jsonl", 2, false]));
    let (error, reason) = (&entries[1]["errors"][0], &entries[0]["why"][0]);
    let fields = ["instanceLocation", "keywordLocation", "line", "column"].map(|key| &error[key]);
    assert_eq!(json!(fields), json!(["/cents", "/properties/cents/type", 2, 11]));
    assert!(error["error"].is_string() && reason["message"].is_string());
    let fields = ["instanceLocation", "values", "file", "line", "column", "pointer"];
    assert!(fields.iter().all(|key| reason.get(key).is_some()));

    let cases = std::fs::File::open("documents/cases.toml").unwrap();
    run(program("test schemas/vendor/money.json - --syntax toml --type money").stdin(cases), 0);
    run(
        &mut program(
            "test schemas/vendor/money.json documents/cases.toml --type /properties/cents",
        ),
        1,
    );
}
