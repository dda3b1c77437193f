use super::arguments::Call;
use super::expand;
use crate::options::{Change, Draft, Options};
use quote::quote;

fn options(arguments: proc_macro2::TokenStream) -> Options {
    Call::parse(quote!("a.json", #arguments)).unwrap().job.options
}

#[test]
fn switches_take_a_value_or_none() {
    assert!(options(quote!(exact_types)).exact_types);
    assert!(options(quote!(exact_types = true,)).exact_types);
    assert!(!options(quote!(types = false)).types);
}

#[test]
fn quotes_are_optional() {
    let options =
        options(quote!(name = User, draft = 2019 - 09, allow = [a - b, c_d], derive = Eq));
    assert_eq!((options.name.as_deref(), options.draft), (Some("User"), Some(Draft::Draft2019)));
    assert_eq!(options.allow, ["a-b", "c-d"]);
    assert_eq!(options.derive, ["Eq"]);
}

#[test]
fn pairs_have_three_spellings() {
    let expected = options(quote!(rename = "a=A", rename = "/b=B")).selected;
    assert_eq!(expected.len(), 2);
    assert_eq!(options(quote!(rename = ["a=A", "/b=B"])).selected, expected);
    assert_eq!(options(quote!(rename = { a: A, "/b" = "B" })).selected, expected);
    let generic = options(quote!(replace = { a: Map<A, B>, b: [u8; 4] })).selected;
    assert!(matches!(&generic[0].change, Change::Replace(text) if text.contains('B')));
    assert!(matches!(&generic[1].change, Change::Replace(text) if text.starts_with('[')));
}

#[test]
fn several_roots_may_be_in_an_array() {
    assert_eq!(Call::parse(quote!(["a.json", "b.json"], "c.json")).unwrap().job.inputs.len(), 3);
}

#[test]
fn each_failure_is_one_compile_error() {
    let cases = [
        (quote!(), "expected a schema"),
        (quote!(concat!("a", "b")), "expected a schema"),
        (quote!("a.json", nmae = "A"), "did you mean `name`?"),
        (quote!("a.json", name), "needs a value"),
        (quote!("a.json", name = "A", name = "B"), "given twice"),
        (quote!("no such file.json"), "cannot read `no such file.json`"),
        (quote!({ "minLength": -1, "type": "strng" }), "<inline>:1:15"),
        (quote!({ "const": 1 2 }), "expected `,` or `}`"),
        (quote!(inline = "type: [strng]"), "did you mean `string`?"),
    ];
    for (arguments, expected) in cases {
        let output = expand(arguments).to_string();
        assert_eq!(output.matches("compile_error").count(), 1, "{output}");
        assert!(output.contains(expected), "{output}");
    }
}

#[test]
fn a_warning_is_a_deprecation_unless_allowed() {
    assert!(expand(quote!({ "title": 5 })).to_string().contains("SCHEMA_WARNING"));
    let allowed = expand(quote!({ "title": 5 }, allow = "warnings")).to_string();
    assert!(!allowed.contains("SCHEMA_WARNING") && !allowed.contains("compile_error"));
}
