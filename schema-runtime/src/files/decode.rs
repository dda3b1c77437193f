//! Bytes to text.

/// The text of a file, and what was wrong with its encoding.
pub struct Decoded {
    /// Holds U+FFFD for whatever could not be decoded.
    pub text: String,
    /// The offset in `text` of the first such character, with the cause.
    pub fault: Option<(usize, String)>,
    /// The bytes of the byte-order mark that `text` has lost.
    mark: usize,
    /// The offsets in `text` of the line breaks that were `\r\n`.
    shortened: Vec<usize>,
}

impl Decoded {
    /// An offset in `text` as one in the text with its own mark and line breaks.
    pub(super) fn as_given(&self, offset: usize) -> usize {
        self.mark + offset + self.shortened.partition_point(|at| *at < offset)
    }
}

/// A text with its mark and its line breaks, and the first fault of its encoding.
type Untidy = (String, Option<(usize, String)>);

/// Reads UTF-8, UTF-16 and UTF-32. Without a byte-order mark the zero bytes tell them apart,
/// since a document starts with an ASCII character.
pub fn decode(bytes: &[u8]) -> Decoded {
    let (text, fault) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    };
    let unmarked = text.trim_start_matches('\u{feff}');
    let breaks = unmarked.match_indices("\r\n").enumerate();
    Decoded {
        fault: fault.map(|(at, cause)| (tidy(&text[..at]).len(), cause)),
        mark: text.len() - unmarked.len(),
        shortened: breaks.map(|(earlier, (at, _))| at - earlier).collect(),
        text: tidy(&text),
    }
}

fn tidy(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}');
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() }
}

fn utf8(bytes: &[u8]) -> Untidy {
    match str::from_utf8(bytes) {
        Ok(text) => (text.to_owned(), None),
        Err(error) => {
            let at = error.valid_up_to();
            let cause = format!(
                "the file is not UTF-8: byte 0x{:02X} suggests a legacy encoding such as \
                 Windows-1252 or Latin-1",
                bytes[at]
            );
            (String::from_utf8_lossy(bytes).into_owned(), Some((at, cause)))
        }
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Untidy {
    // Half a unit at the end becomes an unpaired surrogate.
    let units = bytes.chunks(2).map(|chunk| chunk.try_into().map_or(0xdc00, unit));
    collect(char::decode_utf16(units).map(Result::ok), "UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Untidy {
    collect(bytes.chunks(4).map(|chunk| char::from_u32(unit(chunk.try_into().ok()?))), "UTF-32")
}

fn collect(characters: impl Iterator<Item = Option<char>>, encoding: &str) -> Untidy {
    let (mut text, mut fault) = (String::new(), None);
    for character in characters {
        if character.is_none() && fault.is_none() {
            let cause = format!("the file starts as {encoding}, but is not valid {encoding} here");
            fault = Some((text.len(), cause));
        }
        text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
    }
    (text, fault)
}
