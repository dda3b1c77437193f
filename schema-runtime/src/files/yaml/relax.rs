//! What libyaml reads and YAML 1.2 forbids, respelled so that a strict parser reads the same.
//!
//! ```yaml
//! example: {       # libyaml lets the lines inside brackets and quotes start in any column,
//!   "a": 1
//! }#note           # and needs no space before a comment.
//! ```

/// How much a text may grow, in bytes and in additions.
const MOST_BYTES: usize = 64 << 20;
const MOST_ADDITIONS: usize = 2_000_000;

/// A text with characters added to it.
#[derive(Default)]
pub(super) struct Relaxed {
    pub text: String,
    /// For each addition, where it starts in `text` and where it stands in the written text.
    additions: Vec<Addition>,
}

struct Addition {
    start: usize,
    length: usize,
    written: usize,
}

impl Relaxed {
    /// `None` if there is nothing to respell.
    pub fn of(text: &str) -> Option<Relaxed> {
        let mut scan = Scan { text, ..Scan::default() };
        scan.blocks()?;
        scan.insert("")?;
        (scan.relaxed.text.len() > text.len()).then_some(scan.relaxed)
    }

    /// The offset in the written text of one in this text.
    pub fn written_offset(&self, offset: usize) -> usize {
        let before = self.additions.partition_point(|addition| addition.start <= offset);
        self.additions[..before].last().map_or(offset, |addition| {
            addition.written + offset.saturating_sub(addition.start + addition.length)
        })
    }
}

/// Knows just enough of YAML to tell where brackets and quotes start. Its methods give `None`
/// once the result has grown too large.
#[derive(Default)]
struct Scan<'a> {
    text: &'a str,
    at: usize,
    /// How much of `text` is in `relaxed`.
    copied: usize,
    line_start: usize,
    /// The column after that of the key or dash whose value is being read.
    indent: usize,
    relaxed: Relaxed,
}

