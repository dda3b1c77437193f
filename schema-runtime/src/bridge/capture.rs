//! Puts on a tape the JSON that a value serializes to.

use super::{Form, Format, NUMBER_KEY, record, widen};
use crate::error::{ErrorKind, Errors, Segment};
use crate::kind::Kind;
use crate::number::Num;
use crate::reader::{Reader, Tape};
use crate::{MAX_DEPTH, stack};
use serde::ser::{self, Error, Serialize, Serializer};
use std::fmt;

/// serde_json's `RawValue` is a struct of this name, whose one field is JSON text.
const RAW_KEY: &str = "$serde_json::private::RawValue";

/// `capacity` is a guess at the size of the tape.
pub(crate) fn capture(value: &impl Serialize, capacity: usize) -> Result<Tape, Failure> {
    let tape = Tape::with_capacity(capacity);
    let mut capture = Capture { tape, depth: 0, stack_base: stack::position() };
    value.serialize(&mut capture)?;
    Ok(capture.tape)
}

/// Why a value has no JSON.
#[derive(Debug)]
pub(crate) struct Failure(Box<(ErrorKind, Vec<Segment>)>);

impl Failure {
    pub fn lacked_stack(&self) -> bool {
        matches!(self.0.0, ErrorKind::TooDeep { limit } if limit < MAX_DEPTH)
    }

    pub fn errors(&self) -> Errors {
        Errors::one(self.0.0.clone(), self.0.1.clone())
    }

    #[cold]
    fn inside(mut self, step: Segment) -> Failure {
        if !matches!(self.0.0, ErrorKind::TooDeep { .. }) {
            self.0.1.insert(0, step);
        }
        self
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.errors().fmt(formatter)
    }
}

impl std::error::Error for Failure {}

impl Error for Failure {
    #[cold]
    fn custom<T: fmt::Display>(message: T) -> Failure {
        Failure(Box::new((ErrorKind::Conversion { message: message.to_string() }, Vec::new())))
    }
}

type Done = Result<(), Failure>;
type Name = &'static str;

struct Capture {
    tape: Tape,
    depth: usize,
    stack_base: usize,
}

/// An open array or object.
struct Open<'c> {
    capture: &'c mut Capture,
    start: usize,
    /// The number of items, or the place of the last key.
    last: usize,
    ending: Ending,
}

#[derive(Clone, Copy)]
enum Ending {
    Plain,
    /// It is the content of a variant, inside the object that starts here.
    Variant(usize),
    /// Nothing was opened: it is one of serde_json's disguises.
    Disguise,
}

impl Capture {
    #[inline]
    fn open(&mut self, kind: Kind, ending: Ending) -> Result<Open<'_>, Failure> {
        if self.depth >= MAX_DEPTH || stack::is_used_up(self.stack_base) {
            return Err(self.too_deep());
        }
        self.depth += 1;
        let start =
            if kind == Kind::Array { self.tape.open_array() } else { self.tape.open_object() };
        Ok(Open { capture: self, start, last: 0, ending })
    }

    #[cold]
    fn too_deep(&self) -> Failure {
        Failure(Box::new((ErrorKind::TooDeep { limit: self.depth }, Vec::new())))
    }

    fn open_variant(&mut self, variant: Name, kind: Kind) -> Result<Open<'_>, Failure> {
        let start = self.open(Kind::Object, Ending::Plain)?.start;
        self.tape.push_str(variant);
        self.open(kind, Ending::Variant(start))
    }

    #[inline]
    fn close(&mut self, start: usize) {
        self.depth -= 1;
        self.tape.close(start);
    }

    #[inline]
    fn number(&mut self, number: Num) -> Done {
        self.tape.push_number(number);
        Ok(())
    }

    fn digits(&mut self, digits: &str) -> Done {
        self.tape.push_digits(digits).ok_or_else(|| Failure::custom("number out of range"))
    }

    /// Makes a string of the number or boolean that was written last, at `key`.
    #[cold]
    fn quote(&mut self, key: usize) -> Done {
        if !matches!(self.tape.kind(key), Kind::Number | Kind::Boolean) {
            return Err(Failure::custom("a key must be a string, a number or a boolean"));
        }
        let text = self.tape.reader().instance(key).to_string();
        self.tape.truncate(key);
        self.serialize_str(&text)
    }

    /// Writes what the text in a disguise of serde_json's stands for.
    #[cold]
    fn unmask(&mut self, name: Name, text: serde_json::Value) -> Done {
        let text = text.as_str().unwrap_or_default();
        if name == NUMBER_KEY {
            return self.digits(text);
        }
        let mut json = serde_json::Deserializer::from_str(text);
        let tape = record(&mut json, Format::Typed, Form::Mixed).map_err(Failure::custom)?;
        super::Replay(&tape, 0).serialize(self)
    }
}

macro_rules! small_integers {
    ($($method:ident: $type:ty),*) => {$(
        #[inline]
        fn $method(self, value: $type) -> Done {
            self.number(Num::Int(value.into()))
        }
    )*};
}

impl<'c> Serializer for &'c mut Capture {
    type Ok = ();
    type Error = Failure;
    type SerializeSeq = Open<'c>;
    type SerializeTuple = Open<'c>;
    type SerializeTupleStruct = Open<'c>;
    type SerializeTupleVariant = Open<'c>;
    type SerializeMap = Open<'c>;
    type SerializeStruct = Open<'c>;
    type SerializeStructVariant = Open<'c>;

