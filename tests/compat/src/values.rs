//! The values that options take: diagnostic codes, drafts, modes and selectors.

use schema_codegen::Builder;

const CODES: &str = "
    not-a-schema duplicate-key duplicate-value misspelt-keyword misspelt-name
    keyword-of-another-draft nonstandard-keyword keyword-beside-ref keyword-inside-properties
    missing-properties pattern-as-name incomplete-keyword schema-as-value inapplicable-keyword
    single-item-tuple if-without-required not-without-required boolean-as-const
    constant-condition not-required-together if-in-union overlapping-one-of vacuous-any-of
    catch-all-branch tag-without-branch dead-branch wrong-level undeclared-property
    closed-object-blind count-includes-others required-but-forbidden conflicting-property
    unsatisfiable empty-range impossible-value null-rejected pattern-matches-everything
    half-anchored-pattern malformed-pattern unanchored-pattern dangling-pointer
    pointer-to-wrong-type invalid-default invalid-example unused-definition invalid-keyword
    broken-keyword nonstandard-yaml patch-mismatch no-types invalid-annotation
    unknown-metaschema broken-definition unfit-mapping underivable unreadable-variant
    next-edition ref-cycle";

fn garden(option: &str, value: &str) -> String {
    let mut builder = Builder::new("schemas/garden.yaml");
    builder.edition(2).option(option, value).generate_quietly().unwrap().to_string()
}

#[test]
fn every_code_can_be_allowed_and_denied() {
    let (mut allowing, mut denying) =
        (Builder::inline("a.json", "{}"), Builder::inline("a.json", "{}"));
    for code in CODES.split_whitespace().chain(["warnings"]) {
        allowing.allow(code);
        denying.deny(code);
    }
    let _ = allowing.generate_quietly().unwrap();
    let _ = denying.generate_quietly().unwrap();
}

#[test]
fn the_codes_of_errors() {
    let schemas = [(r#"{"not": 1}"#, "invalid-schema"), (r##"{"$ref": "#/a"}"##, "unresolved-ref")];
    for (schema, code) in schemas {
        let error = Builder::inline("a.json", schema).generate_quietly().unwrap_err();
        assert!(error.findings().iter().any(|finding| finding.code() == code), "{error}");
    }
}

#[test]
fn drafts_and_modes() {
    let options = "draft=3 draft=4 draft=6 draft=7 draft=2019-09 draft=2020-12 edition=1
        formats=ignore unknown_fields=keep direction=response visibility=pub types=false
        lenient=false";
    for (name, value) in options.split_whitespace().filter_map(|it| it.split_once('=')) {
        let _ = Builder::inline("a.json", "{}").option(name, value).generate_quietly().unwrap();
    }
}

#[test]
fn selectors() {
    let operations = ["tag:beds", "GET /beds/{id}", "/paths/~1beds~1{id}", "GetBedsIdResponse"];
    for selector in operations.into_iter().chain(["Bed", "Be*", "#/components/schemas/Bed"]) {
        let code = garden("only", selector);
        assert!(code.contains("BedEast") && !code.contains("Saw"), "{selector}");
    }
    assert!(garden("builders", "Bed").contains("BedBuilder"));
}

#[test]
fn renamed_variants_and_fields() {
    schema_macros::include_schema!(
        "schemas/garden.yaml",
        edition = 2,
        only = ["Light", "Delivery"],
        rename = { "Light::Sun": Full, "Delivery::to": address, "DeliveryVia::Courier::code": pin },
        attribute = "#[doc(alias = \"garden\")]",
    );
    let via = DeliveryVia::Courier { pin: Light::Full.to_string() };
    let delivery = Delivery { address: None, via, ..Delivery::new() };
    let expected = schema_runtime::serde_json::json!({"via": "courier", "code": "sun"});
    assert_eq!(schema_runtime::serde_json::to_value(delivery).unwrap(), expected);
}

#[test]
fn the_default_features() {
    let schema = "$ref: http://json-schema.org/draft-07/schema#";
    let _ = Builder::inline("a.yaml", schema).generate_quietly().unwrap();
}
