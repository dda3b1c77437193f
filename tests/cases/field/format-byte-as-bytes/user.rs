fn is_base64(text: &str) -> bool {
    let is_digit = |byte: u8| byte.is_ascii_alphanumeric() || b"+/".contains(&byte);
    text.len() % 4 == 0 && text.trim_end_matches('=').bytes().all(is_digit)
}
