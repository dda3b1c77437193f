//! Why a text does not have its format.

/// A common slip: how to undo it, and what to say about it.
type Slip = (fn(&str) -> Option<String>, &'static str);

/// Longer texts are not copied to try a repair.
const LONGEST: usize = 2048;

const OFFSET: &str = "it needs an offset such as Z or +02:00";
const SPACE_AROUND: Slip = (|text| Some(text.trim().to_owned()), "it has white space around it");
const NO_OFFSET: Slip = (|text| Some(format!("{text}Z")), OFFSET);
const SHORT_OFFSET: Slip = (with_full_offset, OFFSET);
const NO_SUCH_DAY: Slip = (on_the_first, "that month has no such day");
const SPACE_IN_URI: Slip = (|text| Some(text.replace(' ', "%20")), "a space must be written %20");
const NO_SCHEME: Slip = (|text| Some(format!("x:{text}")), "it needs a scheme such as https:");

const DATE_TIME: &[Slip] = &[
    NO_OFFSET,
    SHORT_OFFSET,
    NO_SUCH_DAY,
    (|text| Some(text.replacen(' ', "T", 1)), "it needs a T between the date and the time"),
    (|text| Some(format!("{text}T00:00:00Z")), "it needs a time, as in 2024-01-31T09:30:00Z"),
];
const DATE: &[Slip] = &[
    NO_SUCH_DAY,
    (|text| Some(text.split_once(['T', ' '])?.0.to_owned()), "it must have no time"),
];
const EMAIL: &[Slip] =
    &[(|text| Some(format!("{text}@example.com")), "it needs an @ and a domain")];
const HOST: &[Slip] = &[
    (|text| Some(text.split_once("://")?.1.to_owned()), "it must have no scheme"),
    (|text| without_number(text, ':'), "it must have no port"),
];
const ADDRESS: &[Slip] = &[(|text| without_number(text, '/'), "it must have no prefix length")];
const POINTER: &[Slip] =
    &[(|text| Some(format!("/{}", text.trim_start_matches('#'))), "it must start with /")];

const LIKE: &str = "it must look like ";
/// For when no single slip explains a text.
const MODELS: [(&str, &str); 7] = [
    ("date-time", "it must look like 2024-01-31T09:30:00Z"),
    ("date", "it must look like 2024-01-31"),
    ("time", "it must look like 09:30:00Z"),
    ("time", "it must look like 09:30:00"),
    ("duration", "it must look like P3DT4H30M"),
    ("uuid", "it must look like 123e4567-e89b-12d3-a456-426614174000"),
    ("ipv4", "it must look like 192.0.2.1"),
];

/// A slip is named only if undoing it satisfies `test`. So the cause is true in every draft, and
/// for a function of the user's that has a standard name.
pub(crate) fn cause(format: &str, text: &str, test: impl Fn(&str) -> bool) -> Option<&'static str> {
    let slips: &[Slip] = match format {
        "date-time" => DATE_TIME,
        "date" => DATE,
        "time" => &[NO_OFFSET, SHORT_OFFSET],
        "uri" | "iri" => &[SPACE_IN_URI, NO_SCHEME],
        "uri-reference" | "iri-reference" => &[SPACE_IN_URI],
        "email" | "idn-email" => EMAIL,
        "hostname" | "idn-hostname" => HOST,
        "ipv4" | "ipv6" => ADDRESS,
        "json-pointer" => POINTER,
        "duration" | "uuid" => &[],
        _ => return None,
    };
    let explains = |(undo, _): &&Slip| {
        text.len() <= LONGEST && undo(text).is_some_and(|mended| mended != text && test(&mended))
    };
    let slip = [SPACE_AROUND].iter().chain(slips).find(explains).map(|(_, cause)| *cause);
    slip.or_else(|| {
        let mut models = MODELS.iter().filter(|(name, _)| *name == format).map(|(_, it)| *it);
        models.find(|model| model.strip_prefix(LIKE).is_some_and(&test))
    })
}

/// `+02:00` for `+0200` and `+02`.
fn with_full_offset(text: &str) -> Option<String> {
    let (start, zone) = text.split_at(text.rfind(['+', '-'])? + 1);
    let (hours, minutes) = zone.split_at_checked(2)?;
    Some(format!("{start}{hours}:{}", if minutes.is_empty() { "00" } else { minutes }))
}

fn on_the_first(text: &str) -> Option<String> {
    text.get(8..10).filter(|day| day.bytes().all(|byte| byte.is_ascii_digit()))?;
    Some(format!("{}01{}", text.get(..8)?, text.get(10..)?))
}

fn without_number(text: &str, separator: char) -> Option<String> {
    let (start, number) = text.rsplit_once(separator)?;
    number.parse::<u16>().is_ok().then(|| start.to_owned())
}
