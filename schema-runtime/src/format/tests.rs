use super::Standard;

#[track_caller]
fn check(name: &str, draft: u16, valid: &[&str], invalid: &[&str]) {
    let format = Standard::named(name, draft).unwrap();
    assert_eq!(format.name(), name);
    for (texts, verdict) in [(valid, true), (invalid, false)] {
        for text in texts {
            assert_eq!(format.accepts(text), Some(verdict), "{name} of draft {draft}: {text:?}");
        }
    }
}

#[test]
fn drafts_have_their_own_formats() {
    assert_eq!(Standard::named("uuid", 7), None);
    assert_eq!(Standard::named("date", 4), None);
    assert_eq!(Standard::named("color", 4), None);
    let counts = [3, 4, 6, 7, 2019, 2020].map(|draft| Standard::names(draft).count());
    assert_eq!(counts, [13, 6, 9, 17, 19, 19]);
}

#[test]
fn dates_and_times() {
    check("date", 7, &["2000-02-29", "2024-12-31"], &["1900-02-29", "2024-04-31", "2024-1-011"]);
    let valid = ["10:00:00.5+02:00", "00:59:60+01:00", "22:59:60-01:00"];
    check("time", 7, &valid, &["10:00:00", "10:00:00.Z", "10:00:60Z", "10:00:00+24:00"]);
    check("time", 3, &["10:00:00"], &["10:00:00Z", "25:00:00"]);
    check("date-time", 4, &["2024-05-01t10:00:00z"], &["2024-05-01 10:00:00Z", "2024-05-0é"]);
    check("duration", 2019, &["P3W", "P2M7DT9M1S"], &["P3W1D", "P1Y7D", "P7DT", "PM", "P1D1D"]);
}

#[test]
fn email_is_stricter_in_2020() {
    let (valid, invalid) =
        (["a+b@c.test", r#""a\"@"@c.test"#], ["a@", "a.@c", "é@c", "a@b@c", "\"a@c"]);
    check("email", 7, &valid, &invalid);
    check("email", 2020, &valid, &invalid);
    check("email", 7, &["a@b_c", "a@[x]"], &[]);
    check(
        "email",
        2020,
        &["a@[192.0.2.01]", "a@[ipv6:2001:db8::]"],
        &["a@b_c", "a@[x]", "a@[1.2.3.+4]"],
    );
}

#[test]
fn hosts() {
    let longest = ["a"; 127].join(".");
    check("hostname", 4, &[&longest, "xn--a"], &[&format!("{longest}a"), "a-.b", "a..b"]);
    // The invalid ones hold a control character, an emoji, and a number that overflows.
    let invalid = ["xn--a", "xn--ls8h", "xn--99999999999999a", "bücher"];
    check("hostname", 7, &["xn--bcher-kva.test", "XN--BCHER-KVA", "ab--c"], &invalid);
    check("ipv4", 4, &["192.0.2.1"], &["192.0.2.01", "192.0.2"]);
    check("ipv6", 4, &["2001:db8::192.0.2.1"], &["2001:db8:::", "2001:db8::%1"]);
}

#[cfg(feature = "idn")]
#[test]
fn international_names() {
    let longest = format!("{}ü", "a".repeat(55));
    let invalid =
        ["Bücher", "bu\u{308}cher", "☃", "ab--c", "1a.אב", "a\u{200D}b", &format!("a{longest}")];
    check("idn-hostname", 7, &["bücher。test", "אב.a1", "col·la", &longest], &invalid);
    check("idn-email", 7, &["é@bu\u{308}cher.test", "\"é é\"@a"], &["é@☃", "é é@a"]);
}

#[cfg(not(feature = "idn"))]
#[test]
fn international_names_need_their_feature() {
    for format in [Standard::IdnEmail, Standard::IdnHostname] {
        assert_eq!((format.feature(), format.accepts("a")), (Some("idn"), None));
    }
}

#[test]
fn resource_identifiers() {
    let invalid = ["//h", "a://h:x", "a://[v.x]", "a:%4", "a:#b#c", "a:é"];
    check("uri", 4, &["a:", "a://u:p@[v7.x]:/p?q?#f/", "a://h?%4a"], &invalid);
    check("uri-reference", 6, &["", "a/b:c", "?a:b"], &[":a", "é", "a_b:c"]);
    check("iri", 7, &["a://é/é?\u{E000}#é"], &["é:a", "a:\u{E000}", "a:\u{1FFFE}"]);
    check("iri-reference", 7, &["é/é"], &["é é"]);
    check("uri-template", 6, &["/é{/a*,b.c:12}{?%20}"], &["{a", "{a:1*}", "{=a}", "{a{b}}", "%"]);
}

#[test]
fn pointers() {
    check("json-pointer", 6, &["", "/~01/"], &["a", "/~", "/~a"]);
    check("relative-json-pointer", 2019, &["0", "12#", "1/a"], &["00", "#", "0+1/a"]);
    check("relative-json-pointer", 2020, &["0", "0+1/a", "2-10#"], &["0+", "0+01", "0+1+1"]);
}

#[test]
fn uuids_and_patterns() {
    let uuid = "0123abcd-ABCD-0000-ffff-0123456789ab";
    check("uuid", 2019, &[uuid], &[&uuid[1..], &uuid.replace('-', "0")]);
    let valid = [r"^\p{L}\-(?<a>.)\1$", "(?i:a)"];
    check("regex", 7, &valid, &[r"\e", "a{", r"\1", "(?i)a", &"(".repeat(100_000)]);
}

#[test]
fn css() {
    let valid = ["Teal", "#0aF", "rgb(1, +2,300)", "RGB(1%,.5%,2.5%)"];
    check("color", 3, &valid, &["", "#0a", "rgb(1,2)", "rgb(1,2%,3)", "rgb(1.%,2%,3%)"]);
    let valid = ["", "top: 0; content: ';'; background: url(a;b);"];
    check("style", 3, &valid, &["top", "top:", "a b: c", "a: 'b", "a: )("]);
}

#[test]
fn kubernetes_has_formats_of_its_own() {
    let check = |name, valid, invalid| check(name, Standard::KUBERNETES, valid, invalid);
    let uris = ["/ready", "https://a.example:80/a b?%", "http://[::1]:80", "mailto:a", "*"];
    check("uri", &uris, &["", "ready", "/%zz", "http://a b/", "http://a:port", "/a\n"]);
    let addresses = ["a@b", "Kite Team <a@b.example>", " a@b (Ann)", "é@b"];
    check("email", &addresses, &["a", "Ann <a>", "Ann a@b", ""]);
    check("hostname", &["a.example", "bücher.example"], &["", "-a", "a..b", "a_b"]);
    check(
        "ipv4",
        &["192.0.2.1", "192.000.2.01", "::ffff:192.0.2.1"],
        &["192.0.2", "::1", "+1.0.0.0"],
    );
    check("cidr", &["192.0.2.0/24", "2001:db8::/64"], &["junk", "192.0.2.0", "192.0.2.0/33"]);
    check(
        "mac",
        &["00:00:5e:00:53:01", "0000.5e00.5301"],
        &["00:00:5e:00:53", "00-00:5e:00:53:01"],
    );
    let uuids = ["0123456789abcdef0123456789ABCDEF", "01234567-89ab-cdef0123-456789abcdef"];
    check("uuid", &uuids, &["0123", "0-123456789abcdef0123456789abcdef", "0123456é"]);
    check("byte", &["", "YQ==", "YWJj\nYWI="], &["YQ", "Y===", "YQ=a", "a-b_"]);
}