impl Scan<'_> {
    fn blocks(&mut self) -> Option<()> {
        let mut key_column = None;
        while let Some(byte) = self.peek(0) {
            let column = self.at - self.line_start;
            match byte {
                b'\n' => {
                    self.next_line();
                    key_column = None;
                }
                b' ' | b'\t' => self.at += 1,
                b'#' => self.skip_while(|byte| byte != b'\n'),
                _ if column == 0 && self.is_at_document_marker() => {
                    (self.at, self.indent) = (self.at + 3, 0);
                }
                b'-' | b'?' | b':' if self.is_blank(1) => {
                    self.indent = key_column.take().unwrap_or(column) + 1;
                    self.at += 1;
                }
                b'|' | b'>' => self.skip_deeper_lines(),
                _ => {
                    key_column.get_or_insert(column);
                    match byte {
                        b'&' | b'!' | b'*' => self.skip_while(|byte| !byte.is_ascii_whitespace()),
                        b'"' | b'\'' => self.quoted(byte)?,
                        b'[' | b'{' => self.brackets()?,
                        _ => {
                            self.plain(b"");
                            if self.peek(0) == Some(b'\n') {
                                self.skip_deeper_lines();
                            }
                        }
                    }
                }
            }
        }
        Some(())
    }

    fn brackets(&mut self) -> Option<()> {
        let (mut depth, mut is_in_plain) = (0_usize, false);
        while let Some(byte) = self.peek(0) {
            match byte {
                b'\n' => self.continue_on_next_line()?,
                b' ' | b'\t' => self.at += 1,
                b'#' => self.skip_while(|byte| byte != b'\n'),
                b'[' | b'{' | b']' | b'}' | b',' => {
                    depth += usize::from(matches!(byte, b'[' | b'{'));
                    depth -= usize::from(matches!(byte, b']' | b'}'));
                    (self.at, is_in_plain) = (self.at + 1, false);
                    self.separate_comment()?;
                    if depth == 0 {
                        break;
                    }
                }
                b':' if !is_in_plain || self.is_blank(1) => {
                    is_in_plain = false;
                    self.at += 1;
                }
                b'"' | b'\'' if !is_in_plain => self.quoted(byte)?,
                b'&' | b'!' if !is_in_plain => {
                    self.skip_while(|byte| !byte.is_ascii_whitespace() && !b",]}".contains(&byte));
                }
                b'-' if !is_in_plain && matches!(self.peek(1), Some(b',' | b']' | b'}')) => {
                    self.insert("'")?;
                    self.at += 1;
                    self.insert("'")?;
                }
                _ => {
                    is_in_plain = true;
                    self.plain(b",[]{}");
                }
            }
        }
        Some(())
    }

    fn quoted(&mut self, quote: u8) -> Option<()> {
        self.at += 1;
        while let Some(byte) = self.peek(0) {
            match (byte, self.peek(1)) {
                (b'\n', _) => self.continue_on_next_line()?,
                (b'\\', Some(b'"' | b'\\')) if quote == b'"' => self.at += 2,
                (b'\'', Some(b'\'')) if quote == b'\'' => self.at += 2,
                _ if byte == quote => {
                    self.at += 1;
                    return self.separate_comment();
                }
                _ => self.at += 1,
            }
        }
        Some(())
    }

    /// Skips unquoted text, up to the end of its line at most.
    fn plain(&mut self, ends: &[u8]) {
        self.at += 1;
        while let Some(byte) = self.peek(0) {
            let is_comment = matches!(byte, b' ' | b'\t') && self.peek(1) == Some(b'#');
            let is_colon = byte == b':' && self.is_blank(1);
            if byte == b'\n' || is_comment || is_colon || ends.contains(&byte) {
                break;
            }
            self.at += 1;
        }
    }

    /// Skips the rest of a text that goes on over the following lines.
    fn skip_deeper_lines(&mut self) {
        self.skip_while(|byte| byte != b'\n');
        while self.peek(0).is_some() {
            let spaces = self.spaces_from(self.at + 1);
            if spaces < self.indent.max(1) && !matches!(self.peek(1 + spaces), Some(b'\n')) {
                break;
            }
            self.next_line();
            self.skip_while(|byte| byte != b'\n');
        }
    }

    fn continue_on_next_line(&mut self) -> Option<()> {
        self.next_line();
        let spaces = self.spaces_from(self.at);
        if self.peek(spaces) == Some(b'\n') || self.is_at_document_marker() {
            return Some(());
        }
        self.insert(&" ".repeat((self.indent + 1).saturating_sub(spaces)))
    }

    fn separate_comment(&mut self) -> Option<()> {
        if self.peek(0) == Some(b'#') { self.insert(" ") } else { Some(()) }
    }

    fn insert(&mut self, added: &str) -> Option<()> {
        let Relaxed { text, additions } = &mut self.relaxed;
        text.push_str(self.text.get(self.copied..self.at)?);
        if !added.is_empty() {
            additions.push(Addition { start: text.len(), length: added.len(), written: self.at });
        }
        text.push_str(added);
        self.copied = self.at;
        (text.len() <= MOST_BYTES && additions.len() <= MOST_ADDITIONS).then_some(())
    }

    fn peek(&self, ahead: usize) -> Option<u8> {
        self.text.as_bytes().get(self.at + ahead).copied()
    }

    fn is_blank(&self, ahead: usize) -> bool {
        self.peek(ahead).is_none_or(|byte| byte.is_ascii_whitespace())
    }

    fn is_at_document_marker(&self) -> bool {
        let rest = &self.text.as_bytes()[self.at..];
        (rest.starts_with(b"---") || rest.starts_with(b"...")) && self.is_blank(3)
    }

    fn spaces_from(&self, start: usize) -> usize {
        self.text.as_bytes()[start..].iter().take_while(|byte| **byte == b' ').count()
    }

    fn next_line(&mut self) {
        self.at += 1;
        self.line_start = self.at;
    }

    fn skip_while(&mut self, test: impl Fn(u8) -> bool) {
        while self.peek(0).is_some_and(&test) {
            self.at += 1;
        }
    }
}
