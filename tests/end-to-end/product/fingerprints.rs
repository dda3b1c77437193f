//! Both editions keep what they declare for the corpora in this project.

use schema_tests::fingerprints::{Edition, Selection};
use schema_tests::suites::Suite;

fn assert_is_kept(edition: Edition) {
    let mut failed = 0;
    for suite in Suite::ALL.into_iter().filter(|suite| suite.is_in_project()) {
        let schemas = suite.schemas().unwrap().unwrap();
        let selection = Selection { suite, schemas, is_whole: true, jobs: 1 };
        let tally = selection.check(edition).unwrap().expect("the suite has no fingerprints");
        assert!(tally.passed + tally.failed > 0);
        failed += tally.failed;
    }
    assert_eq!(failed, 0, "tests/fingerprints/README.md tells how to see what differs");
}

#[test]
fn edition_1_keeps_what_the_release_declares() {
    assert_is_kept(Edition::First);
}

#[test]
fn edition_2_keeps_what_the_release_declares() {
    assert_is_kept(Edition::Second);
}