    small_integers! {
        serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64,
        serialize_u8: u8, serialize_u16: u16, serialize_u32: u32
    }

    #[inline]
    fn serialize_u64(self, value: u64) -> Done {
        self.number(Num::from_u64(value))
    }

    fn serialize_i128(self, value: i128) -> Done {
        self.digits(&value.to_string())
    }

    fn serialize_u128(self, value: u128) -> Done {
        self.digits(&value.to_string())
    }

    fn serialize_f32(self, value: f32) -> Done {
        self.serialize_f64(widen(value))
    }

    #[inline]
    fn serialize_f64(self, value: f64) -> Done {
        self.number(Num::Float(crate::typed::finite(value)?))
    }

    #[inline]
    fn serialize_bool(self, value: bool) -> Done {
        self.tape.push_bool(value);
        Ok(())
    }

    fn serialize_char(self, value: char) -> Done {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    fn serialize_str(self, value: &str) -> Done {
        self.tape.push_str(value);
        Ok(())
    }

    fn serialize_bytes(self, value: &[u8]) -> Done {
        self.collect_seq(value)
    }

    #[inline]
    fn serialize_unit(self) -> Done {
        self.tape.push_null();
        Ok(())
    }

    fn serialize_none(self) -> Done {
        self.serialize_unit()
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Done {
        value.serialize(self)
    }

    fn serialize_unit_struct(self, _: Name) -> Done {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: Name, _: u32, variant: Name) -> Done {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: Name, value: &T) -> Done {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T>(self, _: Name, _: u32, variant: Name, value: &T) -> Done
    where
        T: Serialize + ?Sized,
    {
        self.collect_map([(variant, value)])
    }

    #[inline]
    fn serialize_seq(self, _: Option<usize>) -> Result<Open<'c>, Failure> {
        self.open(Kind::Array, Ending::Plain)
    }

    fn serialize_tuple(self, _: usize) -> Result<Open<'c>, Failure> {
        self.serialize_seq(None)
    }

    fn serialize_tuple_struct(self, _: Name, _: usize) -> Result<Open<'c>, Failure> {
        self.serialize_seq(None)
    }

    fn serialize_tuple_variant(
        self,
        _: Name,
        _: u32,
        variant: Name,
        _: usize,
    ) -> Result<Open<'c>, Failure> {
        self.open_variant(variant, Kind::Array)
    }

    #[inline]
    fn serialize_map(self, _: Option<usize>) -> Result<Open<'c>, Failure> {
        self.open(Kind::Object, Ending::Plain)
    }

    fn serialize_struct(self, name: Name, _: usize) -> Result<Open<'c>, Failure> {
        if name == NUMBER_KEY || name == RAW_KEY {
            return Ok(Open { capture: self, start: 0, last: 0, ending: Ending::Disguise });
        }
        self.serialize_map(None)
    }

    fn serialize_struct_variant(
        self,
        _: Name,
        _: u32,
        variant: Name,
        _: usize,
    ) -> Result<Open<'c>, Failure> {
        self.open_variant(variant, Kind::Object)
    }
}

impl Open<'_> {
    #[inline]
    fn item<T: Serialize + ?Sized>(&mut self, item: &T) -> Done {
        let index = self.last;
        self.last += 1;
        item.serialize(&mut *self.capture).map_err(|failure| failure.inside(Segment::Index(index)))
    }

    #[inline]
    fn key<T: Serialize + ?Sized>(&mut self, key: &T) -> Done {
        self.last = self.capture.tape.len();
        key.serialize(&mut *self.capture)?;
        if self.capture.tape.kind(self.last) == Kind::String {
            Ok(())
        } else {
            self.capture.quote(self.last)
        }
    }

    #[inline]
    fn value<T: Serialize + ?Sized>(&mut self, value: &T) -> Done {
        value.serialize(&mut *self.capture).map_err(|failure| self.under_last_key(failure))
    }

    #[cold]
    fn under_last_key(&self, failure: Failure) -> Failure {
        let (key, _) = self.capture.tape.str(self.last).unwrap_or_default();
        failure.inside(Segment::Key(key.to_owned()))
    }

    fn field<T: Serialize + ?Sized>(&mut self, key: Name, value: &T) -> Done {
        if let Ending::Disguise = self.ending {
            return self.capture.unmask(key, serde_json::to_value(value).map_err(Failure::custom)?);
        }
        self.key(key)?;
        self.value(value)
    }

    #[inline]
    fn finish(self) -> Done {
        match self.ending {
            Ending::Plain => self.capture.close(self.start),
            Ending::Variant(outer) => {
                [self.start, outer].into_iter().for_each(|it| self.capture.close(it))
            }
            Ending::Disguise => {}
        }
        Ok(())
    }
}

macro_rules! containers {
    ($($container:ident { $($method:ident($($key:ident)?) => $own:ident),* })*) => {$(
        impl ser::$container for Open<'_> {
            type Ok = ();
            type Error = Failure;

            $(#[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, $($key: Name,)? value: &T) -> Done {
                self.$own($($key,)? value)
            })*

            #[inline]
            fn end(self) -> Done {
                self.finish()
            }
        }
    )*};
}

containers! {
    SerializeSeq { serialize_element() => item }
    SerializeTuple { serialize_element() => item }
    SerializeTupleStruct { serialize_field() => item }
    SerializeTupleVariant { serialize_field() => item }
    SerializeMap { serialize_key() => key, serialize_value() => value }
    SerializeStruct { serialize_field(key) => field }
    SerializeStructVariant { serialize_field(key) => field }
}
