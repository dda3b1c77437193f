use std::process::Command;

#[test]
fn it_writes_a_refund_and_refuses_a_changed_one() {
    let output = Command::new(env!("CARGO_BIN_EXE_example-build-script")).output().unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    let (written, refusal) = printed.split_once('\n').unwrap();
    assert_eq!(written, r#"{"order":"ord-7","amount":{"cents":950,"currency":"EUR"}}"#);
    assert!(refusal.starts_with("refused: /reason: "), "{refusal}");
}
