use proc_macro2::TokenStream;
use quote::format_ident;

use super::Pattern;

mod emitted {
    use schema_runtime::__private as rt;

    include!("emitted.rs");
}

/// A pattern, its function in `emitted.rs`, a mark of its engine, texts that match, and others.
type Sample<'a> =
    (&'a str, &'a str, fn(&str) -> Option<bool>, &'a str, &'a [&'a str], &'a [&'a str]);

macro_rules! sample {
    ($name:ident, $source:literal, $mark:literal, $matching:expr, $others:expr) => {
        (
            $source,
            stringify!($name),
            |text| emitted::$name(text).into(),
            $mark,
            &$matching,
            &$others,
        )
    };
}

const SAMPLES: &[Sample<'_>] = &[
    sample!(always, "a*", "true", ["", "b"], []),
    sample!(literals, "^(on|off)$|^x-|é$|%", "starts_with", ["off", "x-a", "aé", "a%b"], ["one"]),
    sample!(hostile, "\"#\\*/\\\\\n\u{202E}\\{", "contains", ["\"#*/\\\n\u{202E}{"], ["\""]),
    sample!(fixed, r"^\d{2}[a-c]$", "matches", ["12a"], ["12", "12ab", "١٢a"]),
    sample!(run, "^[a-z][^/]{1,3}$", "run", ["ab", "aé😀é"], ["a", "a/", "éa", "aéééé"]),
    sample!(automaton, r"\bé?a+(b|ç)$", "Dfa", ["aab", "- aç", "xéab"], ["xab", "aé", "ab\n"]),
    sample!(look_ahead, r"^(?!.*ab)(?=.*c)\w+$", "Dfa", ["bac"], ["cab", "ba"]),
    sample!(look_behind, "(?<=a+)b(?!c)", "simulate", ["aab", "abcab"], ["b", "abc"]),
    sample!(reference, r"^(a|b){2}\1$", "backtrack", ["abb"], ["aba", "ab"]),
];

fn pattern(source: &str) -> Pattern {
    Pattern::parse(source).unwrap()
}

fn code(source: &str) -> String {
    pattern(source).emit(&format_ident!("f")).to_string()
}

#[track_caller]
fn check(source: &str, matching: &[&str], others: &[&str]) {
    let pattern = pattern(source);
    for (texts, verdict) in [(matching, true), (others, false)] {
        for text in texts {
            assert_eq!(pattern.is_match(text), Some(verdict), "{source} on {text:?}");
        }
    }
}

#[test]
fn emitted_file_is_current() {
    let functions =
        SAMPLES.iter().map(|sample| pattern(sample.0).emit(&format_ident!("{}", sample.1)));
    let file = syn::parse2(functions.collect::<TokenStream>()).unwrap();
    let fresh = prettyplease::unparse(&file).replace("\nfn ", "\npub fn ");
    if std::env::var_os("UPDATE_EXPECT").is_some() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/src/pattern/tests/emitted.rs");
        return std::fs::write(path, fresh).unwrap();
    }
    assert_eq!(fresh, include_str!("emitted.rs"), "rewrite the file with UPDATE_EXPECT=1");
}

#[test]
fn each_engine_is_emitted_and_agrees() {
    for &(source, _, function, mark, matching, others) in SAMPLES {
        assert!(code(source).contains(mark), "{source} has no {mark}");
        assert_eq!(pattern(source).may_give_up(), mark == "backtrack");
        check(source, matching, others);
        assert!(matching.iter().all(|text| function(text) == Some(true)), "{source}");
        assert!(others.iter().all(|text| function(text) == Some(false)), "{source}");
    }
}

#[test]
fn classes_have_their_ecma_meaning() {
    check(r"^\w\d\s$", &["_1\u{FEFF}"], &["é1 ", "a٣ ", "a1\u{85}"]);
    check("^.$", &["😀", "\u{85}"], &["\r", "\u{2028}", "a\n"]);
    check(r"^[^][]?$", &["\n"], &["", "ab"]);
    check(r"^\p{Lu}\P{L}\p{Script=Greek}\p{Zl}$", &["É1π\u{2028}"], &["é1π\u{2028}"]);
    check(r"^\cj\x41\u{1F600}\uD83D\uDE00[\b]\0$", &["\nA😀😀\u{8}\0"], &[]);
    check(r"\uD83D", &[], &["😀"]);
}

#[test]
fn annex_b_is_read() {
    check(r"^\_\e{a}]x{,2}\8\101\c$", &[r"_e{a}]x{,2}8A\c"], &[]);
    check(r"^[\w-.]+$", &["a-."], &[","]);
}

#[test]
fn flags_hold_within_their_group() {
    check("(?i)^é[^b]$", &["ÉA"], &["éB"]);
    check("^(?i:a(?-i:b))c$", &["Abc"], &["ABc", "AbC"]);
    check("(?ms)^a.b$", &["x\na\nb\ny"], &["xa\nb"]);
}

#[test]
fn references_follow_ecma_rules() {
    check(r"^(?:(a)|b)+\1$", &["aa", "ab"], &["aba"]);
    check(r"^\k<q>(?<q>.)\k<q>$", &["éé"], &["ée"]);
    check(r"^(?:(?<x>a)|(?<x>b))\k<x>$", &["aa", "bb"], &["ab"]);
    check(r"^(?=(a+?))\1b", &["ab"], &["aab"]);
    check(r"(?<=\1(.))!", &["aa!"], &["ab!"]);
    check(r"(?i)^(.)\1$", &["éÉ"], &["ée"]);
}

#[test]
fn errors_point_at_the_fault() {
    let faults = [
        ("a(b", 1),
        ("é)", 2),
        ("a[b", 1),
        ("[az-a]", 2),
        ("a**", 2),
        ("a{2,1}", 1),
        ("^*", 1),
        ("a\\", 1),
        (r"a\p{Nope}", 1),
        (r"(?<a>)\k<b>", 6),
        ("(?<a>)(?<a>)", 9),
        ("a(?P<b>c)", 1),
        (r"\u{110000}", 0),
        (&"(".repeat(10_000), 100),
    ];
    for (source, offset) in faults {
        assert_eq!(Pattern::parse(source).unwrap_err().offset, offset, "{source}");
    }
}

#[test]
fn only_backtracking_gives_up() {
    let stall = format!("{}!", "a".repeat(60));
    check("^(a+)+$", &[], &[&stall]);
    check("^(?=(a+)+$)", &[], &[&stall]);
    assert_eq!(pattern(r"^(a+)+\1$").is_match(&stall), None);
    check(r#"^(["'])(?:(?!\1).)*\1$"#, &[&format!("'{}'", "a".repeat(300_000))], &["'a\""]);
}

#[test]
fn large_patterns_fall_back() {
    assert!(code("a[ab]{30}$").contains("simulate"));
    check("a[ab]{30}$", &[&"ab".repeat(1000)[..1999]], &[&"ab".repeat(1000)]);
    assert!(code("^(a{1000}){1000}$").contains("backtrack"));
    check("^(ab{2}){1,100000}$", &["abbabb"], &["abbab"]);
    assert!(!pattern("^.{1,1000000}$").may_give_up());
}

#[test]
fn many_alternatives_stay_out_of_slice_patterns() {
    assert!(code("^#[0-9a-fA-F]{32}[a-z]*$").contains("Dfa"));
}

#[test]
fn facts() {
    for source in ["", ".*", "^", "^[a-z]*", r"^[\s\S]*$", "a|(b?)"] {
        assert!(pattern(source).matches_everything(), "{source}");
    }
    for source in ["^.*$", ".+", "^$", "(?!a)"] {
        assert!(!pattern(source).matches_everything(), "{source}");
    }
    let words = ["^gas/[0-9]+", "^a-https?:", "x_in|x_out", "cat|dog", "^ab+c"]
        .map(|source| pattern(source).literal_words().unwrap_or_default());
    assert_eq!(words, ["gas", "http", "x", "", "ab"]);
}
