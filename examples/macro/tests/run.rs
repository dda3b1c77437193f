use std::process::Command;

#[test]
fn it_describes_two_users_and_refuses_the_third() {
    let output = Command::new(env!("CARGO_BIN_EXE_example-macro")).output().unwrap();
    assert_eq!(
        String::from_utf8(output.stdout).unwrap(),
        r#"Ada may read and write
Bo is a guest until 2030-01-31
refused: "permissions" is required because "role" is "admin" (line 1, column 1)
"#
    );
}
