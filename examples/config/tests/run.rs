use std::process::{Command, Output};

fn run(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_example-config")).args(arguments).output().unwrap()
}

#[test]
fn the_sample_is_read_with_its_default() {
    assert_eq!(String::from_utf8(run(&[]).stdout).unwrap(), "port 8080, storing in data\n");
}

#[test]
fn a_misspelt_tag_is_refused_with_its_path() {
    let output = run(&["misspelt.toml"]);
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(!output.status.success());
    assert!(message.contains("/storage/kind: "), "{message}");
    assert!(message.contains(r#"did you mean "disk"?"#), "{message}");
}
