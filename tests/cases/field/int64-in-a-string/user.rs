fn is_int64(text: &str) -> bool {
    text.parse::<i64>().is_ok()
}
