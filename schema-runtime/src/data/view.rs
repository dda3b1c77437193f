//! What `$data` needs to see of a document, through a validator's reader or the report's nodes.

use crate::document::Node;
use crate::kind::Kind;
use crate::number::Num;
use crate::reader::{Reader, spell};

/// On a text that is no JSON the answers are arbitrary, since the validator's own pass refuses it.
pub(crate) trait View {
    type Place: Copy;

    fn address_of(at: Self::Place) -> usize;
    /// Says how many containers lie around the places that follow. Returns the number so far.
    fn move_to_depth(&mut self, depth: usize) -> usize;
    fn kind_of(&self, at: Self::Place) -> Kind;
    fn is_true(&mut self, at: Self::Place) -> bool;
    fn number_at(&mut self, at: Self::Place) -> Option<Num>;
    fn with_text<T>(&mut self, at: Self::Place, read: impl FnOnce(&str) -> T) -> Option<T>;
    /// Visits the items of an array, or the members of an object with their keys.
    fn children(&mut self, at: Self::Place, each: impl FnMut(&mut Self, Option<&str>, Self::Place));
    /// Of duplicate keys it is the last.
    fn value_of(&mut self, object: Self::Place, key: &str) -> Option<Self::Place>;
    /// How many items or distinct keys a container has.
    fn count(&mut self, at: Self::Place) -> u64;
    /// Appends bytes that two values share exactly if they are equal.
    fn spell(&mut self, at: Self::Place, out: &mut Vec<u8>);
    fn has_distinct_items(&mut self, at: Self::Place) -> bool;
}

impl<R: Reader> View for R {
    type Place = R::At;

    fn address_of(at: R::At) -> usize {
        R::address(at)
    }

    fn move_to_depth(&mut self, depth: usize) -> usize {
        self.state().replace_depth(depth)
    }

    fn kind_of(&self, at: R::At) -> Kind {
        self.kind(at)
    }

    fn is_true(&mut self, at: R::At) -> bool {
        matches!(self.to_bool(at), Some((true, _)))
    }

    fn number_at(&mut self, at: R::At) -> Option<Num> {
        self.to_num(at).map(|(number, _)| number)
    }

    fn with_text<T>(&mut self, at: R::At, read: impl FnOnce(&str) -> T) -> Option<T> {
        self.with_str(at, |_, text| Some(read(text))).map(|(value, _)| value)
    }

    fn children(&mut self, at: R::At, mut each: impl FnMut(&mut R, Option<&str>, R::At)) {
        let mut visit = |reader: &mut R, key: Option<&str>, at| {
            each(reader, key, at);
            reader.skip(at)
        };
        match self.kind(at) {
            Kind::Array => self.items(at, |reader, at| visit(reader, None, at)),
            _ => self.members(at, |reader, key, at| visit(reader, Some(key), at)),
        };
    }

    fn value_of(&mut self, object: R::At, key: &str) -> Option<R::At> {
        self.find_last(object, key)
    }

    fn count(&mut self, at: R::At) -> u64 {
        let mut count = 0;
        self.children(at, |_, _, _| count += 1);
        if count > 1 && self.kind(at) == Kind::Object {
            self.doubt(at);
        }
        count
    }

    fn spell(&mut self, at: R::At, out: &mut Vec<u8>) {
        spell(self, at, out);
    }

    fn has_distinct_items(&mut self, at: R::At) -> bool {
        self.unique(at)
    }
}

/// The view of the report.
#[derive(Default)]
pub(crate) struct Nodes<'v> {
    depth: usize,
    /// Whether a value that was compared nests past the limit.
    pub met_depth_limit: bool,
    document: std::marker::PhantomData<Node<'v>>,
}

impl<'v> View for Nodes<'v> {
    type Place = Node<'v>;

    fn address_of(at: Node<'v>) -> usize {
        at.address()
    }

    fn move_to_depth(&mut self, depth: usize) -> usize {
        std::mem::replace(&mut self.depth, depth.min(crate::MAX_DEPTH))
    }

    fn kind_of(&self, at: Node<'v>) -> Kind {
        at.kind()
    }

    fn is_true(&mut self, at: Node<'v>) -> bool {
        *at.value() == true
    }

    fn number_at(&mut self, at: Node<'v>) -> Option<Num> {
        at.number()
    }

    fn with_text<T>(&mut self, at: Node<'v>, read: impl FnOnce(&str) -> T) -> Option<T> {
        at.text().map(|text| read(&text))
    }

    fn children(&mut self, at: Node<'v>, mut each: impl FnMut(&mut Self, Option<&str>, Node<'v>)) {
        at.items().into_iter().flatten().for_each(|item| each(self, None, item));
        if let Some(members) = at.members() {
            members.visit(|_, key, value| {
                each(self, key.text().as_deref(), value);
                true
            });
        }
    }

    fn value_of(&mut self, object: Node<'v>, key: &str) -> Option<Node<'v>> {
        object.members()?.get(key)
    }

    fn count(&mut self, at: Node<'v>) -> u64 {
        let members = || at.members().map_or(0, |members| members.len());
        at.items().map_or_else(members, Iterator::count) as u64
    }

    fn spell(&mut self, at: Node<'v>, out: &mut Vec<u8>) {
        self.met_depth_limit |= at.spell(self.depth, out).is_err();
    }

    fn has_distinct_items(&mut self, at: Node<'v>) -> bool {
        let repeat = at.first_repeat(self.depth);
        self.met_depth_limit |= repeat.is_err();
        matches!(repeat, Ok(None))
    }
}
