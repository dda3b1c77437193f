//! Follows a pointer as Ajv's generated JavaScript does: `1/a/b` is `parent && parent.a && parent.a.b`.

use super::View;
use crate::document::Node;
use crate::kind::Kind;
use crate::number::Num;
use serde_json::Value;

/// Where a pointer starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Start {
    /// `/a`
    Root,
    /// `2/a`: this many levels above the subject.
    Up(usize),
    /// `2#`: the key or index of the value this many levels above the subject.
    NameUp(usize),
}

/// What a pointer finds.
pub(crate) enum Target<At> {
    Place(At),
    /// A scalar that is no value of the document: a key, an index, a length or a character.
    Derived(Value),
}

type Path<'p> = &'p [(&'p str, Option<usize>)];

/// `at` lies `depth` containers down. Also gives how many steps were taken.
pub(super) fn follow<V: View>(
    view: &mut V,
    mut at: V::Place,
    depth: usize,
    path: Path<'_>,
) -> Option<(Target<V::Place>, usize)> {
    for (taken, &(key, index)) in path.iter().enumerate() {
        view.move_to_depth(depth + taken);
        let derived = match view.kind_of(at) {
            Kind::Object => {
                at = view.value_of(at, key)?;
                continue;
            }
            Kind::Array if key == "length" => view.count(at).into(),
            Kind::Array => {
                at = item(view, at, index?)?;
                continue;
            }
            _ if is_falsy(view, at) => return Some((Target::Place(at), taken)),
            _ => view.with_text(at, |text| part_of_text(text, key, index))??,
        };
        let (value, further) = follow_scalar(Node::Value(&derived), &path[taken + 1..])?;
        return Some((Target::Derived(value), taken + 1 + further));
    }
    view.move_to_depth(depth + path.len());
    Some((Target::Place(at), path.len()))
}

/// [`follow`] from a scalar that has no place in the document.
pub(super) fn follow_scalar(scalar: Node<'_>, path: Path<'_>) -> Option<(Value, usize)> {
    Some(match follow(&mut super::Nodes::default(), scalar, 0, path)? {
        (Target::Place(node), taken) => (node.value().into_owned(), taken),
        (Target::Derived(value), taken) => (value, taken),
    })
}

fn item<V: View>(view: &mut V, array: V::Place, index: usize) -> Option<V::Place> {
    let (mut found, mut position) = (None, 0);
    view.children(array, |_, _, item| {
        found = found.or((position == index).then_some(item));
        position += 1;
    });
    found
}

/// `null`, `false`, `0` and `""` end the way, and are what the pointer finds.
fn is_falsy<V: View>(view: &mut V, at: V::Place) -> bool {
    match view.kind_of(at) {
        Kind::Boolean => !view.is_true(at),
        Kind::Number => view.number_at(at) == Some(Num::Int(0)),
        Kind::String => view.with_text(at, str::is_empty) == Some(true),
        kind => kind == Kind::Null,
    }
}

/// JavaScript counts UTF-16 units.
fn part_of_text(text: &str, key: &str, index: Option<usize>) -> Option<Value> {
    if key == "length" {
        return Some(text.encode_utf16().count().into());
    }
    Some(String::from_utf16_lossy(&[text.encode_utf16().nth(index?)?]).into())
}
