//! Passes over an array or object that the schema ignores, and checks its syntax on the way.

use super::scan::space_end;
use super::string::string;
use super::{key, scalar_end};

pub(super) enum Unskippable {
    Syntax,
    TooDeep(usize),
}

/// `room` is how many containers may be open at once, at most 128.
pub(super) fn container_end(
    bytes: &[u8],
    mut at: usize,
    room: usize,
) -> Result<usize, Unskippable> {
    use Unskippable::Syntax;
    // One bit for each open container, set for objects.
    let (mut objects, mut depth) = (0u128, 0);
    loop {
        match *bytes.get(at).ok_or(Syntax)? {
            b'"' => at = string(bytes, at).ok_or(Syntax)?.1,
            b'[' | b'{' if depth == room => return Err(Unskippable::TooDeep(at)),
            open @ (b'[' | b'{') => {
                at = space_end(bytes, at + 1);
                // Each closing bracket is two after its opening one in ASCII.
                if bytes.get(at) != Some(&(open + 2)) {
                    (objects, depth) = (objects << 1 | u128::from(open == b'{'), depth + 1);
                    if open == b'{' {
                        at = key(bytes, at).ok_or(Syntax)?.1;
                    }
                    continue;
                }
                at += 1;
            }
            _ => at = scalar_end(bytes, at).ok_or(Syntax)?,
        }
        loop {
            if depth == 0 {
                return Ok(at);
            }
            let in_object = objects & 1 == 1;
            at = space_end(bytes, at);
            match (*bytes.get(at).ok_or(Syntax)?, in_object) {
                (b',', _) => {
                    at = space_end(bytes, at + 1);
                    if in_object {
                        at = key(bytes, at).ok_or(Syntax)?.1;
                    }
                    break;
                }
                (b'}', true) | (b']', false) => {
                    (objects, depth, at) = (objects >> 1, depth - 1, at + 1)
                }
                _ => return Err(Syntax),
            }
        }
    }
}
