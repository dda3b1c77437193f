//! The line and column of each error in a text.

use crate::document::{Document, Node};
use crate::error::{ErrorKind, Errors, Found, Segment};
use crate::reader::{Outline, sort_compactly};

/// An error whose place is sought.
struct Sought<'e> {
    path: &'e [Segment],
    /// The key at fault, in the object at `path`.
    key: Option<&'e str>,
    index: usize,
}

pub(super) fn locate(errors: Errors, text: &[u8], outline: &Outline<'_>) -> Errors {
    let sought = errors.iter().enumerate().map(|(index, error)| Sought {
        path: error.instance_path().segments(),
        key: error.key(),
        index,
    });
    let (mut sought, mut offsets): (Vec<_>, _) = (sought.collect(), vec![0; errors.len()]);
    sort_compactly(&mut sought, |left, right| left.path < right.path);
    Document::Buffer(outline).with_root(|root| find(root, 0, &sought, &mut offsets));
    place(errors, text, &offsets)
}

/// The first `depth` segments of all paths lead to `node`. The paths are sorted, so each array is
/// passed over once.
fn find(node: Node<'_>, depth: usize, sought: &[Sought<'_>], offsets: &mut [usize]) {
    let mut items = node.items().into_iter().flatten().enumerate();
    for group in sought.chunk_by(|left, right| left.path.get(depth) == right.path.get(depth)) {
        let child = match group[0].path.get(depth) {
            Some(Segment::Key(key)) => node.at_path(&[key]),
            Some(Segment::Index(index)) => items.find(|(at, _)| at == index).map(|(_, item)| item),
            None => None,
        };
        match child {
            Some(child) => find(child, depth + 1, group, offsets),
            None => group.iter().for_each(|sought| {
                let key = sought.key.and_then(|key| node.members()?.key(key));
                offsets[sought.index] = key.unwrap_or(node).address();
            }),
        }
    }
}

/// Gives each error the line and column of its offset. Columns count characters.
pub(super) fn place(mut errors: Errors, text: &[u8], offsets: &[usize]) -> Errors {
    let mut pending: Vec<_> = offsets.iter().copied().zip(errors.iter_mut()).collect();
    sort_compactly(&mut pending, |(left, _), (right, _)| left < right);
    let (mut line, mut column, mut reached) = (1, 1, 0);
    for (offset, error) in pending {
        for byte in text.get(reached..offset).unwrap_or_default() {
            match byte {
                b'\n' => (line, column) = (line + 1, 1),
                0x80..0xc0 => {}
                _ => column += 1,
            }
        }
        reached = offset;
        error.set_position(line, column, offset);
        if let ErrorKind::NumberOutOfRange { number, .. } = &mut error.kind
            && !matches!(error.found, Found::Hidden(_))
            && let Some(digits) = text.get(offset..).and_then(integer_at)
        {
            *number = digits;
        }
    }
    errors
}

/// The integer that a text starts with. Past 64 bits, reading it has lost digits.
fn integer_at(text: &[u8]) -> Option<String> {
    let length = text.iter().take_while(|byte| b"0123456789+-.eE".contains(byte)).count();
    let written = str::from_utf8(&text[..length]).ok()?;
    (length > 0 && !written.contains(['.', 'e', 'E'])).then(|| written.to_owned())
}
