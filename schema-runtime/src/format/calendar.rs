//! Dates, times and durations, as in RFC 3339.

use super::split_digits;

const MINUTES_PER_DAY: i32 = 24 * 60;

/// `date-time`.
pub fn date_time(text: &str) -> bool {
    let Some((day, rest)) = text.split_at_checked(10) else { return false };
    date(day) && rest.strip_prefix(['T', 't']).is_some_and(time)
}

/// `full-date`.
pub fn date(text: &str) -> bool {
    let &[c1, c2, y1, y2, b'-', m1, m2, b'-', d1, d2] = text.as_bytes() else { return false };
    let [Some(century), Some(year), Some(month), Some(day)] =
        [two_digits(c1, c2), two_digits(y1, y2), two_digits(m1, m2), two_digits(d1, d2)]
    else {
        return false;
    };
    let is_leap = if year == 0 { century % 4 == 0 } else { year % 4 == 0 };
    let days = match month {
        2 => 28 + i32::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    };
    (1..=days).contains(&day)
}

/// `full-time`. A leap second must end a day in UTC.
pub fn time(text: &str) -> bool {
    let Some((minutes, second, rest)) = clock(text) else { return false };
    let zone = match rest.strip_prefix('.').map(split_digits) {
        Some(("", _)) => return false,
        Some((_, zone)) => zone,
        None => rest,
    };
    offset(zone).is_some_and(|offset| second < 60 || (minutes - offset + 1) % MINUTES_PER_DAY == 0)
}

/// Draft 3's `hh:mm:ss`.
pub fn local_time(text: &str) -> bool {
    matches!(clock(text), Some((_, _, "")))
}

/// The minute of the day, the second, and the text after them.
fn clock(text: &str) -> Option<(i32, i32, &str)> {
    let (clock, rest) = text.split_at_checked(8)?;
    let &[ref minutes @ .., b':', tens, ones] = clock.as_bytes() else { return None };
    Some((minute_of_day(minutes)?, two_digits(tens, ones).filter(|&second| second <= 60)?, rest))
}

fn offset(zone: &str) -> Option<i32> {
    match zone.as_bytes() {
        [b'Z' | b'z'] => Some(0),
        [b'+', rest @ ..] => minute_of_day(rest),
        [b'-', rest @ ..] => minute_of_day(rest).map(|minutes| -minutes),
        _ => None,
    }
}

fn minute_of_day(text: &[u8]) -> Option<i32> {
    let &[h1, h2, b':', m1, m2] = text else { return None };
    let (hour, minute) = (two_digits(h1, h2)?, two_digits(m1, m2)?);
    (hour < 24 && minute < 60).then_some(hour * 60 + minute)
}

fn two_digits(tens: u8, ones: u8) -> Option<i32> {
    let are_digits = tens.is_ascii_digit() && ones.is_ascii_digit();
    are_digits.then(|| i32::from(tens - b'0') * 10 + i32::from(ones - b'0'))
}

/// `duration` of Appendix A.
pub fn duration(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('P') else { return false };
    match rest.split_once('T') {
        Some((date, time)) => (date.is_empty() || amounts(date, "YMD")) && amounts(time, "HMS"),
        None => amounts(rest, "YMD") || amounts(rest, "W"),
    }
}

/// One or more numbers, whose units are neighbours in `units`.
fn amounts(mut text: &str, units: &str) -> bool {
    let first = split_digits(text).1.chars().next();
    for unit in units.chars().skip_while(|&unit| Some(unit) != first) {
        let (digits, rest) = split_digits(text);
        match rest.strip_prefix(unit).filter(|_| !digits.is_empty()) {
            Some("") => return true,
            Some(rest) => text = rest,
            None => break,
        }
    }
    false
}
