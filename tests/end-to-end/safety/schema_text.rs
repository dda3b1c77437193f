//! Text in a schema stays text. The `cargo:` lines are tested beside the code that prints them.

use crate::{text_error, verdict};
use schema_codegen::Builder;
use schema_macros::include_schema;
use schema_runtime::serde_json::{self, json};

const HOSTILE: &str = "\"#*/ {0} {x:?} %s \\ \r\ncompile_error!(); /* \u{202e}\0";

include_schema!(
    name = "Hostile",
    allow = "warnings",
    inline = r###"
title: &text "\"#*/ {0} {x:?} %s \\ \r\ncompile_error!(); /* \u202e\0"
description: *text
type: object
properties:
  *text : {enum: [*text, "{}"], default: *text, description: *text, deprecated: true}
  fixed: {const: *text}
  matched: {type: string, pattern: "^\"#\\*/ \\{0\\}"}
required: [fixed]
"###
);

#[test]
fn it_compiles_and_keeps_its_meaning() {
    let value = json!({ HOSTILE: HOSTILE, "fixed": HOSTILE, "matched": HOSTILE });
    let typed = verdict::<Hostile>(&value.to_string(), true);
    assert_eq!(serde_json::to_value(typed).unwrap(), value);
    let error = text_error::<Hostile>(json!({ "fixed": 1 }).to_string()).to_string();
    assert!(error.contains("{0} {x:?}") && !error.contains(['\n', '\r', '\0']), "{error}");
}

/// The identifiers of a Rust file, outside its comments and literals.
fn identifiers(cursor: syn::buffer::Cursor<'_>, found: &mut Vec<String>) {
    let mut rest = cursor;
    while let Some((_, next)) = rest.token_tree() {
        found.extend(rest.ident().map(|(name, _)| name.to_string()));
        if let Some((inside, ..)) = rest.any_group() {
            identifiers(inside, found);
        }
        rest = next;
    }
}

#[test]
fn it_never_becomes_a_token_of_the_formatted_file() {
    for exit in
        ["\n", "\r", "\r\n", "\u{2028}", "*/", "/*", "\"", "\\\"", "\"#", "\"]", "'", "\n```\n"]
    {
        let text = format!("a {exit} BREAKOUT b");
        let schema = json!({
            "title": text, "description": text, "$comment": text, "examples": [text],
            "properties": {
                &text: { "enum": [text, 1], "default": text, "format": text },
                "b": { "pattern": text, "title": text, "default": { &text: text } },
                "c": { "oneOf": [{ "const": text, "title": text }, { "required": [text] }] }
            },
            "$defs": { &text: { "const": [text] } }
        });
        let name = format!("a {} BREAKOUT b.json", exit.replace('/', ""));
        let generated = Builder::inline(name, schema.to_string()).generate_quietly().unwrap();
        let code = generated.code();
        assert!(code.contains("BREAKOUT") && !code.contains('\r'), "{exit:?}");
        syn::parse_file(code).unwrap();
        let mut found = Vec::new();
        identifiers(syn::buffer::TokenBuffer::new2(code.parse().unwrap()).begin(), &mut found);
        assert!(found.len() > 100 && !found.contains(&"BREAKOUT".to_owned()), "{exit:?}");
    }
}
