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

/// Hears of each step that is taken: its key, and its index if it went into an array or a string.
pub(super) type Listener<'l> = &'l mut dyn FnMut(&str, Option<usize>);

/// `at` lies `depth` containers down. The view is left at the depth of what is found.
pub(super) fn follow<V: View>(
    view: &mut V,
    mut at: V::Place,
    depth: usize,
    path: Path<'_>,
    listener: Listener<'_>,
) -> Option<Target<V::Place>> {
    view.move_to_depth(depth);
    for (taken, &(key, index)) in (1..).zip(path) {
        let kind = view.kind_of(at);
        let next = match kind {
            Kind::Object => Target::Place(view.value_of(at, key)?),
            Kind::Array if key == "length" => Target::Derived(view.count(at).into()),
            Kind::Array => Target::Place(item(view, at, index?)?),
            _ if is_falsy(view, at) => break,
            _ => Target::Derived(view.with_text(at, |text| part_of_text(text, key, index))??),
        };
        listener(key, index.filter(|_| kind != Kind::Object));
        view.move_to_depth(depth + taken);
        match next {
            Target::Place(inner) => at = inner,
            Target::Derived(value) => {
                return follow_scalar(Node::Value(&value), &path[taken..], listener);
            }
        }
    }
    Some(Target::Place(at))
}

/// [`follow`] from a scalar that has no place in the document.
pub(super) fn follow_scalar<At>(
    scalar: Node<'_>,
    path: Path<'_>,
    listener: Listener<'_>,
) -> Option<Target<At>> {
    Some(Target::Derived(match follow(&mut super::Nodes::default(), scalar, 0, path, listener)? {
        Target::Place(node) => node.value().into_owned(),
        Target::Derived(value) => value,
    }))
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
