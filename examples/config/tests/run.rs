use std::process::{Command, Output};

fn run(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_example-config")).args(arguments).output().unwrap()
}

#[test]
fn toml_and_yaml_give_the_same_configuration_with_its_defaults() {
    let printed = String::from_utf8(run(&[]).stdout).unwrap();
    let expected = "Config { name: \"shop\", port: 8080, storage: Disk { path: \"data\", }, \
        log: ConfigLog { level: Info, }, \
        admin: Some( ConfigAdmin { user: \"admin\", password: <hidden>, }, ), }";
    assert_eq!(Vec::from_iter(printed.split_whitespace()).join(" "), expected);
    assert_eq!(run(&["config.yaml"]).stdout, printed.as_bytes());
}

#[test]
fn three_mistakes_are_shown_at_their_lines() {
    let expected = r#"mistakes.yaml:1:7: /name: use small letters, digits and hyphens
  |
1 | name: My Shop
  |       ^^^^^^^

mistakes.yaml:3:9: /storage/kind: expected "memory" or "disk", found "disc"; did you mean "disk"?
  |
3 |   kind: disc
  |         ^^^^

mistakes.yaml:5:13: /admin/password: expected at least 12 characters, found 7
  |
5 |   password: <hidden>
  |             ^^^^^^^^
"#;
    let output = run(&["mistakes.yaml"]);
    assert_eq!(String::from_utf8(output.stderr).unwrap(), expected);
    assert!(!output.status.success());
}
